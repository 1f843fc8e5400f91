namespace ModularBus.Twin.Formats;

/// <summary>Finds the units of bare headings such as duration and distance, under which routers write seconds and metres.</summary>
internal static class RouterUnits
{
    private const double SlowestKmh = 2;
    private const double FastestKmh = 150;

    // No bus serves a town in which half of all ways take longer.
    private const double LongestUsualMinutes = 150;

    /// <summary>Whether lengths are metres and times are seconds. Km and minutes stand unless the figures rule them out.</summary>
    /// <param name="sample">Some ways, each with its straight line in km where that is known.</param>
    /// <param name="kmPerLength">Null where the heading does not say.</param>
    /// <param name="minutesPerTime">Null where the heading does not say.</param>
    public static (bool Metres, bool Seconds) Of(
        IReadOnlyList<(double? Length, double? Time, double? Straight)> sample, double? kmPerLength, double? minutesPerTime)
    {
        double? Median(Func<(double? Length, double? Time, double? Straight), double?> measure) =>
            Measures.Median(sample.Select(measure).OfType<double>().Where(value => value > 0 && double.IsFinite(value)));
        var metres = kmPerLength is null && (Median(way => way.Length / way.Straight) is { } detour
            ? detour > 100
            : Median(way => way.Length * 60 / (way.Time * (minutesPerTime ?? 1))) > FastestKmh);
        var kmh = Median(way => ((way.Length * (kmPerLength ?? (metres ? 0.001 : 1))) ?? way.Straight) * 60 / way.Time);
        return (metres, minutesPerTime is null && (kmh is null ? Median(way => way.Time) > LongestUsualMinutes : kmh < SlowestKmh));
    }
}
