using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>
/// A plan as linked objects. What was planned does not change once it is built. What is happening to an object is all in its
/// <c>Today</c>, which each day starts afresh, so a schedule belongs to one thread.
/// </summary>
internal sealed class Schedule
{
    private readonly Trip[][] tripsOfRun;

    public Schedule(GeneralPlan plan)
    {
        (Plan, WholeDay, Roads) = (plan, plan.Horizon == Horizon.Day, new RoadMap(plan.Scenario));
        Ledger = new Ledger(
            plan.Slots.Count,
            plan.Runs.Count(run => run.Bus is not null),
            Enumerable.Range(0, plan.Slots.Count).Sum(slot => plan.TransfersIn(slot).Count));
        Tally = Ledger.Open<Measure>();
        Slots =
        [
            .. plan.Slots.Select(slot => new ScheduledSlot(
                slot.Seconds,
                WholeDay ? new RunningTimes(1) : plan.Scenario.RunningTimesAt(slot.Seconds),
                Ledger.Open<Measure>())),
        ];
        tripsOfRun = [.. plan.Runs.Select((run, index) => run.Bus is null ? [] : NewTrips(run, index))];
        Trips = [.. tripsOfRun.SelectMany(trips => trips).OrderBy(trip => trip.DueSeconds)];
        foreach (var (index, trip) in Trips.Index())
        {
            trip.Index = index;
        }

        Groups = new Group[plan.Bookings.Count];
        foreach (var (index, booking) in plan.Bookings.Index())
        {
            Groups[index] = new Group(plan, index, SlotAt(booking.SlotSeconds), BookedRiders + 1);
            BookedRiders += booking.Riders;
        }

        Shifts = WholeDay ? Simulation.Shifts.OfDay(plan, this) : Simulation.Shifts.OfSlots(plan, this);
        if (WholeDay)
        {
            DaySeating.Seat(plan, this);
        }
        else
        {
            SlotSeating.Seat(plan, this);
        }
    }

    public GeneralPlan Plan { get; }

    public bool WholeDay { get; }

    public RoadMap Roads { get; }

    public Ledger Ledger { get; }

    /// <summary>The totals of the day.</summary>
    public Tally<Measure> Tally { get; }

    public ScheduledSlot[] Slots { get; }

    /// <summary>In the order in which they fall due.</summary>
    public Trip[] Trips { get; }

    /// <summary>One for each booking.</summary>
    public Group[] Groups { get; }

    public Shift[] Shifts { get; }

    public int BookedRiders { get; }

    public ScheduledSlot SlotAt(int seconds) => Slots[Plan.SlotIndex(seconds)];

    /// <param name="module">Null in a slot's bus.</param>
    public Trip TripOf(int run, int? module) =>
        tripsOfRun[run][module is null ? 0 : Plan.Runs[run].Modules.TakeWhile(other => other != module).Count()];

    public Call CallOf(Visit visit, int? module) => TripOf(visit.Run, module).Calls[visit.Stop];

    private Trip[] NewTrips(Run run, int index)
    {
        var (slot, tally) = (SlotAt(run.SlotSeconds), Ledger.Open<BusCount>());
        Trip[] trips = WholeDay
            ? [.. run.Modules.Select(module => new Trip(Plan, index, module, slot, tally))]
            : [new Trip(Plan, index, null, slot, tally)];
        foreach (var trip in trips)
        {
            trip.Partners = trips;
            foreach (var (call, way) in trip.Calls.Zip(Plan.WaysOf(index)))
            {
                call.Path = Roads.Along(way);
            }
        }

        slot.Buses.Add(trips[0]);
        slot.LastDepartSeconds = Math.Max(slot.LastDepartSeconds, run.Stops[^2].DepartSeconds);
        return trips;
    }
}
