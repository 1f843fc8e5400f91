using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Replays a plan with the scenario's true riders and operations. It never sees the planner's draws.</summary>
public static class Simulator
{
    /// <summary>Simulates many days. Equal arguments give equal results, to the last bit, on any number of threads.</summary>
    /// <param name="plan">The whole day, or some or all of its slots. It must have passed <see cref="PlanCheck"/>.</param>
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
        var (schedule, moments, days) =
            new Replicator(Prepare(scenario, plan, options.Seed), options, progress, cancellation).Run();
        return Summary.Of(schedule, moments, options, days);
    }

    /// <summary>
    /// As <see cref="Run"/> for a whole-day plan, with each booking's share of the days on which its promise was kept, in the
    /// order of <see cref="Scenario.Bookings"/>. A day on which the party does not travel is not one of them.
    /// </summary>
    internal static (SimulationResult Result, double[] PromisesKept) RunByBooking(
        Scenario scenario, DayPlan plan, SimulationOptions options, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Replications, 1);
        var newDay = Prepare(scenario, plan, options.Seed, countsBookings: true);
        var (schedule, moments, days) = new Replicator(newDay, options, null, cancellation).Run();
        return (Summary.Of(schedule, moments, options, days), Summary.PromisesKept(schedule, moments));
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
    private static Func<Journal?, SimulatedDay> Prepare(Scenario scenario, DayPlan plan, long seed, bool countsBookings = false)
    {
        if (DisruptionCheck.Faults(scenario) is [var fault, ..])
        {
            throw new InputException(fault.Cause, fault.Remedy);
        }

        var general = new GeneralPlan(scenario, plan);
        return journal => new SimulatedDay(new Schedule(general, countsBookings), seed, journal);
    }
}
