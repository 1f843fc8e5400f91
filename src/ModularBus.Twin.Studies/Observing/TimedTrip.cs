namespace ModularBus.Twin.Studies;

/// <summary>The drive from one stop with a recorded time to the next.</summary>
/// <param name="Link">Its pair of stops, as a position in <see cref="TimedTrips.Links"/>.</param>
/// <param name="EntrySeconds">When it began.</param>
/// <param name="UsualSeconds">What the twin's links give it, before any traffic.</param>
/// <param name="Seconds">What it took.</param>
internal readonly record struct Stretch(int Link, int EntrySeconds, double UsualSeconds, double Seconds)
{
    public int Hour => ClockHour(EntrySeconds);

    public static int ClockHour(int seconds) => ((seconds % 86_400) + 86_400) % 86_400 / 3600;
}

/// <summary>A trip whose running time is known.</summary>
/// <param name="Day">Its service day, counted from 0 among those of the record.</param>
internal sealed record TimedTrip(RecordedTrip Recorded, int Day, IReadOnlyList<Stretch> Stretches)
{
    public double Seconds { get; } = Stretches.Sum(stretch => stretch.Seconds);

    public double UsualSeconds { get; } = Stretches.Sum(stretch => stretch.UsualSeconds);
}
