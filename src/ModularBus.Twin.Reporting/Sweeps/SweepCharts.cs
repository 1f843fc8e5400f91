using System.Globalization;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>A sweep's charts. The first key runs along the x axis, and each combination of the others is a series.</summary>
internal sealed class SweepCharts
{
    // As many as there are colours.
    private const int MostSeries = 8;

    private readonly SweepGrid grid;
    private readonly double[]? numbers;
    private readonly double spacing;
    private readonly List<IGrouping<string, SweepSetting>> series;

    public SweepCharts(Sweep sweep)
    {
        grid = sweep.Grid;
        numbers = OnEvenScale(grid.Axes[0].Values);

        // Series stand side by side so that none hides another; on a numeric axis only just, since a place there is a value.
        spacing = numbers is null ? 0.08 : 0.025 * Steps(numbers).Min();
        series = [.. sweep.Settings.GroupBy(setting => string.Join(" · ", setting.Values.Skip(1)))];
    }

    public string HowToRead => "Dots are realized means with their 95% intervals, and rings are what the planner predicted."
        + (grid.Axes.Count > 1 ? $" Colours stand for {string.Join(" · ", grid.Axes.Skip(1).Select(axis => axis.Key))}." : "")
        + (series.Count > MostSeries ? $" The charts show the first {MostSeries} of {series.Count} series, and the tables all." : "");

    public Html Levels(Indicator indicator) => Draw(
        indicator.Title,
        indicator.IsShare ? Axis.Percent("", fromZero: false) : Axis.Numbers("", fromZero: false),
        setting => setting.Figures[indicator]);

    public Html Differences(Indicator indicator) => Draw(
        $"{indicator.Title}, less that with {grid.Baseline}",
        indicator.IsShare ? Axis.Percent("") : Axis.Numbers(""),
        setting => setting.Differences?[indicator],
        withZero: true);

    // Values such as 10, 30, 100, 300 would crowd one end of a numeric axis, so they are spaced evenly as names.
    private static double[]? OnEvenScale(IReadOnlyList<string> values)
    {
        double[] parsed =
        [
            .. values.Select(text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                ? value : double.NaN),
        ];
        var steps = Steps(parsed);
        return steps.Count > 1 && parsed.All(double.IsFinite) && steps.Max() <= 4 * steps.Min() ? parsed : null;
    }

    private static List<double> Steps(double[] values) =>
        [.. values.Order().Zip(values.Order().Skip(1), (low, high) => high - low)];

    private Html Draw(string description, Axis y, Func<SweepSetting, ComparedFigure?> figure, bool withZero = false)
    {
        var first = grid.Axes[0];
        var x = numbers is null ? Axis.Categories(first.Key, first.Values) : Axis.Numbers(first.Key, fromZero: false);
        var chart = new Chart(description, x, y, heightPixels: 220);
        if (withZero)
        {
            chart.Rule(null, Palette.Grey, 0);
        }

        var shown = Math.Min(series.Count, MostSeries);
        foreach (var (index, settings) in series.Take(shown).Index())
        {
            var shift = (index - ((shown - 1) / 2.0)) * spacing;
            var points = (
                from setting in settings
                let place = grid.PlaceOf(setting.Number, 0)
                let at = figure(setting)
                where at is not null
                let along = (numbers?[place] ?? place) + shift
                orderby along
                select (X: along, At: at.Value)).ToList();
            if (points.Count > 0)
            {
                Add(chart, settings.Key.Length > 0 ? settings.Key : null, Palette.Series(index), points);
            }
        }

        return chart.ToHtml();
    }

    private void Add(Chart chart, string? name, string colour, List<(double X, ComparedFigure At)> points)
    {
        chart.Dots(null, colour, points.Select(point => (point.X, point.At.Predicted)), size: 10, hollow: true);

        // A line between names would suggest values between them.
        if (grid.Axes[0].Values.All(value => value == "exact" || double.TryParse(value, CultureInfo.InvariantCulture, out _)))
        {
            chart.Trend(name, colour, points.Select(point => (point.X, (Estimate?)point.At.Realized)));
        }
        else
        {
            chart.Intervals(name, colour,
                points.Select(point => (point.X, point.At.Realized.Mean, point.At.Realized.Low, point.At.Realized.High)), 7);
        }
    }
}
