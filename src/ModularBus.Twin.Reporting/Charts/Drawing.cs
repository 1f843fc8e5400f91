using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ScottPlot;

namespace ModularBus.Twin.Reporting;

/// <summary>
/// Marks drawn by ScottPlot, as SVG that stretches to any box while strokes and dots keep their size in pixels. It holds no
/// text: ScottPlot drops labels where the machine lacks a font, so the reader's browser sets them instead.
/// </summary>
internal sealed partial class Drawing
{
    /// <summary>The width of the SVG in its own units.</summary>
    public const int Size = 2000;

    private static readonly string[] PaintAttributes = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray"];

    private readonly List<Action<Plot>> marks = [];

    public void Line(string colour, double width, IEnumerable<(double X, double Y)> points, bool dashed = false)
    {
        var path = Coordinates(points);
        if (path.Length > 1)
        {
            marks.Add(plot =>
            {
                var line = plot.Add.ScatterLine(path, Color.FromHex(colour));
                line.LineWidth = (float)width;
                line.LinePattern = dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
            });
        }
    }

    /// <summary>A stroke of no length with round ends, which stays a circle however the drawing is stretched.</summary>
    public void Dot(string colour, double diameter, double x, double y) => marks.Add(plot =>
    {
        var line = plot.Add.Line(x, y, x + (plot.Axes.GetLimits().HorizontalSpan / Size / 100), y);
        line.LineColor = Color.FromHex(colour);
        line.LineWidth = (float)diameter;
    });

    public void Area(string colour, IEnumerable<(double X, double Y)> outline, double opacity = 1)
    {
        var corners = Coordinates(outline);
        if (corners.Length > 2)
        {
            marks.Add(plot =>
            {
                var polygon = plot.Add.Polygon(corners);
                polygon.FillColor = Color.FromHex(colour).WithAlpha(opacity);
                polygon.LineWidth = 0;
            });
        }
    }

    /// <param name="under">Marks to draw first, such as a grid.</param>
    /// <param name="aspect">Height over width, for a drawing that is to be scaled as a whole, strokes and all.</param>
    public Html ToSvg(Scale x, Scale y, Drawing? under = null, double aspect = 1)
    {
        var height = (int)Math.Round(Size * aspect);
        using var plot = new Plot();
        plot.Layout.Frameless();
        plot.HideGrid();
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Axes.SetLimits(x.Start, x.End, y.Start, y.End);
        foreach (var mark in (under?.marks ?? []).Concat(marks))
        {
            mark(plot);
        }

        var paths = Compact(XDocument.Parse(plot.GetSvgXml(Size, height)));
        return Html.Of($"""<svg viewBox="0 0 {Size} {height}" preserveAspectRatio="none" aria-hidden="true">{paths}</svg>""");
    }

    private static Coordinates[] Coordinates(IEnumerable<(double X, double Y)> points) =>
        [.. points.Where(point => double.IsFinite(point.X + point.Y)).Select(point => new Coordinates(point.X, point.Y))];

    /// <summary>Joins neighbouring paths of one paint, rounds them, and leaves out clipping, whose ids would clash in a page.</summary>
    private static IEnumerable<Html> Compact(XDocument svg)
    {
        var runs = new List<(Html Paint, StringBuilder Path)>();
        foreach (var path in svg.Descendants().Where(element => element.Name.LocalName == "path"))
        {
            var paint = Html.Join(
                PaintAttributes.SelectMany(name => path.Attributes(name)).Select(set => Html.Of($" {set.Name}=\"{set.Value}\"")));
            if (runs.Count == 0 || runs[^1].Paint.ToString() != paint.ToString())
            {
                runs.Add((paint, new StringBuilder()));
            }

            runs[^1].Path.Append(Fraction().Replace(path.Attribute("d")!.Value, Rounded));
        }

        return runs.Select(run => Html.Of($"<path{run.Paint} d=\"{run.Path}\"/>"));
    }

    private static string Rounded(Match number) =>
        $"{(long)Math.Round(double.Parse(number.ValueSpan, CultureInfo.InvariantCulture))}";

    [GeneratedRegex(@"-?[0-9]+\.[0-9]+(e[-+]?[0-9]+)?")]
    private static partial Regex Fraction();
}
