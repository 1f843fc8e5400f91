using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Settles, before the first bus leaves, who travels today and when they reach their stop.</summary>
internal sealed class Bookings
{
    private readonly SimulatedDay day;
    private readonly OperationSettings operations;
    private readonly Party[] seated;
    private readonly (ScheduledSlot Slot, int Booked, int Unseated)[] slots;
    private readonly SurgingGroup[] surging;

    public Bookings(SimulatedDay day)
    {
        (this.day, operations) = (day, day.Scenario.Operations);
        var groups = day.Schedule.Groups;
        seated = [.. groups.SelectMany(group => group.Seated)];
        slots =
        [
            .. groups.GroupBy(group => group.Slot).Select(slot =>
                (slot.Key, slot.Sum(group => group.Booking.Riders), slot.Sum(group => group.RidersUnseated))),
        ];
        surging = SurgingGroup.Among(groups, day.Scenario);
    }

    /// <summary>Today's parties, but for those that booked in time and have no seat.</summary>
    public IEnumerable<Party> Parties => seated.Concat(surging.SelectMany(group => group.Today));

    public void Take()
    {
        foreach (var (slot, booked, unseated) in slots)
        {
            slot.Tally[Measure.Riders] = booked;
            slot.Tally[Measure.NotPlanned] = unseated;
        }

        foreach (var party in seated)
        {
            Confirm(party, party.Ticket!);
        }

        foreach (var party in surging.Length == 0 ? [] : DrawSurges())
        {
            BookLate(party);
        }
    }

    /// <summary>Today's late bookings, with their riders numbered after all others.</summary>
    public List<Party> DrawSurges()
    {
        var (parties, number) = (new List<Party>(), day.Schedule.BookedRiders + 1);
        foreach (var group in surging)
        {
            foreach (var party in group.Draw(day.Key(Purpose.Surge)))
            {
                (party.Number, number) = (number, number + party.Riders);
                parties.Add(party);
            }
        }

        return parties;
    }

    /// <summary>How long after the time that it was told a party reaches its stop; null where it never does.</summary>
    public int? SecondsLate(Party party)
    {
        // One draw settles both, so that a higher share of no-shows takes the same riders and more.
        var luck = Turnout(party);
        return luck < operations.NoShowShare ? null
            : 1 - luck >= operations.LateRiderShare * (1 - operations.NoShowShare) ? 0
            : (int)Math.Ceiling(
                -operations.LateRiderMinutes * Math.Log(day.Key(Purpose.Lateness).With(party.Identity).Uniform()) * 60);
    }

    public bool Cancels(Party party) => Turnout(party) < operations.NoShowShare * operations.CancelShare;

    private double Turnout(Party party) => day.Key(Purpose.Turnout).With(party.Identity).Uniform();

    private void Confirm(Party party, Ticket ticket)
    {
        ref var state = ref party.Today;
        state = default;
        (state.SinceSeconds, state.DueSeconds) = (ticket.AskedSeconds, ticket.DueSeconds);
        if (ticket.Transfer is { } transfer
            && !day.Offers.Ask(party, transfer, Math.Min(party.Slot.Seconds, ticket.BoardSeconds)))
        {
            foreach (var (passage, room) in ticket.Held)
            {
                passage.AddSpare(room);
            }

            Platforms.Settle(party, RiderOutcome.Declined);
            return;
        }

        if (SecondsLate(party) is not { } late)
        {
            state.ReadySeconds = int.MaxValue;
            day.Journal?.Note(ticket.BoardSeconds, TraceEventKind.NoShow, ticket.First.Board, party);
            Platforms.Settle(party, RiderOutcome.NoShow);
        }
        else if (late > 0)
        {
            state.ReadySeconds = ticket.BoardSeconds + late;
        }

        day.Doors.Expect(party, ticket);
    }

    private void BookLate(Party party)
    {
        var (group, tally) = (party.Group, party.Slot.Tally);
        tally[Measure.Riders] += party.Riders;
        tally[Measure.LateBookings] += party.Riders;
        party.Today = new PartyState { SinceSeconds = group.AskedSeconds, ReadySeconds = group.FromSeconds };
        if (day.SpareSeats.ForLateBooking(party) is { } passage)
        {
            party.Today.DueSeconds = passage.Leave.ArriveSeconds;
        }
        else
        {
            Platforms.Settle(party, RiderOutcome.NotPlanned);
        }
    }
}
