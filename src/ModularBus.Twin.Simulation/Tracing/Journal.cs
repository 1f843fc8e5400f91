using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Notes what happens on a traced day. Other days have no journal, and pay nothing for it.</summary>
internal sealed class Journal
{
    private readonly List<TraceEvent> events = [];
    private readonly List<OfferAnswer> offers = [];
    private readonly List<EmptyRun> emptyRuns = [];

    public void Note(int seconds, TraceEventKind kind, Call call, Rider? rider = null, int? module = null) =>
        events.Add(new TraceEvent(
            seconds,
            kind,
            call.Trip.Slot.Seconds,
            call.Trip.Bus.Number,
            call.Station,
            rider?.Number,
            module,
            kind is TraceEventKind.Arrive or TraceEventKind.Depart ? call.Trip.Load : null));

    public void NoteAnswer(int seconds, Rider rider, Transfer transfer, bool accepted)
    {
        Note(seconds, accepted ? TraceEventKind.Accept : TraceEventKind.Refuse, transfer.At, rider);
        offers.Add(new OfferAnswer(rider.Number, rider.Group.Slot.Seconds, transfer.Planned.Offer, accepted));
    }

    public void NoteEmptyRun(EmptyRun run) => emptyRuns.Add(run);

    /// <summary>Gives the day's offers, and forgets the day.</summary>
    public IReadOnlyList<OfferAnswer> TakeOffers()
    {
        OfferAnswer[] taken = [.. offers];
        events.Clear();
        offers.Clear();
        emptyRuns.Clear();
        return taken;
    }

    public DayTrace ToTrace(SimulatedDay day, DayPlan plan, int replication) => new(
        day.Totals(replication),
        [.. events.OrderBy(entry => entry.Seconds)],
        [.. UnplannedIn(day, plan).Concat(day.Bookings.Riders.Select(RecordOf)).OrderBy(rider => rider.Rider)],
        offers,
        [.. day.Schedule.Slots.SelectMany(slot => slot.Trips).Select(RunOf)],
        [.. emptyRuns.OrderBy(run => run.DepartSeconds)]);

    private static IEnumerable<RiderRecord> UnplannedIn(SimulatedDay day, DayPlan plan) =>
        from slot in day.Schedule.Slots.Zip(plan.Slots)
        let groups = slot.First.Groups.ToDictionary(each => (each.Origin, each.Destination))
        from left in UnplannedRiders.In(day.Scenario, slot.Second)
        let booked = groups[(left.Origin, left.Destination)]
        from number in Enumerable.Range(booked.FirstNumber + booked.Booked - left.Riders, left.Riders)
        select new RiderRecord(number, slot.First.Seconds, left.Origin, left.Destination, RiderOutcome.NotPlanned, left.Reason);

    private static RiderRecord RecordOf(Rider rider)
    {
        var (group, state) = (rider.Group, rider.Today);
        var outcome = state.Outcome
            ?? throw new InvalidOperationException($"Rider {rider.Number} ended the day with no outcome.");
        var delivered = outcome == RiderOutcome.Delivered;
        return new RiderRecord(
            rider.Number,
            group.Slot.Seconds,
            group.Origin,
            group.Destination,
            outcome,
            BookedLate: rider.Booking is null,
            Rebooked: state.Rebooked,
            Transfers: state.Transfers,
            Paid: state.Paid,
            ArriveSeconds: delivered ? state.SinceSeconds : null,
            LateSeconds: delivered ? Math.Max(0, state.SinceSeconds - state.DueSeconds) : null);
    }

    private static BusRun RunOf(Trip trip) => new(
        trip.Slot.Seconds,
        trip.Bus.Number,
        [.. trip.Modules.Select(module => module.Number).Order()],
        trip.Seats,
        [
            .. trip.Calls.Take(trip.CallsReached)
                .Select(call => new StopMade(call.Station, call.ArrivedSeconds, call.LeftSeconds, call.Load))
        ],
        trip.Ending);
}
