using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>What a method's bound allows to be said of a plan.</summary>
internal static class Claim
{
    /// <param name="plan">Worked out from the plan alone.</param>
    /// <param name="bound">On the cost with the tie-break on transfers.</param>
    /// <exception cref="InvalidOperationException">The plan itself shows the bound to be false.</exception>
    public static (PlanStatus Status, double Bound) Of(SlotProblem problem, Prediction plan, double bound)
    {
        // Bounds are sums of savings taken off the cost of no service, so their rounding grows with that too.
        var cost = plan.Cost.Total;
        var tolerance = SlotProblem.Tolerance * Math.Max(1, cost);
        var highest = cost + (SlotProblem.TransferTieBreak * plan.Transfers) + tolerance + (1e-9 * problem.CostOfNoService);
        if (double.IsNaN(bound) || bound > highest)
        {
            throw new InvalidOperationException(
                FormattableString.Invariant($"The planner's lower bound of {bound} is above the cost of its own plan, {cost}."));
        }

        var mostTieBreak = SlotProblem.TransferTieBreak * problem.Slot.Riders * problem.MostBuses;
        return bound >= cost - tolerance ? (PlanStatus.Optimal, cost) : (PlanStatus.Feasible, Math.Max(0, bound - mostTieBreak));
    }
}
