using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Plans a day with the planner of its scenario's horizon. Every plan has passed the plan check.</summary>
public static class Planners
{
    private static readonly Dictionary<Horizon, IPlanner> ByHorizon = new()
    {
        [Horizon.Slot] = new SlotBySlotPlanner(),
        [Horizon.Day] = new WholeDayPlanner(),
    };

    /// <summary>The number up to which <see cref="Plan"/> reports its progress.</summary>
    public static int Steps(Scenario scenario) => ByHorizon[scenario.Planning.Horizon].Steps(scenario);

    /// <param name="progress">Told the steps done, from any thread.</param>
    /// <exception cref="OperationCanceledException">
    /// Planning was cancelled. It is a <see cref="PlanningInterruptedException"/> where there is a plan to show for it.
    /// </exception>
    public static DayPlan Plan(
        Scenario scenario, PlanOptions options, IProgress<int>? progress = null, CancellationToken cancellation = default) =>
        ByHorizon[scenario.Planning.Horizon].Plan(scenario, options, progress, cancellation);
}

/// <summary>The planner of one horizon.</summary>
internal interface IPlanner
{
    int Steps(Scenario scenario);

    DayPlan Plan(Scenario scenario, PlanOptions options, IProgress<int>? progress, CancellationToken cancellation);
}

/// <summary>Planning was cancelled, but had come far enough to give a valid plan.</summary>
public sealed class PlanningInterruptedException(DayPlan soFar, CancellationToken cancellation)
    : OperationCanceledException("Planning was interrupted.", cancellation)
{
    /// <summary>The slots that were finished, or the best whole day found.</summary>
    public DayPlan SoFar => soFar;
}
