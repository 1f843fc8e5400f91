namespace ModularBus.Twin.Service;

/// <summary>
/// A slot's bus, or a module's duty in a whole day, with its times as reports leave them. The map, the feeds, the record and the
/// modules' own routes read this form, and need not know the horizon.
/// </summary>
/// <param name="Scenario">Whose stations and day its stops count in.</param>
/// <param name="Name">Its trip in GTFS and TIDES, unique in its day.</param>
/// <param name="Bus">Its number in its slot, or the module's own.</param>
internal sealed record LiveRun(
    Scenario Scenario, string Name, int SlotSeconds, int Bus, IReadOnlyList<int> Modules, IReadOnlyList<LiveStop> Stops)
{
    public Station StationOf(LiveStop stop) => Scenario.Network.Stations[stop.Station];

    public Instant At(int seconds) => Scenario.Day.ToInstant(seconds);

    /// <summary>The links from one stop to the next. A slot's bus lists every station that it passes.</summary>
    public IReadOnlyList<Link> LinksBetween(LiveStop from, LiveStop to) =>
        from.Station == to.Station ? []
        : Scenario.Planning.Horizon == Horizon.Slot ? [Scenario.Network.FindLink(from.Station, to.Station)!]
        : Way.Between(Scenario.Network, from.Station, to.Station)!.Value.LinksOn(Scenario.Network);

    public bool HasEnded(Instant now) => At(Stops[^1].ExpectedArriveSeconds) < now;
}

/// <summary>A call at a station, in seconds since the start of the service day.</summary>
/// <param name="Planned">Its station and its timetable.</param>
/// <param name="ExpectedArriveSeconds">As reported, where it was.</param>
internal sealed record LiveStop(Stop Planned, int ExpectedArriveSeconds, int ExpectedDepartSeconds)
{
    public int Station => Planned.Station;

    public int LateSeconds => ExpectedArriveSeconds - Planned.ArriveSeconds;

    /// <summary>Its position in its bus or duty, from 1.</summary>
    public required int Sequence { get; init; }

    public bool IsReported { get; init; }

    /// <summary>Whether a fault keeps the run from it, so that its expected times mean nothing.</summary>
    public bool IsLost { get; init; }

    /// <summary>On the way that starts here.</summary>
    public int SeatsHeld { get; init; }

    public int Boarding { get; init; }

    public int Alighting { get; init; }

    /// <summary>The parties that board. A slot's seats belong to no one party.</summary>
    public IReadOnlyList<PartyView> Boards { get; init; } = [];

    public IReadOnlyList<PartyView> Alights { get; init; } = [];

    /// <summary>Offered to riders who leave here for another bus.</summary>
    public double? Incentive { get; init; }
}

/// <summary>A booking's riders in one module, under the reference that the booking shows.</summary>
internal sealed record PartyView(int Reference, int Riders, int Wheelchairs);
