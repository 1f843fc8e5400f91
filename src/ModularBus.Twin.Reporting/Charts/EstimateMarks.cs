using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Means with their 95% intervals, in charts and in tables.</summary>
internal static class EstimateMarks
{
    /// <summary>A thin line through the means, each with its interval. Points without an estimate are left out.</summary>
    public static Chart Trend(this Chart chart, string? name, string colour, IEnumerable<(double X, Estimate? At)> points)
    {
        var known = points.Where(point => point.At is not null).Select(point => (point.X, At: point.At!.Value)).ToList();
        return chart
            .Line(null, colour, known.Select(point => (point.X, point.At.Mean)), width: 1.5)
            .Intervals(name, colour, known.Select(point => (point.X, point.At.Mean, point.At.Low, point.At.High)), size: 7);
    }

    /// <summary>A difference, and half the width of its interval where it has one. That never shows as 0.</summary>
    public static string Signed(Estimate estimate) => Show.Signed(estimate.Mean, 2) + Margin(estimate);

    private static string Margin(Estimate estimate) =>
        estimate.High - estimate.Mean is > 1e-9 and var margin ? $"\u00a0±\u00a0{Show.Number(Math.Max(0.01, margin), 2)}" : "";
}
