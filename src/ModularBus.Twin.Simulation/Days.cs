using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>The days that one plan may meet. <see cref="Simulator"/> says what each method gives.</summary>
internal sealed class Days
{
    // Days by the timetable are so quick that they are shared out among threads in blocks.
    private const int BlockSize = 32;

    private readonly DayPlan plan;
    private readonly GeneralPlan general;
    private readonly Func<long, IDispatcher>? dispatcher;

    /// <param name="dispatcher">Makes a day's dispatcher for a seed; null to follow the timetable.</param>
    public Days(Scenario scenario, DayPlan plan, Func<long, IDispatcher>? dispatcher = null)
    {
        if (DisruptionCheck.Faults(scenario) is [var fault, ..])
        {
            throw new InputException(fault.Cause, fault.Remedy);
        }

        (this.plan, general, this.dispatcher) = (plan, new GeneralPlan(scenario, plan), dispatcher);
    }

    public SimulationResult Run(SimulationOptions options, IProgress<int>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Replications, 1);
        var (schedule, moments, days) = new Replicator(
            journal => NewDay(options.Seed, journal), dispatcher is null ? BlockSize : 1, options, progress, cancellation).Run();
        return Summary.Of(schedule, moments, options, days);
    }

    public DayTrace Trace(long seed, int replication)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(replication, 1);
        var journal = new Journal();
        var day = NewDay(seed, journal);
        day.Run(replication);
        return journal.ToTrace(day, plan, replication);
    }

    public IEnumerable<IReadOnlyList<OfferAnswer>> Offers(long seed, int replications)
    {
        var journal = new Journal();
        var day = NewDay(seed, journal);
        for (var replication = 1; replication <= replications; replication++)
        {
            day.Run(replication);
            yield return journal.TakeOffers();
        }
    }

    /// <summary>Each thread builds its own day once, and runs it again for every replication.</summary>
    private SimulatedDay NewDay(long seed, Journal? journal) =>
        new(new Schedule(general), seed, journal, dispatcher is null ? null : () => dispatcher(seed));
}
