using Google.OrTools.Init;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Plans routes, bus sizes, seats, incentives and times. Every plan it returns has passed the plan check.</summary>
public static class Planner
{
    public static string SolverVersion => $"OR-Tools {OrToolsVersion.VersionString()}";

    /// <summary>Plans the slots in order as they are asked for, each with the modules that the earlier ones leave it.</summary>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public static IEnumerable<SlotPlan> PlanDay(Scenario scenario, PlanOptions options, CancellationToken cancellation = default)
    {
        var fleet = FleetState.StartOfDay;
        foreach (var slot in scenario.Slots)
        {
            var plan = PlanSlot(scenario, slot, fleet, options, cancellation);
            fleet = fleet.After(plan);
            yield return plan;
        }
    }

    /// <summary>Plans one of the scenario's slots with the modules that can reach their bus in time.</summary>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public static SlotPlan PlanSlot(
        Scenario scenario, Slot slot, FleetState fleet, PlanOptions options, CancellationToken cancellation = default) =>
        ReplanSlot(scenario, slot, fleet, earlier: null, options, cancellation);

    /// <summary>
    /// Plans a slot again, after its riders or its modules have changed. Each bus keeps its number, and keeps its route unless
    /// another saves half the cost of an unserved rider. The plan is never dearer than the earlier routes with their riders
    /// seated again.
    /// </summary>
    /// <param name="earlier">
    /// A plan of this slot on the same stations. What can no longer run is left out. Without one, and with
    /// <see cref="PlanMethod.Published"/>, the slot is planned afresh.
    /// </param>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public static SlotPlan ReplanSlot(
        Scenario scenario, Slot slot, FleetState fleet, SlotPlan? earlier, PlanOptions options, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();

        // Building and checking the plan come after the solve. For thousands of riders, a limit must leave time for that.
        var finishing = Math.Clamp((0.05 * slot.Riders) - 200, 0, options.TimeLimit?.TotalMilliseconds / 3 ?? 0);
        var budget =
            new Budget(options with { TimeLimit = options.TimeLimit - TimeSpan.FromMilliseconds(finishing) }, cancellation);
        var published = options.Method == PlanMethod.Published;
        var problem = new SlotProblem(scenario, slot, fleet, options.DrawSeed ?? options.Seed, budget, published ? null : earlier);
        var (draft, bound) = published
            ? PublishedModel.Solve(problem, budget)
            : RouteBasedMethod.Solve(problem, RandomKey.For(options.Seed, "route search").With(slot.Seconds), budget);
        var plan = PlanBuilder.Build(problem, draft);

        // The check finds the slot in the scenario, so it is given one that holds this very slot.
        var alone = scenario with { Slots = [slot] };
        if (PlanCheck.Violations(alone, plan, fleet) is [var violation, ..])
        {
            throw new InvalidOperationException($"The planner made a plan that fails its check. {violation}");
        }

        var (status, claimed) = Claim.Of(problem, Prediction.Of(alone, plan), problem.IsWhole ? bound : 0);
        return plan with { Status = status, Bound = claimed, CutShort = budget.CutShort };
    }
}
