using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Plans the paper's model for one slot after another. Each slot is a step of progress.</summary>
internal sealed class SlotBySlotPlanner : IPlanner
{
    public int Steps(Scenario scenario) => scenario.Slots.Count;

    public DayPlan Plan(Scenario scenario, PlanOptions options, IProgress<int>? progress, CancellationToken cancellation)
    {
        var slots = new List<SlotPlan>();
        try
        {
            foreach (var slot in Planner.PlanDay(scenario, options, cancellation))
            {
                slots.Add(slot);
                progress?.Report(slots.Count);
            }
        }
        catch (OperationCanceledException) when (slots.Count > 0)
        {
            throw new PlanningInterruptedException(new DayPlan(slots), cancellation);
        }

        return new DayPlan(slots);
    }
}
