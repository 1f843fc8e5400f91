using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ScottPlot;
using ScottPlot.Rendering.RenderActions;

namespace ModularBus.Twin.Reporting;

/// <summary>
/// Marks plotted by ScottPlot, as SVG that stretches to any box while strokes, dashes and dots keep their size in pixels. It holds
/// no text: ScottPlot drops labels where the machine lacks a font, so the reader's browser sets them instead.
/// </summary>
internal sealed partial class Drawing
{
    /// <summary>The width of the SVG in its own units.</summary>
    public const int Size = 2000;

    // ScottPlot clears a bitmap of the full size even for SVG, so it plots this many times smaller.
    private const int Shrink = 10;

    // Marks that follow each other in one paint make one series, with a gap after each.
    private readonly List<(Html Paint, List<Coordinates> Points)> series = [];

    /// <summary>The bus to which the next marks belong, so that a script can pick them out.</summary>
    public int? Bus { get; set; }

    public void Line(string colour, double width, IEnumerable<(double X, double Y)> points, bool dashed = false)
    {
        var dashes = dashed ? Html.Of($" stroke-dasharray=\"4 5\"") : Html.Empty;
        Add(Html.Of($"fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}"), points, fewest: 2);
    }

    /// <summary>A stroke of no length with round ends, which stays a circle however the drawing is stretched.</summary>
    public void Dot(string colour, double diameter, double x, double y) => Line(colour, diameter, [(x, y), (x, y)]);

    public void Area(string colour, IEnumerable<(double X, double Y)> outline, double opacity = 1) =>
        Add(Html.Of($"fill=\"{colour}\"{(opacity < 1 ? Html.Of($" fill-opacity=\"{opacity}\"") : Html.Empty)}"), outline, fewest: 3);

    /// <param name="under">Marks to draw first, such as a grid.</param>
    /// <param name="over">Marks to draw last.</param>
    /// <param name="aspect">Height over width, for a drawing that is to be scaled as a whole, strokes and all.</param>
    public Html ToSvg(Scale x, Scale y, Drawing? under = null, Drawing? over = null, double aspect = 1)
    {
        var height = Shrink * (int)Math.Round(Size * aspect / Shrink);
        List<(Html Paint, List<Coordinates> Points)> all = [.. under?.series ?? [], .. series, .. over?.series ?? []];
        using var plot = new Plot();
        plot.Layout.Frameless();
        plot.Axes.SetLimits(x.Start, x.End, y.Start, y.End);

        // The other steps measure and set text, which takes longer than all the marks.
        plot.RenderManager.RenderActions.RemoveAll(
            step => step is not (ReplaceNullAxesWithDefaults or CalculateLayout or RenderPlottables));

        // ScottPlot writes each dash as a shape of its own, and takes milliseconds for each fill. So every series is plotted as a
        // plain line whose colour is its number, and gets its paint afterwards.
        foreach (var (number, (_, points)) in all.Index())
        {
            plot.Add.ScatterLine(points.ToArray(), Color.FromHex($"#{number + 1:X6}"));
        }

        var paths =
            from path in XDocument.Parse(plot.GetSvgXml(Size / Shrink, height / Shrink)).Descendants()
            where path.Name.LocalName == "path"
            let number = NumberOf(path.Attribute("stroke")!.Value)
            select Html.Of($"<path {all[number].Paint} d=\"{Coordinate().Replace(path.Attribute("d")!.Value, Enlarged)}\"/>");
        return Html.Of($"""<svg viewBox="0 0 {Size} {height}" preserveAspectRatio="none" aria-hidden="true">{paths}</svg>""");
    }

    /// <summary>The SVG spells a colour in its shortest form, which may be a name or three digits.</summary>
    private static int NumberOf(string colour) => (System.Drawing.ColorTranslator.FromHtml(colour).ToArgb() & 0xffffff) - 1;

    private static string Enlarged(Match number) =>
        $"{(long)Math.Round(Shrink * double.Parse(number.ValueSpan, CultureInfo.InvariantCulture))}";

    [GeneratedRegex(@"-?[0-9.]+(?:e[-+]?[0-9]+)?")]
    private static partial Regex Coordinate();

    private void Add(Html paint, IEnumerable<(double X, double Y)> points, int fewest)
    {
        var finite = points.Where(point => double.IsFinite(point.X + point.Y))
            .Select(point => new Coordinates(point.X, point.Y))
            .ToList();
        if (finite.Count < fewest)
        {
            return;
        }

        paint = Bus is null ? paint : Html.Of($"{paint} data-bus=\"{Bus}\"");
        if (series.Count == 0 || series[^1].Paint.ToString() != paint.ToString())
        {
            series.Add((paint, []));
        }

        series[^1].Points.AddRange([.. finite, Coordinates.NaN]);
    }
}
