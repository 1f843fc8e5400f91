using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Moves buses along their routes: arriving, holding, leaving, detouring and ending.</summary>
internal sealed class Buses(SimulatedDay day)
{
    private readonly OperationSettings operations = day.Scenario.Operations;
    private readonly double[] costPerKm = [.. day.Scenario.Fleet.CostPerKm];
    private readonly int maxConnectionWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxConnectionWaitMinutes);
    private readonly int maxClosureWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxClosureWaitMinutes);

    /// <summary>The latest time to which a bus waits for its feeders.</summary>
    public int ConnectionDeadline(Call call) => call.DepartSeconds + maxConnectionWaitSeconds;

    /// <summary>Opens a bus for boarding with the modules that it has, or cancels it if it has none.</summary>
    public void Start(Trip trip)
    {
        if (trip.Modules.Count == 0)
        {
            trip.Slot.Tally[Measure.CancelledBuses]++;
            day.Journal?.Note(day.Now, TraceEventKind.Cancel, trip.First);
            End(trip.First, BusEnding.Cancelled);
            return;
        }

        trip.Seats = trip.Modules.Count * day.Scenario.Fleet.SeatsPerModule;
        if (trip.Modules.Count < trip.Bus.Modules)
        {
            new Ride(trip.First, trip.Calls[^1])
                .AddSpareSeats(trip.Seats - (trip.Bus.Modules * day.Scenario.Fleet.SeatsPerModule));
        }

        trip.CallsReached = 1;
        trip.First.ArrivedSeconds = Math.Max(trip.CoupledSeconds, trip.First.DepartSeconds);
        Stand(trip.First, trip.CoupledSeconds, 0);
    }

    public void Arrive(Trip trip)
    {
        var call = trip.Calls[trip.CallsReached++];
        call.ArrivedSeconds = day.Now;
        day.Journal?.Note(day.Now, TraceEventKind.Arrive, call);
        var load = trip.Load;
        day.Offers.MakeOnBoard(call);
        day.Platforms.Alight(call);
        StopFeeding(call);
        if (call.Link is null)
        {
            trip.Tally[BusCount.EndDelayMinutes] = Math.Max(0, day.Now - call.ArriveSeconds) / 60.0;
        }

        if (call == trip.BreaksBefore || call.Link is null)
        {
            End(call, call == trip.BreaksBefore ? BusEnding.BrokeDown : BusEnding.Completed);
        }
        else
        {
            Stand(call, day.Now + operations.DwellSecondsPerStop, load - trip.Load);
        }
    }

    public void TryToLeave(Trip trip)
    {
        if (trip.Phase != TripPhase.Standing || trip.LeaveSeconds != day.Now)
        {
            return;
        }

        var call = trip.At;
        var until = Math.Max(call.HoldUntilSeconds, call.FeedersAwaited > 0 ? ConnectionDeadline(call) : 0);
        if (until > day.Now)
        {
            Hold(call, until);
        }
        else if (call.Road!.OpenFrom(day.Now) is var opens && opens > day.Now)
        {
            MeetClosure(call, opens);
        }
        else
        {
            Leave(call, day.Roads.Drive([call.Road], day.Now, trip.Slot.Times));
        }
    }

    private void Stand(Call call, int fromSeconds, int alighted)
    {
        var ready = fromSeconds + (int)Math.Min(
            Math.Ceiling(operations.DwellSecondsPerRider * (alighted + call.Waiting.Count)), EventQueue.HorizonSeconds);
        ready = Math.Min(Math.Max(ready, call.DepartSeconds), EventQueue.HorizonSeconds);
        call.Trip.Phase = TripPhase.Standing;
        call.Trip.ReadySeconds = call.Trip.LeaveSeconds = day.Events.Add(ready, EventKind.TryToLeave, call.Trip);
    }

    private void Hold(Call call, int untilSeconds)
    {
        day.Journal?.Note(day.Now, TraceEventKind.Hold, call);
        call.Trip.LeaveSeconds = day.Events.Add(untilSeconds, EventKind.TryToLeave, call.Trip);
    }

    /// <summary>
    /// Takes whichever of detour and waiting reaches the next stop first, or ends the route where neither is possible.
    /// </summary>
    private void MeetClosure(Call call, int opensSeconds)
    {
        var (trip, link) = (call.Trip, call.Link!);
        var mayWait = opensSeconds - day.Now <= maxClosureWaitSeconds && opensSeconds <= EventQueue.HorizonSeconds;
        if (day.Roads.OpenPath(link.From, link.To, day.Now) is { } path
            && day.Roads.Drive(path, day.Now, trip.Slot.Times) is var detour
            && (!mayWait || detour.Minutes < ((opensSeconds - day.Now) / 60.0) + trip.Slot.Times.Minutes(link)))
        {
            trip.Slot.Tally[Measure.Detours]++;
            day.Journal?.Note(day.Now, TraceEventKind.Detour, call);
            Leave(call, detour);
        }
        else if (mayWait)
        {
            Hold(call, opensSeconds);
        }
        else
        {
            day.Journal?.Note(day.Now, TraceEventKind.Blocked, call);
            End(call, BusEnding.Blocked);
        }
    }

    private void Leave(Call call, (double Km, double Minutes) drive)
    {
        var trip = call.Trip;
        day.Platforms.Board(call);
        (call.LeftSeconds, call.Load, trip.Phase) = (day.Now, trip.Load, TripPhase.Running);
        day.Journal?.Note(day.Now, TraceEventKind.Depart, call);
        if (call.Index == 0)
        {
            trip.Tally[BusCount.StartDelayMinutes] = (day.Now - call.DepartSeconds) / 60.0;
        }

        if (trip.BreaksBefore?.Index == call.Index + 1)
        {
            drive.Minutes += operations.Breakdowns.DelayMinutes;
            trip.Slot.Tally[Measure.Breakdowns]++;
            day.Journal?.Note(day.Now, TraceEventKind.Breakdown, call);
        }

        trip.RunMinutes += drive.Minutes;
        trip.Slot.Tally[Measure.Km] += drive.Km;
        trip.Slot.Tally[Measure.RunningCost] += drive.Km * costPerKm[trip.Modules.Count - 1];
        day.Events.Add(day.Now + RunningTimes.WholeSeconds(drive.Minutes), EventKind.Arrive, trip);
    }

    private void End(Call call, BusEnding ending)
    {
        var trip = call.Trip;
        (trip.Phase, trip.Ending, call.LeftSeconds) = (TripPhase.Ended, ending, day.Now);
        if (call.Link is not null)
        {
            trip.Tally[BusCount.Unfinished] = 1;
            day.Platforms.Abandon(call);
            foreach (var unreached in trip.Calls.AsSpan(call.Index + 1))
            {
                StopFeeding(unreached);
            }
        }

        day.Depot.Release(call);
    }

    /// <summary>Tells the buses that wait for this call that it has brought all the riders it will.</summary>
    private void StopFeeding(Call call)
    {
        foreach (var onward in call.Feeds)
        {
            var trip = onward.Trip;
            if (--onward.FeedersAwaited == 0 && trip.Phase == TripPhase.Standing && trip.At == onward
                && trip.ReadySeconds <= day.Now)
            {
                trip.LeaveSeconds = day.Events.Add(day.Now, EventKind.TryToLeave, trip);
            }
        }
    }
}
