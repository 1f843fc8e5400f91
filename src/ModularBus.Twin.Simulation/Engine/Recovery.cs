using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>
/// Finds spare seats for riders whom the plan has failed or did not foresee, and settles every rider's outcome.
/// </summary>
internal sealed class Recovery
{
    // A bus that is later than this is not looked for.
    private const int LookBackSeconds = 3600;

    private readonly SimulatedDay day;
    private readonly int maxWaitSeconds;

    // For each station, the calls that leave it in order of timetable, and their times.
    private readonly Call[][] departures;
    private readonly int[][] departureSeconds;

    public Recovery(SimulatedDay day)
    {
        this.day = day;
        maxWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxRebookWaitMinutes);
        var byStation = day.Schedule.Trips.SelectMany(trip => trip.Calls[..^1]).OrderBy(call => call.DepartSeconds)
            .ToLookup(call => call.Station);
        departures = [.. day.Scenario.Network.Stations.Select((_, station) => byStation[station].ToArray())];
        departureSeconds = [.. departures.Select(calls => calls.Select(call => call.DepartSeconds).ToArray())];
    }

    public static void Settle(Rider rider, RiderOutcome outcome)
    {
        rider.Today.Outcome = outcome;

        // The measures from Served on list the outcomes in their order.
        rider.Slot.Tally[Measure.Served + (int)outcome]++;
    }

    /// <summary>Counts what went wrong for a rider at a call, and then rebooks the rider or makes that the outcome.</summary>
    public void Fail(Rider rider, RiderOutcome failure, Call call)
    {
        ref var state = ref rider.Today;
        var (tally, transfer, culprit) = (rider.Slot.Tally, state.Transfer, call.Trip);
        if (failure == RiderOutcome.MissedConnection)
        {
            tally[Measure.ConnectionsMissed]++;
            transfer!.Tally[TransferCount.Missed]++;
            culprit = transfer.At.Trip;
        }
        else if (failure == RiderOutcome.DeniedBoarding)
        {
            tally[Measure.BoardingsDenied]++;
            culprit.Tally[BusCount.Denied]++;
        }

        day.Journal?.Note(day.Now, KindOf(failure), call, rider);
        var blame = failure == RiderOutcome.NoShow ? 0 : 1;
        culprit.Tally[BusCount.Failed] += blame;
        state.Transfer = null;
        var from = Math.Max(day.Now, state.ReadySeconds);
        if (maxWaitSeconds > 0 && Seat(rider, call.Station, day.Now - LookBackSeconds, from + maxWaitSeconds, null) is { } ride)
        {
            state.Rebooked = true;
            tally[Measure.Rebooked]++;
            day.Journal?.Note(day.Now, TraceEventKind.Rebook, ride.Board, rider);
            return;
        }

        culprit.Tally[BusCount.Lost] += blame;
        if (transfer is not null)
        {
            transfer.Tally[TransferCount.Lost]++;
        }

        Settle(rider, failure);
    }

    /// <summary>A late booking takes a spare seat in its own slot, or on another bus within the wait for rebooking.</summary>
    public Ride? SeatLateBooking(Rider rider)
    {
        var slot = rider.Slot;
        return Seat(rider, rider.Group.Origin, slot.Seconds, slot.Seconds + maxWaitSeconds, slot);
    }

    private static TraceEventKind KindOf(RiderOutcome failure) => failure switch
    {
        RiderOutcome.NoShow => TraceEventKind.NoShow,
        RiderOutcome.DeniedBoarding => TraceEventKind.DeniedBoarding,
        RiderOutcome.MissedConnection => TraceEventKind.MissedConnection,
        _ => TraceEventKind.Stranded,
    };

    /// <summary>
    /// Takes a seat on the first bus that leaves a station between two times, or in a slot, and needs no change.
    /// </summary>
    private Ride? Seat(Rider rider, int station, int earliestSeconds, int latestSeconds, ScheduledSlot? ownSlot)
    {
        var calls = departures[station];
        var index = departureSeconds[station].AsSpan().BinarySearch(earliestSeconds);
        for (index = index < 0 ? ~index : index; index > 0 && calls[index - 1].DepartSeconds == earliestSeconds;)
        {
            index--;
        }

        var lastSeconds = Math.Max(latestSeconds, ownSlot?.LastDepartSeconds ?? 0);
        for (; index < calls.Length && calls[index].DepartSeconds <= lastSeconds; index++)
        {
            var call = calls[index];
            if (!call.Closed
                && (call.DepartSeconds <= latestSeconds || call.Trip.Slot == ownSlot)
                && rider.Today.ReadySeconds <= Math.Max(day.Now, call.DepartSeconds)
                && new Ride(call, call.Towards(rider.Destination)) is var ride
                && ride.Leave.Station == rider.Destination
                && ride.HasSpareSeat())
            {
                ride.AddSpareSeats(-1);
                rider.Today.OnSpareSeat = true;
                Platforms.Await(rider, ride);
                return ride;
            }
        }

        return null;
    }
}
