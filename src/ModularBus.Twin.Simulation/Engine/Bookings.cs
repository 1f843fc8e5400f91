using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Settles, before the first bus leaves, who travels today and when they reach their stop.</summary>
internal sealed class Bookings
{
    private readonly SimulatedDay day;
    private readonly OperationSettings operations;
    private readonly int maxRiderWaitSeconds;
    private readonly Rider[] seated;
    private readonly int[] unplannedBySlot;
    private readonly SurgingGroup[] surging;

    public Bookings(SimulatedDay day)
    {
        (this.day, operations) = (day, day.Scenario.Operations);
        maxRiderWaitSeconds = RunningTimes.WholeSeconds(operations.MaxRiderWaitMinutes);
        var groups = day.Schedule.Slots.SelectMany(slot => slot.Groups).ToList();
        seated = [.. groups.SelectMany(group => group.Seated)];
        unplannedBySlot = [.. day.Schedule.Slots.Select(slot => slot.Groups.Sum(group => group.Booked - group.Seated.Count))];
        surging = SurgingGroup.Among(groups, day.Scenario);
    }

    /// <summary>Today's riders, but for those who booked in time and have no seat.</summary>
    public IEnumerable<Rider> Riders => seated.Concat(surging.SelectMany(group => group.Today));

    public void Take()
    {
        for (var index = 0; index < unplannedBySlot.Length; index++)
        {
            var slot = day.Schedule.Slots[index];
            slot.Tally[Measure.Riders] = slot.Booked;
            slot.Tally[Measure.NotPlanned] = unplannedBySlot[index];
        }

        foreach (var rider in seated)
        {
            Confirm(rider, rider.Booking!);
        }

        var number = day.Schedule.BookedRiders;
        foreach (var group in surging)
        {
            foreach (var rider in group.Draw(day.Key(Purpose.Surge)))
            {
                rider.Number = ++number;
                BookLate(rider);
            }
        }
    }

    private void Confirm(Rider rider, Booking booking)
    {
        var slot = rider.Slot;
        rider.Today = new RiderState { SinceSeconds = slot.Seconds, DueSeconds = booking.DueSeconds };
        if (booking.Transfer is { } transfer && !day.Offers.Ask(rider, transfer, slot.Seconds))
        {
            booking.First.AddSpareSeats(1);
            booking.Onward.AddSpareSeats(1);
            Recovery.Settle(rider, RiderOutcome.Declined);
            return;
        }

        // One draw settles both, so that a higher share of no-shows takes the same riders and more.
        var stop = booking.First.Board;
        var luck = day.Key(Purpose.Turnout).With(rider.Identity).Uniform();
        if (luck < operations.NoShowShare)
        {
            AwaitAbsentRider(stop, int.MaxValue);
            day.Journal?.Note(stop.DepartSeconds, TraceEventKind.NoShow, stop, rider);
            Recovery.Settle(rider, RiderOutcome.NoShow);
            return;
        }

        if (1 - luck < operations.LateRiderShare * (1 - operations.NoShowShare))
        {
            var minutes = -operations.LateRiderMinutes * Math.Log(day.Key(Purpose.Lateness).With(rider.Identity).Uniform());
            rider.Today.ReadySeconds = stop.DepartSeconds + (int)Math.Ceiling(minutes * 60);
            AwaitAbsentRider(stop, rider.Today.ReadySeconds);
        }

        Platforms.Await(rider, booking.First);
    }

    // A driver cannot tell a late rider from a no-show.
    private void AwaitAbsentRider(Call stop, int comesSeconds) =>
        stop.HoldUntilSeconds = Math.Max(stop.HoldUntilSeconds, Math.Min(comesSeconds, stop.DepartSeconds + maxRiderWaitSeconds));

    private void BookLate(Rider rider)
    {
        var slot = rider.Slot;
        slot.Tally[Measure.Riders]++;
        slot.Tally[Measure.LateBookings]++;
        rider.Today = new RiderState { SinceSeconds = slot.Seconds, ReadySeconds = slot.Seconds };
        if (day.Recovery.SeatLateBooking(rider) is { } ride)
        {
            rider.Today.DueSeconds = ride.Leave.ArriveSeconds;
        }
        else
        {
            Recovery.Settle(rider, RiderOutcome.NotPlanned);
        }
    }
}
