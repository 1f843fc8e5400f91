using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>What is proven of a day's plan, which tells whether a difference between two plans may be search noise.</summary>
internal static class PlanProof
{
    public static bool IsProven(this DayPlan plan) =>
        plan.Horizon == Horizon.Slot && plan.Slots.All(slot => slot.Status == PlanStatus.Optimal);

    /// <summary>The most that better plans could save: cost less bound. A whole-day plan has no bound, so all its cost.</summary>
    public static double SlackIn(this DayPlan plan, Scenario scenario) => plan.Horizon == Horizon.Day
        ? Prediction.Of(scenario, plan).Cost.Total
        : plan.Slots
            .Where(slot => slot.Status != PlanStatus.Optimal)
            .Sum(slot => Math.Max(0, Prediction.Of(scenario, slot).Cost.Total - slot.Bound));
}
