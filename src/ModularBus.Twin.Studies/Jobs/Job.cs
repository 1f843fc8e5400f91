using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// One piece of a study: to plan a day, to simulate a plan, or both. It carries all its inputs, so it can run on any machine,
/// and running it again gives the same result unless a time limit cuts it short.
/// </summary>
public sealed record Job(Scenario Scenario)
{
    /// <summary>A checked plan to hold fixed. Without one, the job plans the day.</summary>
    public DayPlan? Plan { get; init; }

    /// <summary>How to plan, where no plan is given.</summary>
    public PlanOptions Planning { get; init; } = new();

    /// <summary>Null plans only.</summary>
    public SimulationOptions? Simulation { get; init; }

    /// <param name="threads">Replaces the threads of the options, since only the runner knows what else is running.</param>
    /// <exception cref="OperationCanceledException">The job was cancelled.</exception>
    public JobResult Run(int threads, CancellationToken cancellation = default)
    {
        var plan = Plan ?? DayTwin.Plan(Scenario, Planning with { Threads = threads }, cancellation: cancellation);
        return new JobResult(
            plan,
            Simulation is null
                ? null
                : DayTwin.Simulate(Scenario, plan, Simulation with { Threads = threads }, cancellation: cancellation));
    }
}

/// <summary>What a <see cref="Job"/> gives.</summary>
/// <param name="Simulation">Null where the job plans only.</param>
public sealed record JobResult(DayPlan Plan, SimulationResult? Simulation);
