namespace ModularBus.Twin.Core;

/// <summary>The rules that a plan must keep.</summary>
public enum PlanRule
{
    /// <summary>Each plan belongs to its own slot of the scenario, in order of time.</summary>
    Slot,

    /// <summary>Buses have their own numbers and a priced size, and together fit the fleet.</summary>
    Fleet,

    /// <summary>A route follows links and visits no station twice.</summary>
    Route,

    /// <summary>A route takes at most <c>fleet.maxRouteMinutes</c>.</summary>
    RouteLength,

    /// <summary>Times allow for running and dwell, within the limits on start delay and holds.</summary>
    Timetable,

    /// <summary>A module is in one bus at a time, and is ready by its departure.</summary>
    Module,

    /// <summary>Legs follow their buses and join up.</summary>
    Itinerary,

    /// <summary>No more riders are planned than booked.</summary>
    Demand,

    /// <summary>No bus holds more seats than it has.</summary>
    Seats,

    /// <summary>Each transfer has one offer, at one of the scenario's levels.</summary>
    Offer,

    /// <summary>No more riders change on board than are expected to volunteer (12).</summary>
    Willingness,

    /// <summary>In a synchronized plan, each transfer has time enough and no overlong wait.</summary>
    Connection,

    /// <summary>Riders board, alight and change bus only where the station allows it.</summary>
    Station,

    /// <summary>A duty runs from a depot to a depot, within their hours and <c>fleet.maxDutyMinutes</c>.</summary>
    Duty,

    /// <summary>A module stands empty for a break after at most <c>fleet.breakAfterMinutes</c>.</summary>
    Break,

    /// <summary>A module runs at most <c>fleet.rangeKm</c> on one charge.</summary>
    Range,

    /// <summary>A party boards and arrives within its windows, and rides no longer than it is promised.</summary>
    Promise,
}

/// <summary>One way in which a plan breaks a rule.</summary>
/// <param name="Slot">The label of the slot.</param>
/// <param name="Message">What is wrong and what would be right, in full sentences.</param>
public sealed record Violation(string Slot, PlanRule Rule, string Message)
{
    public override string ToString() => $"Slot {Slot}, {Rule} rule: {Message}";
}
