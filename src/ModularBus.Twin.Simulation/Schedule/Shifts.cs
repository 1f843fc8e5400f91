using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Strings a schedule's trips into the shifts of its modules.</summary>
internal static class Shifts
{
    /// <summary>Where slots are independent, a module has one shift for each slot.</summary>
    public static Shift[] OfSlots(GeneralPlan plan, Schedule schedule) =>
    [
        .. from slot in schedule.Slots.Index()
           from trip in slot.Item.Buses
           from module in plan.Runs[trip.Run].Modules
           group trip by (Module: module, Fleet: plan.Scenario.Fleet.CarryOver ? 0 : slot.Index) into trips
           select new Shift(plan.Scenario, trips.Key.Module, [.. trips], trips.First().Slot) { Fleet = trips.Key.Fleet },
    ];

    public static Shift[] OfDay(GeneralPlan plan, Schedule schedule) => [.. plan.Duties.Select(duty => Of(duty, plan, schedule))];

    private static Shift Of(Duty duty, GeneralPlan plan, Schedule schedule)
    {
        var (trips, errands, pauses) = (new List<Trip>(), new List<Errand>(), duty.Pauses.ToLookup(pause => pause.AfterRun));
        foreach (var index in duty.Runs)
        {
            var run = plan.Runs[index];
            var slot = schedule.SlotAt(run.SlotSeconds);
            if (run.Bus is null)
            {
                errands.AddRange(plan.WaysOf(index).Select((way, from) =>
                    new Errand(ErrandKind.Move, way.To, run.Stops[from].DepartSeconds, slot, schedule.Roads.Along(way))));
            }
            else
            {
                trips.Add(schedule.TripOf(index, duty.Module));
                trips[^1].ErrandsBefore = errands.Count;
            }

            errands.AddRange(pauses[index].Select(pause => new Errand(
                pause.IsRecharge ? ErrandKind.Recharge : ErrandKind.Break,
                pause.Station,
                pause.StartSeconds,
                slot,
                [],
                Math.Max(pause.IsBreak ? plan.Limits.BreakSeconds : 0, pause.IsRecharge ? plan.Limits.RechargeSeconds : 0))));
        }

        var first = plan.Runs[duty.Runs[0]];
        var shift = new Shift(plan.Scenario, duty.Module, [.. trips], schedule.SlotAt(first.SlotSeconds))
        {
            Duty = duty,
            Depot = first.Stops[0].Station,
            Errands = [.. errands],
        };
        foreach (var (index, trip) in trips.Index())
        {
            (trip.Shift, trip.Next) = (shift, trips.ElementAtOrDefault(index + 1));
        }

        return shift;
    }
}
