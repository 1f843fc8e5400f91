namespace ModularBus.Twin.Reporting;

/// <summary>
/// A chart in the style of all pages. Series are drawn in the order given; those with a name enter the legend. The axes fit
/// what is drawn, and points that are not finite are left out.
/// </summary>
/// <param name="description">What the chart shows, for readers who cannot see it.</param>
/// <param name="heightPixels">The height of the plotting area. Its width is that of the page.</param>
internal sealed class Chart(string description, Axis x, Axis y, int heightPixels = 260)
{
    private readonly Drawing drawing = new();
    private readonly Legend legend = new();
    private readonly List<(double X, double Y)> extent = [];
    private readonly List<(string Colour, double Value, bool Upright)> rules = [];
    private readonly List<(double X, double Y, string Text)> labels = [];

    /// <summary>A width for bars on <see cref="Axis.Categories"/> that keeps a few from filling the chart.</summary>
    public static double BarWidth(int categories) => Math.Min(0.7, 0.12 * categories);

    public Chart Line(
        string? name, string colour, IEnumerable<(double X, double Y)> points, bool dashed = false, double width = 2)
    {
        legend.Add(name, colour, dashed ? Swatch.Dashes : Swatch.Line);
        drawing.Line(colour, width, Include(points), dashed);
        return this;
    }

    public Chart Dots(string? name, string colour, IEnumerable<(double X, double Y)> points, double size = 8, bool hollow = false)
    {
        legend.Add(name, colour, hollow ? Swatch.Ring : Swatch.Dot);
        var dots = Include(points);
        dots.ForEach(dot => drawing.Dot(colour, size, dot.X, dot.Y));
        if (hollow)
        {
            dots.ForEach(dot => drawing.Dot(Palette.White, size - 4, dot.X, dot.Y));
        }

        return this;
    }

    /// <summary>A dot at each mean, on an upright line from low to high.</summary>
    public Chart Intervals(
        string? name, string colour, IEnumerable<(double X, double Mean, double Low, double High)> points, double size = 8)
    {
        var all = points.ToList();
        return Whiskers(null, colour, all.Select(point => (point.X, point.Low, point.High)))
            .Dots(name, colour, all.Select(point => (point.X, point.Mean)), size);
    }

    /// <summary>Upright lines from low to high.</summary>
    public Chart Whiskers(string? name, string colour, IEnumerable<(double X, double Low, double High)> points)
    {
        legend.Add(name, colour, Swatch.Line);
        foreach (var (at, low, high) in points)
        {
            drawing.Line(colour, 2, Include([(at, low), (at, high)]));
        }

        return this;
    }

    /// <summary>A filled outline.</summary>
    public Chart Area(string? name, string colour, IEnumerable<(double X, double Y)> outline)
    {
        legend.Add(name, colour, Swatch.Box);
        drawing.Area(colour, Include(outline));
        return this;
    }

    /// <summary>A translucent band from low to high.</summary>
    public Chart Band(string? name, string colour, IEnumerable<(double X, double Low, double High)> points)
    {
        var all = points.ToList();
        legend.Add(name, colour + "38", Swatch.Box);
        var back = all.Select(point => (point.X, point.High)).Reverse();
        drawing.Area(colour, Include(all.Select(point => (point.X, point.Low)).Concat(back)), opacity: 0.22);
        return this;
    }

    /// <summary>Upright bars. To stack series, start each where the one before ends.</summary>
    /// <param name="width">In the units of the x axis.</param>
    public Chart Bars(string? name, string colour, IEnumerable<(double X, double From, double To)> bars, double width = 0.7) =>
        Boxes(name, colour, bars.Select(bar => (bar.X - (width / 2), bar.X + (width / 2), bar.From, bar.To)));

    /// <summary>Level bars, as on <see cref="Axis.Rows"/>.</summary>
    public Chart Spans(string? name, string colour, IEnumerable<(double Y, double From, double To)> spans, double height = 0.7) =>
        Boxes(name, colour, spans.Select(span => (span.From, span.To, span.Y - (height / 2), span.Y + (height / 2))));

    public Chart Boxes(string? name, string colour, IEnumerable<(double Left, double Right, double Bottom, double Top)> boxes)
    {
        legend.Add(name, colour, Swatch.Box);
        foreach (var (left, right, bottom, top) in boxes)
        {
            drawing.Area(colour, Include([(left, bottom), (right, bottom), (right, top), (left, top)]));
        }

        return this;
    }

    /// <summary>A dashed line right across the chart, such as a limit: at this y, or at this x when upright.</summary>
    public Chart Rule(string? name, string colour, double value, bool upright = false)
    {
        legend.Add(name, colour, Swatch.Dashes);
        rules.Add((colour, value, upright));
        return this;
    }

    /// <summary>A few characters just right of a point.</summary>
    public Chart Label(double atX, double atY, string text)
    {
        labels.Add((atX, atY, text));
        return this;
    }

    public Html ToHtml()
    {
        var across = Fit(x, extent.Select(point => point.X), upright: true);
        var up = Fit(y, extent.Select(point => point.Y), upright: false);
        Drawing grid = new(), limits = new();
        (double, double)[] Cross(double value, bool upright) =>
            upright ? [(value, up.Start), (value, up.End)] : [(across.Start, value), (across.End, value)];

        across.Ticks.Where(_ => x.HasGrid).ToList().ForEach(tick => grid.Line("#e9edf1", 1, Cross(tick.Value, upright: true)));
        up.Ticks.Where(_ => y.HasGrid).ToList().ForEach(tick => grid.Line("#e9edf1", 1, Cross(tick.Value, upright: false)));
        rules.ForEach(rule => limits.Line(rule.Colour, 1.5, Cross(rule.Value, rule.Upright), dashed: true));

        var texts = labels.Select(label => Html.Of(
            $"""<span style="left:{across.Share(label.X):0.#%};bottom:{up.Share(label.Y):0.#%}">{label.Text}</span>"""));
        var yTicks = up.Ticks.Select(tick => Html.Of($"""<span style="bottom:{up.Share(tick.Value):0.#%}">{tick.Label}</span>"""));
        var xTicks = across.Ticks.Select(tick => Html.Of($"""<span style="left:{across.Share(tick.Value):0.#%}">{tick.Label}</span>"""));
        var gutter = up.Ticks.Select(tick => TextWidth.Pixels(tick.Label)).DefaultIfEmpty().Max() + 10;
        var crowded = across.Ticks.Sum(tick => TextWidth.Pixels(tick.Label) + 10) > 260;
        return Html.Of($"""
            {legend.ToHtml()}<div class="chart" role="img" aria-label="{description}" style="--gutter:{gutter:0}px">
            <div class="y-title">{y.Title}</div><div class="y">{yTicks}</div>
            <div class="plot" style="height:{heightPixels}px">{drawing.ToSvg(across, up, grid, limits)}{texts}</div>
            <div class="x{(crowded ? " crowded" : "")}">{xTicks}</div><div class="x-title">{x.Title}</div></div>
            """);
    }

    private Scale Fit(Axis axis, IEnumerable<double> drawn, bool upright)
    {
        var values = drawn.Concat(rules.Where(rule => rule.Upright == upright).Select(rule => rule.Value))
            .Where(double.IsFinite).DefaultIfEmpty().ToList();
        return axis.Fit(values.Min(), values.Max());
    }

    private List<(double X, double Y)> Include(IEnumerable<(double X, double Y)> points)
    {
        var finite = points.Where(point => double.IsFinite(point.X + point.Y)).ToList();
        extent.AddRange(finite);
        return finite;
    }
}
