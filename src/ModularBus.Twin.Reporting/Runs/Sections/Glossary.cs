namespace ModularBus.Twin.Reporting;

/// <summary>The definition and unit of each figure in a run's report.</summary>
internal static class Glossary
{
    public static Section Section { get; } = new("terms", "Definitions", Blocks.Definitions(
        ("Slot", "One departure time, and the riders booked for it. Each slot has a plan of its own."),
        ("Module", "A small vehicle. A bus is one module, or several coupled for a whole route."),
        ("Predicted", "What the planner expects of its plan, with no delay, no-show or disruption."),
        ("Realized", "The mean over the simulated days, on which each rider decides for themselves. A ratio is the ratio of two such means."),
        ("95% interval", "Where the true mean lies, as far as this many simulated days can tell. Single days vary much more."),
        ("Service rate, %", "Riders delivered, divided by riders booked."),
        ("Transfer ratio, %", "Transfers, divided by riders delivered."),
        ("In-vehicle time, minutes", "All riders' time on links, even of those who never arrive, divided by riders delivered. Stops are not in it."),
        ("Distance, km", "What all buses run in service. Coupled modules count once, and empty running not at all."),
        ("System cost, in the scenario's currency",
            "Running, incentives, riders' time and unserved riders, each weighted. Waiting and empty running are not in it."),
        ("Transfer", "A planned change of bus that was made: the rider boarded the onward bus."),
        ("Incentive, in the scenario's currency", "What one rider is paid for one change of bus."),
        ("Willingness, %", "The share of riders who accept an offer. The planner's is its estimate; the true one is what the simulation uses."),
        ("Empty running, km", "What modules run alone and without riders, from the end of one route to the start of the next."),
        ("Status", "Optimal: proven to have the lowest predicted cost. Feasible: valid, but a cheaper plan may exist. "
            + "Cut short: a time limit ended the planning."),
        ("Bound and gap, %", "No plan for the slot costs less than the bound. The gap is predicted cost minus bound, divided by predicted cost.")));
}
