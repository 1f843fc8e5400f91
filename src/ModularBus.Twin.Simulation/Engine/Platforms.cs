using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Takes riders on and off buses.</summary>
internal sealed class Platforms(SimulatedDay day)
{
    private readonly int transferSeconds = RunningTimes.WholeSeconds(day.Scenario.Transfers.MinTransferMinutes);

    public static void Await(Rider rider, Ride ride)
    {
        rider.Today.Leave = ride.Leave;
        ride.Board.Waiting.Add(rider);
    }

    /// <summary>Boards riders with planned seats, in the order they joined the queue, and then those with spare seats.</summary>
    public void Board(Call call)
    {
        call.Closed = true;
        RiderQueue onSpareSeats = default;
        foreach (var rider in call.Waiting.Drain())
        {
            if (rider.Today.OnSpareSeat)
            {
                onSpareSeats.Add(rider);
            }
            else
            {
                Board(rider, call);
            }
        }

        foreach (var rider in onSpareSeats.Drain())
        {
            Board(rider, call);
        }
    }

    public void Alight(Call call)
    {
        foreach (var rider in call.Alighting.Drain())
        {
            if (call.Station == rider.Destination)
            {
                Deliver(rider, call);
            }
            else if (rider.Booking is { Transfer: { } transfer } booking)
            {
                Change(rider, transfer, booking.Onward);
            }
            else
            {
                Strand(rider, call);
            }
        }
    }

    /// <summary>Takes a rider off the feeder. The incentive is paid now, whether or not the connection is then made.</summary>
    public void Change(Rider rider, Transfer transfer, Ride onward)
    {
        StepOff(rider, transfer.At, TraceEventKind.Alight);
        ref var state = ref rider.Today;
        state.Transfer = transfer;
        state.ReadySeconds = day.Now + transferSeconds;
        state.Paid += transfer.Planned.Offer.Incentive;
        rider.Slot.Tally[Measure.IncentiveCost] += transfer.Planned.Offer.Incentive;
        rider.Slot.Tally[Measure.ConnectionsTried]++;
        var stop = onward.Board;
        if (stop.Closed)
        {
            var came = stop.Index < stop.Trip.CallsReached - (stop.Trip.Phase == TripPhase.Ended ? 1 : 0);
            day.Recovery.Fail(rider, came ? RiderOutcome.MissedConnection : RiderOutcome.Stranded, stop);
            return;
        }

        if (state.ReadySeconds <= day.Buses.ConnectionDeadline(stop))
        {
            stop.HoldUntilSeconds = Math.Max(stop.HoldUntilSeconds, state.ReadySeconds);
        }

        Await(rider, onward);
    }

    /// <summary>
    /// Puts everyone off a bus that goes no further than this call, and tells those who wait for it further on.
    /// </summary>
    public void Abandon(Call call)
    {
        var rest = call.Trip.Calls.AsSpan(call.Index);
        foreach (var later in rest)
        {
            later.Closed = true;
        }

        foreach (var later in rest)
        {
            foreach (var rider in later.Alighting.Drain())
            {
                rider.Today.Transfer = null;
                Strand(rider, call);
            }

            foreach (var rider in later.Waiting.Drain())
            {
                day.Recovery.Fail(rider, RiderOutcome.Stranded, later);
            }
        }
    }

    private void Board(Rider rider, Call call)
    {
        ref var state = ref rider.Today;
        var (trip, tally) = (call.Trip, rider.Slot.Tally);
        if (state.ReadySeconds > day.Now)
        {
            day.Recovery.Fail(rider, state.Transfer is null ? RiderOutcome.NoShow : RiderOutcome.MissedConnection, call);
            return;
        }

        if (trip.Load == trip.Seats)
        {
            day.Recovery.Fail(rider, RiderOutcome.DeniedBoarding, call);
            return;
        }

        day.Journal?.Note(day.Now, state.Transfer is null ? TraceEventKind.Board : TraceEventKind.Transfer, call, rider);
        if (state.Transfer is { } transfer)
        {
            transfer.Tally[TransferCount.Completed]++;
            tally[Measure.Transfers]++;
            state.Transfers++;
            state.Transfer = null;
        }

        tally[state.HasRidden ? Measure.TransferWaitMinutes : Measure.StartWaitMinutes] += (day.Now - state.SinceSeconds) / 60.0;
        tally[Measure.Events]++;
        (state.HasRidden, state.BoardedAtMinutes) = (true, trip.RunMinutes);
        trip.Load++;
        state.Leave!.Alighting.Add(rider);
    }

    private void Deliver(Rider rider, Call call)
    {
        StepOff(rider, call, TraceEventKind.Deliver);
        ref var state = ref rider.Today;

        // With offers on board, the bus that brings a rider in need not be the one in the booking.
        state.DueSeconds = state.OnSpareSeat ? state.DueSeconds : call.ArriveSeconds;
        var late = Math.Max(0, day.Now - state.DueSeconds);
        rider.Slot.Tally[Measure.LateMinutes] += late / 60.0;
        day.Lateness.Add(late);
        Recovery.Settle(rider, RiderOutcome.Delivered);
    }

    private void Strand(Rider rider, Call call)
    {
        StepOff(rider, call, TraceEventKind.Alight);
        rider.Today.ReadySeconds = day.Now + transferSeconds;
        day.Recovery.Fail(rider, RiderOutcome.Stranded, call);
    }

    private void StepOff(Rider rider, Call call, TraceEventKind kind)
    {
        call.Trip.Load--;
        rider.Today.SinceSeconds = day.Now;
        rider.Slot.Tally[Measure.RidingMinutes] += call.Trip.RunMinutes - rider.Today.BoardedAtMinutes;
        rider.Slot.Tally[Measure.Events]++;
        day.Journal?.Note(day.Now, kind, call, rider);
    }
}
