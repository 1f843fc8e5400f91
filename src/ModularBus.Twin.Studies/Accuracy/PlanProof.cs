using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>What is proven of a day's plan, which tells whether a difference between two plans may be search noise.</summary>
internal static class PlanProof
{
    public static bool IsProven(this DayPlan plan) => plan.Slots.All(slot => slot.Status == PlanStatus.Optimal);

    /// <summary>The most that better plans for its slots could save: cost less bound.</summary>
    public static double SlackIn(this DayPlan plan, Scenario scenario) => plan.Slots
        .Where(slot => slot.Status != PlanStatus.Optimal)
        .Sum(slot => Math.Max(0, Prediction.Of(scenario, slot).Cost.Total - slot.Bound));
}
