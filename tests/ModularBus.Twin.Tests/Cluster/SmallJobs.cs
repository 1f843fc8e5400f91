using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

/// <summary>Quick jobs, no two with the same result. Every fiftieth plans too.</summary>
internal static class SmallJobs
{
    private static readonly Scenario WithDraws = Relay.Scenario with { Transfers = new() { Draws = new Draws(10) } };

    public static List<Job> Make(int count) =>
    [
        .. Enumerable.Range(0, count).Select(number => new Job(WithDraws)
        {
            Plan = number % 50 == 0 ? null : new DayPlan([Relay.Plan]),
            Planning = new() { Seed = number, Effort = 0.01 },
            Simulation = new() { Seed = number, Replications = 5 },
        }),
    ];
}
