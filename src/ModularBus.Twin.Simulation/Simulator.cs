using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>
/// Replays a plan's timetable under the fixed rules, with the scenario's true riders and operations. It never sees the planner's
/// draws. A whole day that needs a dispatcher, for its bookings or to plan again, is simulated by <c>DayRun</c> and <c>Job</c>.
/// </summary>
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
        CancellationToken cancellation = default) => new Days(scenario, plan).Run(options, progress, cancellation);

    /// <summary>
    /// Simulates one day and records all that happens: the day of this number in <see cref="Run"/> under the same seed.
    /// </summary>
    public static DayTrace Trace(Scenario scenario, DayPlan plan, long seed, int replication) =>
        new Days(scenario, plan).Trace(seed, replication);

    /// <summary>The offers of each traced day, from the first, at a small part of the cost of the whole traces.</summary>
    public static IEnumerable<IReadOnlyList<OfferAnswer>> Offers(Scenario scenario, DayPlan plan, long seed, int replications) =>
        new Days(scenario, plan).Offers(seed, replications);
}
