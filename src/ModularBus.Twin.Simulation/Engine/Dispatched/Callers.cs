using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>The parties of a dispatched day: when they book, answer and cancel, and what becomes of them.</summary>
internal sealed class Callers(SimulatedDay day, DispatchedDay live)
{
    // A surge on a day that has no other bookings to go by gives this much notice.
    private const int SurgeNoticeSeconds = 1800;
    private const int CancelsWithinSeconds = 3600;

    private readonly Party[] booked =
    [
        .. day.Schedule.Groups.Select(group =>
            group.Seated.FirstOrDefault() ?? new Party(group, null, group.Identity(0)) { Number = group.FirstNumber }),
    ];

    // Where bookings come during the day, each day has a timetable of its own, and only the promise says when a party is due.
    private readonly bool followsPlan = day.Scenario.LiveBookings().Length == 0;
    private readonly Tally<TransferCount> unplanned = new Ledger(0, 0, 1).Open<TransferCount>();
    private readonly List<Party?> byNumber = [];
    private readonly Dictionary<int, Transfer> transfers = [];

    public IEnumerable<Party> Parties => byNumber.OfType<Party>();

    public Party this[int number] => byNumber[number]!;

    public void StartDay()
    {
        byNumber.Clear();
        transfers.Clear();

        // A day that is taken up midway has a booking for each reservation, and else a place among them for each booking.
        var (reservations, next) = (live.Dispatcher.Reservations, 0);
        byNumber.AddRange(live.Now == 0 ? booked : reservations.Select(made => made is null ? null : booked[next++]));
        byNumber.AddRange(day.Bookings.DrawSurges());
        foreach (var (number, party) in byNumber.Index().Where(each => each.Item is not null))
        {
            var group = party!.Group;
            party.Slot.Tally[Measure.Riders] += party.Riders;
            party.Slot.Tally[Measure.LateBookings] += party.BookedLate ? party.Riders : 0;
            party.Today = new PartyState
            {
                SinceSeconds = group.AskedSeconds,
                DueSeconds = (followsPlan ? party.Ticket?.DueSeconds : null) ?? group.Promise!.Value.ArriveBy,
            };
            if (reservations.ElementAtOrDefault(number) is not null)
            {
                Hear(number);
                continue;
            }

            live.At(group.Booking.BookedSeconds ?? Math.Max(0, group.FromSeconds - SurgeNoticeSeconds), () =>
            {
                live.Dispatcher.Book(number, group.Booking);
                Hear(number);
            });
        }
    }

    /// <summary>When a party that a module is sent for is at its first stop; null if it never comes.</summary>
    public int? Comes(Party party, int toldSeconds) => party.Today.Outcome is not null ? null
        : (party.BookedLate ? 0 : day.Bookings.SecondsLate(party)) is not { } late ? null
        : late == 0 ? party.Group.FromSeconds : toldSeconds + late;

    public void Board(Party party, IStop stop, int seconds)
    {
        if (party.Today is { Rides: > 0, Transfer: null })
        {
            party.Today.Rebooked = true;
            party.Slot.Tally[Measure.Rebooked] += party.Riders;
        }
        else if (followsPlan && party is { Today.Rides: 0, Ticket: { First.Board: { Index: 0 } call } ticket })
        {
            NoteDelay(call, BusCount.StartDelayMinutes, seconds - ticket.BoardSeconds);
        }

        day.Platforms.Board(party, stop, seconds);
    }

    /// <summary>Lets a party off wherever its module is: at its destination, at its change, or short of both.</summary>
    public void Alight(int number, IStop stop, int seconds, int endSeconds)
    {
        var party = this[number];
        party.Today.ReadySeconds = endSeconds;
        if (stop.Station == party.Destination)
        {
            day.Platforms.Deliver(party, stop, seconds);
            if (followsPlan && party.Ticket is { } ticket && ticket.Turns[^1].Doors[0].Call is { IsLast: true } call)
            {
                NoteDelay(call, BusCount.EndDelayMinutes, seconds - ticket.DueSeconds);
            }
        }
        else if (party.Today.Rides == 1 && live.Dispatcher.Reservations[number]!.Change is { } change && change.Station == stop.Station)
        {
            day.Platforms.Change(party, TransferOf(number, change), stop, seconds);
        }
        else
        {
            day.Platforms.PutOff(party, stop, seconds);
            day.Journal?.Note(seconds, TraceEventKind.Stranded, stop, party);
            Blame(party, BusCount.Failed);
        }
    }

    /// <summary>A module leaves without a party that never came, or came too late.</summary>
    public void LeaveBehind(int number, IStop stop)
    {
        day.Journal?.Note(live.Now, TraceEventKind.NoShow, stop, this[number]);
        Cancel(number);
    }

    /// <summary>A module leaves without a party that is still on its first ride. One that was to be rescued misses no connection.</summary>
    public void Miss(int number, IStop stop)
    {
        ref var state = ref this[number].Today;
        if (!state.LostTurn && live.Dispatcher.Reservations[number]!.Change is { } change)
        {
            state.LostTurn = true;
            this[number].Slot.Tally[Measure.ConnectionsMissed] += this[number].Riders;
            TransferOf(number, change).Tally[TransferCount.Missed] += this[number].Riders;
            day.Journal?.Note(live.Now, TraceEventKind.MissedConnection, stop, this[number]);
        }
    }

    public UnplannedReason? ReasonFor(Party party) => live.Dispatcher.Reservations[byNumber.IndexOf(party)]!.Reason;

    public void EndDay()
    {
        foreach (var party in Parties.Where(party => party.Today.Outcome is null))
        {
            var never = party.Today.Rides == 0 && Comes(party, 0) is null;
            Platforms.Settle(party, never ? RiderOutcome.NoShow : party.Today.LostTurn ? RiderOutcome.MissedConnection : RiderOutcome.Stranded);
            if (!never)
            {
                Blame(party, BusCount.Lost);
            }

            if (party.Today.Transfer is { } transfer)
            {
                transfer.Tally[TransferCount.Lost] += party.Riders;
            }
        }
    }

    private static void NoteDelay(Call call, BusCount count, int seconds) =>
        call.Trip.Tally[count] = Math.Max(call.Trip.Tally[count], seconds / 60.0);

    /// <summary>Counts a party's trouble against the bus that the plan gave it.</summary>
    private void Blame(Party party, BusCount count)
    {
        if (followsPlan && party.Ticket is { } ticket)
        {
            ticket.First.Board.Trip.Tally[count] += party.Riders;
        }
    }

    /// <summary>A party hears the answer to its booking, and gives its own to an offer.</summary>
    private void Hear(int number)
    {
        var (party, dispatcher) = (this[number], live.Dispatcher);
        if (dispatcher.Reservations[number] is { Standing: Standing.Offered, Change: { } change })
        {
            dispatcher.Reply(number, day.Offers.Ask(party, TransferOf(number, change), live.Now));
        }

        switch (dispatcher.Reservations[number]!.Standing)
        {
            case Standing.Refused:
                Platforms.Settle(party, RiderOutcome.NotPlanned);
                break;
            case Standing.Declined:
                Platforms.Settle(party, RiderOutcome.Declined);
                break;
            case Standing.Cancelled:
                Platforms.Settle(party, RiderOutcome.NoShow);
                break;
            case Standing.Promised when !party.BookedLate && day.Bookings.Cancels(party):
                var notice = CancelsWithinSeconds * day.Key(Purpose.Lateness).With(party.Identity).Uniform();
                live.At(Math.Max(live.Now, party.Group.FromSeconds - 1 - (int)notice), () => Cancel(number));
                break;
        }
    }

    private void Cancel(int number)
    {
        if (this[number].Today is { Outcome: null, Rides: 0 })
        {
            Platforms.Settle(this[number], RiderOutcome.NoShow);
            live.Dispatcher.Cancel(number);
        }
    }

    /// <summary>The plan's own transfer where the offer is that one, so that it counts towards it.</summary>
    private Transfer TransferOf(int number, Change change)
    {
        var party = this[number];
        var (booking, offer) = (party.Group.Booking, new Offer(0, change.Station, change.Incentive));
        if (party.Ticket?.Transfer is { } planned && planned.Planned.Offer with { Bus = 0 } == offer)
        {
            return planned;
        }

        if (!transfers.TryGetValue(number, out var transfer))
        {
            var made = new PlannedTransfer(booking.Origin, booking.Destination, offer, booking.Riders, booking.Riders, 0, 0)
            {
                ExtraMinutes = change.ExtraMinutes,
            };
            transfers[number] = transfer = new Transfer(made, party.Group, new Driver(0, change.Station, party.Slot), unplanned);
        }

        return transfer;
    }
}
