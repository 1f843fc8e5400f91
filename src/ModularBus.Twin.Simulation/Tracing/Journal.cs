using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Notes what happens on a traced day. Other days have no journal, and pay nothing for it.</summary>
internal sealed class Journal
{
    private readonly List<TraceEvent> events = [];
    private readonly List<OfferAnswer> offers = [];
    private readonly List<EmptyRun> emptyRuns = [];
    private readonly List<DriverMove> moves = [];

    public void Note(int seconds, TraceEventKind kind, IStop call, int? module = null) =>
        events.Add(EventAt(seconds, kind, call) with { Module = module });

    public void Note(int seconds, TraceEventKind kind, IStop call, Party party) =>
        events.AddRange(
            Enumerable.Range(party.Number, party.Riders).Select(rider => EventAt(seconds, kind, call) with { Rider = rider }));

    /// <summary>Notes an arrival or a departure, once for all the trips that run as one bus.</summary>
    public void NoteBus(int seconds, TraceEventKind kind, Call call)
    {
        var trip = call.Trip;
        if (trip.Today.Leader == trip)
        {
            var parts = trip.Partners.Where(partner => partner.Today.Leader == trip).ToList();
            events.Add(EventAt(seconds, kind, call) with
            {
                Module = parts.Count < trip.Partners.Length ? trip.Today.Modules[0].Number : null,
                Load = parts.Sum(part => part.Today.Load),
            });
        }
    }

    public void NoteAnswer(int seconds, Party party, Transfer transfer, bool accepted)
    {
        Note(seconds, accepted ? TraceEventKind.Accept : TraceEventKind.Refuse, transfer.Stop, party);
        offers.Add(new OfferAnswer(party.Number, party.Slot.Seconds, transfer.Planned.Offer, accepted)
        {
            ExtraMinutes = transfer.Planned.ExtraMinutes,
        });
    }

    public void NoteEmptyRun(EmptyRun run) => emptyRuns.Add(run);

    public void NoteMove(DriverMove move) => moves.Add(move);

    /// <summary>Gives the day's offers, and forgets the day.</summary>
    public IReadOnlyList<OfferAnswer> TakeOffers()
    {
        OfferAnswer[] taken = [.. offers];
        events.Clear();
        offers.Clear();
        emptyRuns.Clear();
        moves.Clear();
        return taken;
    }

    public DayTrace ToTrace(SimulatedDay day, DayPlan plan, int replication)
    {
        if (day.Dispatched is not null)
        {
            var made = new DispatchedTrace(day.Scenario, moves, events);
            return new DayTrace(
                day.Totals(replication),
                [.. made.Events.OrderBy(entry => entry.Seconds)],
                RiderRecords.Of(day, plan),
                offers,
                made.Buses,
                made.EmptyRuns);
        }

        var runs = day.Schedule.Slots.SelectMany(slot => slot.Buses).Select(BusesOf).ToList();
        return new DayTrace(
            day.Totals(replication),
            [.. events.OrderBy(entry => entry.Seconds)],
            RiderRecords.Of(day, plan),
            offers,
            [.. runs.Select(buses => buses[0])],
            [.. emptyRuns.OrderBy(run => run.DepartSeconds)])
        {
            Followers = [.. runs.SelectMany(buses => buses.Skip(1))],
        };
    }

    private static TraceEvent EventAt(int seconds, TraceEventKind kind, IStop call) =>
        new(seconds, kind, call.SlotSeconds, call.Bus, call.Station);

    /// <summary>The buses that made a run, in the order they left; one with no modules where none did.</summary>
    private static List<BusRun> BusesOf(Trip trip) =>
    [
        .. trip.Partners.Where(partner => partner.Today.Leader is not null)
            .OrderBy(partner => partner.First.Today.LeftSeconds)
            .GroupBy(partner => partner.Today.Leader, (_, parts) => BusOf([.. parts]))
            .DefaultIfEmpty(BusOf([trip])),
    ];

    private static BusRun BusOf(Trip[] parts) => new(
        parts[0].Slot.Seconds,
        parts[0].Bus,
        [.. parts.SelectMany(part => part.Today.Modules).Select(module => module.Number).Order()],
        parts.Sum(part => part.Today.Seats),
        [
            .. parts[0].Calls.Take(parts[0].Today.CallsReached).Select(call => new StopMade(
                call.Station,
                parts.Max(part => part.Calls[call.Index].Today.ArrivedSeconds),
                parts.Max(part => part.Calls[call.Index].Today.LeftSeconds),
                parts.Sum(part => part.Calls[call.Index].Today.Load))),
        ],
        parts[0].Today.Ending);
}
