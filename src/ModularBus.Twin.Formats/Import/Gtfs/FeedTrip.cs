namespace ModularBus.Twin.Formats;

/// <summary>A row of <c>stop_times.txt</c>. A time is -1, and the distance NaN, where it is blank.</summary>
/// <param name="PicksUp">False where the feed says that nobody may board. Boarding on request counts.</param>
/// <param name="SetsDown">The same for alighting.</param>
internal readonly record struct FeedCall(
    int Sequence, int Stop, int Arrive, int Depart, float Distance, bool PicksUp, bool SetsDown, int Line);

/// <summary>A trip of a feed, which <c>frequencies.txt</c> may repeat.</summary>
internal sealed record FeedTrip(string Id, string Route, string Service)
{
    public List<FeedCall> Calls { get; } = [];

    public List<(int Start, int End, int Headway)> Repeats { get; } = [];

    /// <summary>When the earliest window of its calls on request opens; null where it has none.</summary>
    public int? Opens { get; set; }

    /// <summary>How often it runs in a day.</summary>
    public double Departures =>
        Math.Max(1, Repeats.Sum(repeat => Math.Ceiling((repeat.End - repeat.Start) / (double)repeat.Headway)));

    /// <summary>How often it sets out in an hour of the service day.</summary>
    public double DeparturesIn(int hour) => Repeats.Count == 0
        ? (Calls[0].Depart >= 0 ? Calls[0].Depart : Opens) / 3600 == hour ? 1 : 0
        : Repeats.Sum(repeat =>
            Math.Max(0, Math.Min(repeat.End, (hour + 1) * 3600) - Math.Max(repeat.Start, hour * 3600)) / (double)repeat.Headway);
}
