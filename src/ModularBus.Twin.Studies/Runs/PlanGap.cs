using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>How far a plan may be from the best.</summary>
public static class PlanGap
{
    /// <summary>
    /// The share of the plan's cost that a better plan could save at most: (cost − bound) / cost, and 0 when optimal.
    /// </summary>
    public static double GapAt(this SlotPlan plan, double cost) =>
        plan.Status == PlanStatus.Optimal || cost <= 0 ? 0 : Math.Max(0, cost - plan.Bound) / cost;
}
