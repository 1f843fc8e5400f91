using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>
/// A plan as linked objects, each of which also holds its state on the day being simulated. A schedule therefore belongs to
/// one thread.
/// </summary>
internal sealed class Schedule
{
    /// <param name="transfers">The planned transfers of each slot.</param>
    public Schedule(Scenario scenario, DayPlan plan, IReadOnlyList<IReadOnlyList<PlannedTransfer>> transfers)
    {
        Ledger = new Ledger(plan.Slots.Count, plan.Slots.Sum(slot => slot.Buses.Count), transfers.Sum(slot => slot.Count));
        Tally = Ledger.Open<Measure>();
        Slots = new ScheduledSlot[plan.Slots.Count];
        foreach (var (index, slot) in plan.Slots.Index())
        {
            Slots[index] = new ScheduledSlot(scenario, slot, transfers[index], Ledger, BookedRiders + 1);
            BookedRiders += Slots[index].Booked;
        }

        Trips = [.. Slots.SelectMany(slot => slot.Trips).OrderBy(trip => trip.First.DepartSeconds)];
        foreach (var (index, trip) in Trips.Index())
        {
            trip.Index = index;
        }

        Duties =
        [
            .. from slot in Slots.Index()
               from trip in slot.Item.Trips
               from module in trip.Bus.ModuleIds
               group trip by (Module: module, Fleet: scenario.Fleet.CarryOver ? 0 : slot.Index) into duty
               select new Duty(duty.Key.Module, [.. duty], OutagesOf(scenario, duty.Key.Module), duty.Key.Fleet),
        ];
    }

    public Ledger Ledger { get; }

    /// <summary>The totals of the day.</summary>
    public Tally<Measure> Tally { get; }

    public ScheduledSlot[] Slots { get; }

    /// <summary>In order of timetabled start.</summary>
    public Trip[] Trips { get; }

    /// <summary>Where slots are independent, a module has one for each slot.</summary>
    public Duty[] Duties { get; }

    public int BookedRiders { get; }

    private static (int Start, int End)[] OutagesOf(Scenario scenario, int module) =>
    [
        .. scenario.Operations.ModulesOut
            .Where(outage => outage.Modules.Contains(module))
            .Select(outage => outage.SecondsOn(scenario.Day))
            .Order(),
    ];
}
