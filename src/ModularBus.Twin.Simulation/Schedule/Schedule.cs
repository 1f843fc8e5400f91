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
        Modules =
        [
            .. from slot in Slots
               from trip in slot.Trips
               from number in trip.Bus.ModuleIds
               group trip by (Number: number, OwnSlot: scenario.Fleet.CarryOver ? null : slot) into duty
               select new Module(duty.Key.Number, [.. duty], OutagesOf(scenario, duty.Key.Number)),
        ];
    }

    public Ledger Ledger { get; }

    /// <summary>The totals of the day.</summary>
    public Tally<Measure> Tally { get; }

    public ScheduledSlot[] Slots { get; }

    /// <summary>In order of timetabled start.</summary>
    public Trip[] Trips { get; }

    /// <summary>Where slots are independent, each has its own copy of a module.</summary>
    public Module[] Modules { get; }

    public int BookedRiders { get; }

    private static (int Start, int End)[] OutagesOf(Scenario scenario, int module) =>
    [
        .. scenario.Operations.ModulesOut
            .Where(outage => outage.Modules.Contains(module))
            .Select(outage => outage.SecondsOn(scenario.Day))
            .Order(),
    ];
}
