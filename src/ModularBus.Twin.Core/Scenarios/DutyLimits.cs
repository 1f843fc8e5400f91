namespace ModularBus.Twin.Core;

/// <summary>The <c>fleet</c> keys that limit a module's duty, with stations as indices and times in whole seconds.</summary>
internal sealed class DutyLimits
{
    /// <summary>Later than any plan: 1,000 hours.</summary>
    public const int Never = 3_600_000;

    /// <exception cref="InputException">A depot is no station, or its hours are no times.</exception>
    public DutyLimits(Scenario scenario)
    {
        var fleet = scenario.Fleet;
        Depots = fleet.Depots.Count == 0 ? [BusiestStation(scenario)] : [.. fleet.Depots.Select(Find).Distinct()];
        OpensSeconds = fleet.DepotOpens is { } opens ? scenario.Day.Parse(opens) : 0;
        ClosesSeconds = fleet.DepotCloses is { } closes ? scenario.Day.Parse(closes) : Never;
        MaxDutySeconds = fleet.MaxDutyMinutes is { } duty ? RunningTimes.WholeSeconds(duty) : null;
        BreakAfterSeconds = fleet.BreakAfterMinutes is { } work ? RunningTimes.WholeSeconds(work) : null;
        BreakSeconds = RunningTimes.WholeSeconds(fleet.BreakMinutes);
        RangeKm = fleet.RangeKm;
        RechargeSeconds = RunningTimes.WholeSeconds(fleet.RechargeMinutes);

        int Find(string id) => scenario.Network.FindStation(id) ?? throw new InputException(
            $"The depot \"{id}\" is no station.", "Use the id of a station in the network.", "fleet.depots");
    }

    /// <summary>Never empty: where the scenario names none, the station at which most riders board.</summary>
    public IReadOnlyList<int> Depots { get; }

    public int OpensSeconds { get; }

    public int ClosesSeconds { get; }

    public int? MaxDutySeconds { get; }

    public int? BreakAfterSeconds { get; }

    public int BreakSeconds { get; }

    public double? RangeKm { get; }

    public int RechargeSeconds { get; }

    private static int BusiestStation(Scenario scenario) => scenario.Bookings
        .AggregateBy(booking => booking.Origin, 0, (riders, booking) => riders + booking.Riders)
        .OrderByDescending(station => station.Value).ThenBy(station => station.Key)
        .FirstOrDefault().Key;
}
