namespace ModularBus.Twin.Reporting;

/// <summary>How weights spread over values, in bars of a round width. Several series stand side by side.</summary>
internal static class Histogram
{
    private const int MostBars = 25;

    /// <param name="wholeNumbers">Whether values are counts, so that a bar one wide stands over its number.</param>
    public static Html Of(string description, string valueTitle, string weightTitle, bool wholeNumbers, params Series[] all)
    {
        var values = all.SelectMany(series => series.Points, (_, point) => point.Value).Append(0).ToList();
        var width = Widths().First(width => (values.Max() - values.Min()) / width <= MostBars);

        // A value on the edge between two bars belongs to the lower, so that a wait of 15 minutes is "up to 15".
        double Left(double value) => wholeNumbers
            ? (width * Math.Floor(value / width)) - 0.5
            : value == 0 ? 0 : width * (Math.Ceiling(value / width) - 1);
        var axis = Axis.Numbers(valueTitle, whole: true);
        Scale Fit(double least, double most)
        {
            var (start, end) = (Left(values.Min()), Left(values.Max()) + width);
            return new Scale(start, end, [.. axis.Fit(start, end).Ticks.Where(tick => start <= tick.Value && tick.Value <= end)]);
        }

        var chart = new Chart(description, axis with { Fit = Fit, HasGrid = false }, Axis.Numbers(weightTitle, whole: true), 190);
        var share = 0.9 * width / all.Length;
        foreach (var (index, series) in all.Index())
        {
            chart.Bars(
                all.Length > 1 ? series.Name : null,
                series.Colour,
                series.Points.AggregateBy(point => Left(point.Value), 0.0, (sum, point) => sum + point.Weight)
                    .Select(bar => (bar.Key + (0.05 * width) + ((index + 0.5) * share), 0.0, bar.Value)),
                share);
        }

        return chart.ToHtml();
    }

    private static IEnumerable<double> Widths()
    {
        for (var power = 1.0; ; power *= 10)
        {
            yield return power;
            yield return 2 * power;
            yield return 5 * power;
        }
    }

    public sealed record Series(string Name, string Colour, IReadOnlyList<(double Value, double Weight)> Points);
}
