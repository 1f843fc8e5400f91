using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>One slot of a run, as its files show it.</summary>
/// <param name="Bound">Null in a whole-day plan, which has none.</param>
/// <param name="Modules">Those that run in the slot's buses.</param>
internal sealed record SlotStanding(
    int Seconds, PlanStatus Status, double? Bound, double? Gap, bool CutShort, int Buses, int Modules, Comparison Figures)
{
    public static IEnumerable<SlotStanding> In(DayRun run)
    {
        var plan = new GeneralPlan(run.Scenario, run.Plan);
        var buses = plan.BusRuns().ToLookup(bus => bus.Run.SlotSeconds, bus => bus.Run);
        return
            from slot in run.CompareSlots().Index()
            let seconds = plan.Slots[slot.Index].Seconds
            let alone = run.Plan.Slots.ElementAtOrDefault(slot.Index)
            select new SlotStanding(
                seconds,
                alone?.Status ?? PlanStatus.Feasible,
                alone?.Bound,
                alone?.GapAt(slot.Item.Cost.Predicted),
                alone?.CutShort ?? run.Plan.CutShort,
                buses[seconds].Count(),
                buses[seconds].SelectMany(bus => bus.Modules).Distinct().Count(),
                slot.Item);
    }
}
