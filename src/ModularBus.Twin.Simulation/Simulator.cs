using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Replays a plan with the scenario's true riders and operations. It never sees the planner's draws.</summary>
public static class Simulator
{
    /// <summary>Simulates many days. Equal arguments give equal results, to the last bit, on any number of threads.</summary>
    /// <param name="plan">Some or all of the scenario's slots. It must have passed <see cref="PlanCheck"/>.</param>
    /// <param name="progress">Told the number of days done, from any thread.</param>
    /// <exception cref="InputException">A disruption names a station, module or time that the scenario does not have.</exception>
    public static SimulationResult Run(
        Scenario scenario,
        DayPlan plan,
        SimulationOptions options,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Replications, 1);
        return new Replicator(Prepare(scenario, plan, options.Seed), options, progress, cancellation).Run();
    }

    /// <summary>
    /// Simulates one day and records all that happens: the day of this number in <see cref="Run"/> under the same seed.
    /// </summary>
    public static DayTrace Trace(Scenario scenario, DayPlan plan, long seed, int replication)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(replication, 1);
        var journal = new Journal();
        var day = Prepare(scenario, plan, seed)(journal);
        day.Run(replication);
        return journal.ToTrace(day, plan, replication);
    }

    /// <summary>The offers of each traced day, from the first, at a small part of the cost of the whole traces.</summary>
    public static IEnumerable<IReadOnlyList<OfferAnswer>> Offers(Scenario scenario, DayPlan plan, long seed, int replications)
    {
        var journal = new Journal();
        var day = Prepare(scenario, plan, seed)(journal);
        for (var replication = 1; replication <= replications; replication++)
        {
            day.Run(replication);
            yield return journal.TakeOffers();
        }
    }

    /// <summary>Each thread builds its own day once, and runs it again for every replication without allocating.</summary>
    private static Func<Journal?, SimulatedDay> Prepare(Scenario scenario, DayPlan plan, long seed)
    {
        if (DisruptionCheck.Faults(scenario) is [var fault, ..])
        {
            throw new InputException(fault.Cause, fault.Remedy);
        }

        var transfers = plan.Slots.Select(slot => PlannedTransfer.In(slot, scenario.Network)).ToList();
        return journal => new SimulatedDay(scenario, new Schedule(scenario, plan, transfers), seed, journal);
    }
}
