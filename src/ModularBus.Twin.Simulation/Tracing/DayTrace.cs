using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>All that happened on one simulated day. Times are seconds since the start of the service day.</summary>
/// <param name="Totals">The day's number and totals.</param>
/// <param name="Events">In order of time.</param>
/// <param name="Riders">Every rider, numbered from 1 in this order.</param>
/// <param name="Offers">Every offer, with its answer.</param>
/// <param name="Buses">Every bus of the plan, slot by slot in the plan's order; or those that a dispatcher ran.</param>
/// <param name="EmptyRuns">The modules' moves between routes, as they were really made.</param>
public sealed record DayTrace(
    Replication Totals,
    IReadOnlyList<TraceEvent> Events,
    IReadOnlyList<RiderRecord> Riders,
    IReadOnlyList<OfferAnswer> Offers,
    IReadOnlyList<BusRun> Buses,
    IReadOnlyList<EmptyRun> EmptyRuns)
{
    /// <summary>The modules of a whole-day plan that were left behind by their bus, and made its run on their own.</summary>
    public IReadOnlyList<BusRun> Followers { get; init; } = [];
}

/// <summary>How a rider's day ended. Every rider has exactly one outcome.</summary>
public enum RiderOutcome
{
    Delivered,

    /// <summary>The plan held no seat, or a late booking found none.</summary>
    NotPlanned,

    /// <summary>The rider turned down an advance offer, and did not travel.</summary>
    Declined,

    /// <summary>The rider never came, or came after the bus had left.</summary>
    NoShow,
    DeniedBoarding,
    MissedConnection,

    /// <summary>The rider's bus never came, or ended its route short of the destination.</summary>
    Stranded,
}

/// <summary>One rider's day.</summary>
/// <param name="Reason">Why no seat was planned, for a rider who booked in time and has that outcome.</param>
/// <param name="Paid">The incentives received.</param>
/// <param name="ArriveSeconds">When a delivered rider arrived.</param>
/// <param name="LateSeconds">How far behind the timetable that was.</param>
public sealed record RiderRecord(
    int Rider,
    int SlotSeconds,
    int Origin,
    int Destination,
    RiderOutcome Outcome,
    UnplannedReason? Reason = null,
    bool BookedLate = false,
    bool Rebooked = false,
    int Transfers = 0,
    double Paid = 0,
    int? ArriveSeconds = null,
    int? LateSeconds = null)
{
    /// <summary>The position in <see cref="Scenario.Bookings"/>; null in a slot plan, and for a late booking.</summary>
    public int? Booking { get; init; }

    /// <summary>When the rider first began to board.</summary>
    public int? BoardSeconds { get; init; }

    /// <summary>Whether the rider was delivered within the promise or, in a slot plan, at all.</summary>
    public bool PromiseKept { get; init; }
}

/// <summary>One answer to one offer. A party gives one, under the number of its first rider.</summary>
public sealed record OfferAnswer(int Rider, int SlotSeconds, Offer Offer, bool Accepted)
{
    /// <summary>In a whole-day plan, the minutes that the transfer adds by its detour and its wait.</summary>
    public int ExtraMinutes { get; init; }
}

/// <summary>How a bus's route ended.</summary>
public enum BusEnding
{
    Completed,

    /// <summary>No module reached it in time.</summary>
    Cancelled,
    BrokeDown,

    /// <summary>A closed link barred its way, with no detour.</summary>
    Blocked,
}

/// <summary>One bus as it really ran.</summary>
/// <param name="ModuleIds">
/// The modules that it had, which may be fewer than planned. Standbys are numbered after the fleet.
/// </param>
/// <param name="Stops">The stops that it reached; none if it was cancelled.</param>
public sealed record BusRun(
    int SlotSeconds, int Bus, IReadOnlyList<int> ModuleIds, int Seats, IReadOnlyList<StopMade> Stops, BusEnding Ending);

/// <summary>A call as it really happened.</summary>
/// <param name="Load">The riders aboard on leaving.</param>
public readonly record struct StopMade(int Station, int ArriveSeconds, int DepartSeconds, int Load);
