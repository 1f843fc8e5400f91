using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

/// <summary>The plan for a scenario's only slot, with what the independent prediction makes of it.</summary>
internal sealed record Planned(SlotPlan Plan, Prediction Prediction)
{
    public double Cost => Prediction.Cost.Total;

    public static Planned Of(Scenario scenario, PlanOptions options = null)
    {
        var plan = Planner.PlanDay(scenario, options ?? new PlanOptions()).Single();
        return new Planned(plan, Prediction.Of(scenario, plan));
    }
}
