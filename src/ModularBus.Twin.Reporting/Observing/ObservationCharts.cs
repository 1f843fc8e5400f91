using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The charts of a record of real operation.</summary>
internal static class ObservationCharts
{
    private const int MostDots = 1_500;
    private const int BandSteps = 25;

    private static readonly Axis Hours = new(
        "Hour of the day",
            (_, _) => new Scale(-0.5, 23.5, [.. Enumerable.Range(0, 8).Select(step => new Tick(3 * step, $"{3 * step}"))]));

    public static Html Trips(TrafficHoldout holdout)
    {
        // A few faults of the record must not flatten the rest, so they sit on the upper edge.
        var top = 1.5 * holdout.Trips.Max(trip => trip.High) / 60;
        var shown = holdout.Trips.Take(MostDots)
            .ToLookup(trip => trip.Verdict == 0, trip => (trip.Mean / 60, Math.Min(top, trip.Trip.Seconds / 60)));
        var sorted = holdout.Trips.OrderBy(trip => trip.Mean).ToList();
        var band = sorted.Chunk(1 + (sorted.Count / BandSteps)).Prepend([sorted[0]]).Append([sorted[^1]]).Select(alike => (
            X: alike.Average(trip => trip.Mean) / 60,
            Low: alike.Average(trip => trip.Low) / 60,
            High: alike.Average(trip => trip.High) / 60)).ToList();
        var size = holdout.Trips.Count > 300 ? 4 : 7;
        return new Chart(
                "The observed running time of each trip against its prediction",
                Axis.Numbers("Predicted, minutes", fromZero: false),
                Axis.Numbers("Observed, minutes", fromZero: false),
                380)
            .Band("The twin's 90% range", Palette.Predicted, band)
            .Dots("Trip in its range", Palette.Realized, shown[true], size)
            .Dots("Trip outside it", Palette.Red, shown[false], size + 3, hollow: true)
            .Line("Predicted", Palette.Predicted, band.Select(step => (step.X, step.X)))
            .ToHtml();
    }

    public static Html Delays(Punctuality visits)
    {
        var least = Math.Clamp(Math.Floor(visits.Quantile(0.005) / 60), -30, -2);
        var most = Math.Clamp(Math.Floor(visits.Quantile(0.995) / 60), 5, 60);

        // Both limits of being on time belong to it.
        var bars = visits.Delays
            .CountBy(delay => Math.Clamp(Math.Floor((delay == Punctuality.LateSeconds ? delay - 1 : delay) / 60), least, most))
            .ToLookup(
                bar => 60 * bar.Key < -Punctuality.EarlySeconds ? -1 : 60 * bar.Key < Punctuality.LateSeconds ? 0 : 1,
                bar => (bar.Key + 0.5, 0.0, (double)bar.Value / visits.Visits));
        return new Chart("The share of stop visits by their delay", Axis.Numbers("Delay, minutes"), Axis.Percent("Stop visits"))
            .Bars("Early", Palette.Purple, bars[-1], 0.9)
            .Bars("On time", Palette.Green, bars[0], 0.9)
            .Bars("Late", Palette.Red, bars[1], 0.9)
            .ToHtml();
    }

    public static Html DelayByHour(RecordStudy study) =>
        new Chart("The delay of stop visits in each hour", Hours, Axis.Numbers("Delay, minutes"))
            .Intervals(
                "Median, and the range of 9 in 10",
                Palette.Realized,
                study.ByHour.Select(hour =>
                    ((double)hour.Key, hour.Value.Quantile(0.5) / 60,
                        hour.Value.Quantile(0.05) / 60, hour.Value.Quantile(0.95) / 60)))
            .Rule("Late from here", Palette.Red, Punctuality.LateSeconds / 60.0)
            .ToHtml();

    public static Html Factors(RecordStudy study) =>
        new Chart(
            "The factor on running times in each hour", Hours, Axis.Numbers("Running time over usual time", fromZero: false))
            .Rule(null, Palette.Grey, 1)
            .Line(
                "operations.traffic.byHour",
                Palette.Predicted,
                study.Traffic!.Settings.ByHour!
                    .SelectMany((factor, hour) => new[] { (hour - 0.5, factor), (hour + 0.5, factor) }))
            .Dots("Observed", Palette.Realized, study.RatioByHour.Select(hour => ((double)hour.Hour, hour.Ratio)))
            .ToHtml();
}
