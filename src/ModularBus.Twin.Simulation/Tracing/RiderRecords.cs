using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Reads every rider's record out of a day that has just been run.</summary>
internal static class RiderRecords
{
    public static IReadOnlyList<RiderRecord> Of(SimulatedDay day, DayPlan plan)
    {
        if (day.Dispatched?.Callers is { } callers)
        {
            return
            [
                .. from party in callers.Parties
                   let record = RecordOf(party)
                   let reason = record is { Outcome: RiderOutcome.NotPlanned, BookedLate: false } ? callers.ReasonFor(party) : null
                   from number in Enumerable.Range(party.Number, party.Riders)
                   select record with { Rider = number, Reason = reason },
            ];
        }

        var reasonFor = Reasons(day.Schedule.Plan, plan);
        var unseated =
            from booked in day.Schedule.Groups
            where booked.RidersUnseated > 0
            let record = RecordOf(booked, RiderOutcome.NotPlanned) with { Reason = reasonFor(booked) }
            from number in Enumerable.Range(
                booked.FirstNumber + booked.Booking.Riders - booked.RidersUnseated, booked.RidersUnseated)
            select record with { Rider = number };
        var others =
            from party in day.Bookings.Parties
            let record = RecordOf(party)
            from number in Enumerable.Range(party.Number, party.Riders)
            select record with { Rider = number };
        return [.. unseated.Concat(others).OrderBy(rider => rider.Rider)];
    }

    private static Func<Group, UnplannedReason> Reasons(GeneralPlan general, DayPlan plan)
    {
        if (general.Horizon == Horizon.Day)
        {
            var refused = RefusedBooking.In(general).ToDictionary(booking => booking.Booking, booking => booking.Reason);
            return group => refused[group.Position];
        }

        var unplanned = plan.Slots
            .SelectMany(slot => UnplannedRiders.In(general.Scenario, slot), (slot, left) => (slot.SlotSeconds, Left: left))
            .ToDictionary(each => (each.SlotSeconds, each.Left.Origin, each.Left.Destination), each => each.Left.Reason);
        return group => unplanned[(group.Slot.Seconds, group.Booking.Origin, group.Booking.Destination)];
    }

    private static RiderRecord RecordOf(Group group, RiderOutcome outcome) =>
        new(0, group.Slot.Seconds, group.Booking.Origin, group.Booking.Destination, outcome)
        {
            Booking = group.Promise is null ? null : group.Position,
        };

    private static RiderRecord RecordOf(Party party)
    {
        var state = party.Today;
        var outcome =
            state.Outcome ?? throw new InvalidOperationException($"Rider {party.Number} ended the day with no outcome.");
        var (record, delivered) = (RecordOf(party.Group, outcome), outcome == RiderOutcome.Delivered);
        return record with
        {
            BookedLate = party.BookedLate,
            Rebooked = state.Rebooked,
            Transfers = state.Transfers,
            Paid = state.Paid,
            ArriveSeconds = delivered ? state.SinceSeconds : null,
            LateSeconds = delivered ? Math.Max(0, state.SinceSeconds - state.DueSeconds) : null,
            Booking = party.BookedLate ? null : record.Booking,
            BoardSeconds = state.Rides > 0 ? state.BoardSeconds : null,
            PromiseKept = state.PromiseKept,
        };
    }
}
