namespace ModularBus.Twin.Reporting;

/// <summary>The definition and unit of each figure in a run's report.</summary>
internal static class Glossary
{
    private static readonly (string, string)[] Means =
    [
        ("Riders served, or service rate, %", "Riders delivered, divided by all riders booked, with the refused and no-shows."),
        ("Promises kept, %", "Riders delivered as promised, divided by those who had a seat, accepted any offer, and came."),
        ("Modules needed", "Those to which the plan gives work, and those on standby."),
        ("Operator pays", "Km in service and empty, incentives and, in a whole day, the modules used. Nothing is weighted."),
        ("Predicted", "What the planner expects of its plan, with no delay, no-show or disruption."),
        ("Realized", "The mean over the simulated days, on which each rider decides for themselves. A ratio is the ratio of two such means."),
        ("95% interval", "Where the true mean lies, as far as this many simulated days can tell. Single days vary much more."),
    ];

    private static readonly (string, string)[] Transfers =
    [
        ("Transfer", "A planned change of bus that was made: the rider boarded the onward bus."),
        ("Incentive, in the scenario's currency", "What one rider is paid for one change of bus."),
        ("Willingness, %",
            "The share of riders who accept an offer. The planner's is its estimate; the true one is what the simulation uses."),
    ];

    public static Section Of(RunFacts facts) =>
        new("terms", "Definitions", Blocks.Definitions(facts.IsWholeDay ? OfDay(facts) : OfSlots()));

    private static (string, string)[] OfSlots() =>
    [
        ("Slot", "One departure time, and the riders booked for it. Each slot has a plan of its own."),
        ("Module", "A small vehicle. A bus is one module, or several coupled for a whole route."),
        .. Means,
        ("Transfer ratio, %", "Transfers, divided by riders delivered."),
        ("In-vehicle time, minutes", "All riders' time on links, even of those who never arrive, divided by riders delivered. Stops are not in it."),
        ("Distance, km", "What all buses run in service. Coupled modules count once, and empty running not at all."),
        ("System cost, in the scenario's currency",
            "Running, incentives, riders' time and unserved riders, each weighted. Waiting and empty running are not in it."),
        .. Transfers,
        ("Empty running, km", "What modules run alone and without riders, from the end of one route to the start of the next."),
        ("Status", "Optimal: proven to have the lowest predicted cost. Feasible: valid, but a cheaper plan may exist. "
            + "Cut short: a time limit ended the planning."),
        ("Bound and gap, %",
            "No plan for the slot costs less than the bound. The gap is predicted cost minus bound, divided by predicted cost."),
    ];

    private static (string, string)[] OfDay(RunFacts facts) =>
    [
        ("Booking", "A party that rides whole or not at all, and answers an offer as one. It is refused if the plan holds no "
            + "seat for it."),
        ("Promise", "The times between which a party boards and arrives, and perhaps its longest ride."),
        ("Module", "A small vehicle. A bus is one module in service, or several that run coupled. Riders stay in their module."),
        ("Duty", "All that one module does from a depot to a depot, with its waits, breaks and recharges."),
        ("Break and recharge",
            "A time for which a module stands empty long enough to count as one, where the scenario asks for them."),
        ("Period", "A part of the day, from the time that names it. Riders count in that of their booking, and km in that of "
            + "their run."),
        .. Means,
        ("Wait, minutes", "From the time asked to the start of boarding. A booking that names only its arrival has none."),
        ("Detour, minutes", "The time from the end of boarding to the start of alighting, beyond that of the direct ride."),
        ("In-vehicle time, minutes", "From boarding to alighting, for each rider delivered."),
        ("Transfer ratio, %", "Planned changes of module that were made, divided by riders delivered."),
        ("Distance, km", "What all buses run. Coupled modules count once."),
        ("Empty running, km", "What modules run alone and without riders: from and to depots, and on to their next riders."),
        ("Occupancy, %", "All riders' km, divided by the km of all seats in service."),
        ("Riders per hour", "Riders delivered, divided by all modules' hours in service."),
        ("System cost, in the scenario's currency",
            "Km in service and empty, modules used, incentives, riders' time from the time asked to arrival, and unserved "
            + "riders, each weighted."),
        ("Lower bound", "A cost that no plan can beat. None is known for a whole day, so a cheaper plan may exist."),
        .. facts.HasTransfers ? Transfers : [],
    ];
}
