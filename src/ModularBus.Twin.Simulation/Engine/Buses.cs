using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Moves buses along their routes: arriving, holding, leaving, detouring and ending.</summary>
internal sealed class Buses(SimulatedDay day)
{
    private readonly double[] costPerKm = [.. day.Scenario.Fleet.CostPerKm];
    private readonly int seatsPerModule = day.Scenario.Fleet.SeatsPerModule;
    private readonly int maxClosureWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxClosureWaitMinutes);
    private readonly RoadMap roads = day.Schedule.Roads;
    private readonly Couplings? couplings = day.Schedule.WholeDay ? new Couplings(day) : null;

    /// <summary>Opens a trip for boarding with the modules that it has, or cancels it if it has none.</summary>
    public void Start(Trip trip)
    {
        ref var state = ref trip.Today;
        if (state.Modules.Count == 0)
        {
            Cancel(trip);
            return;
        }

        state.Seats = state.Modules.Count * seatsPerModule;
        if (state.Modules.Count < trip.PlannedModules)
        {
            new Passage(trip.First, trip.Calls[^1]).AddSpare(new Room(state.Seats - (trip.PlannedModules * seatsPerModule)));
        }

        state.CallsReached = 1;
        trip.First.Today.ArrivedSeconds = Math.Max(state.CoupledSeconds, trip.DueSeconds);
        day.Doors.Open(trip.First);
    }

    public void Arrive(Trip trip)
    {
        var call = trip.Calls[trip.Today.CallsReached++];
        call.Today.ArrivedSeconds = day.Now;
        day.Journal?.NoteBus(day.Now, TraceEventKind.Arrive, call);
        if (call.IsLast)
        {
            trip.Tally[BusCount.EndDelayMinutes] = Math.Max(0, day.Now - call.ArriveSeconds) / 60.0;
        }

        day.Doors.Open(call);
    }

    /// <summary>Lets a trip leave the call at which it stands from this time on, though never before its timetable.</summary>
    public void Stand(Call call, int readySeconds)
    {
        ref var state = ref call.Trip.Today;
        state.Phase = TripPhase.Standing;
        state.ReadySeconds = state.WakeSeconds =
            day.Events.Add(Math.Max(readySeconds, call.DepartSeconds), EventKind.TryToLeave, call.Trip);
    }

    /// <summary>Has a bus that is only held look again whether it may leave.</summary>
    public void StopHolding(Trip trip)
    {
        if (trip.Today.Phase == TripPhase.Standing && trip.Today.ReadySeconds <= day.Now)
        {
            trip.Today.WakeSeconds = day.Events.Add(day.Now, EventKind.TryToLeave, trip);
        }
    }

    public void TryToLeave(Trip trip)
    {
        if (trip.Today.Phase != TripPhase.Standing || trip.Today.WakeSeconds != day.Now)
        {
            return;
        }

        var (call, until) = (trip.At, 0);
        var bus = couplings is null ? new ReadOnlySpan<Trip>(in trip) : couplings.Gather(trip, out until);
        if (bus.IsEmpty)
        {
            return;
        }

        foreach (var part in bus)
        {
            until = Math.Max(until, day.Doors.HeldUntil(part.At));
        }

        if (until > day.Now)
        {
            Hold(call, until);
        }
        else if (roads.OpenFrom(call.Path, day.Now) is var opens && opens > day.Now)
        {
            MeetClosure(bus, call, opens);
        }
        else
        {
            Leave(bus, call, day.Traffic.Drive(call.Path, day.Now, trip.Slot));
        }
    }

    public void End(Call call, BusEnding ending)
    {
        var trip = call.Trip;
        (trip.Today.Phase, trip.Today.Ending) = (TripPhase.Ended, ending);
        if (ending != BusEnding.Completed)
        {
            trip.Tally[BusCount.Unfinished] = call.IsLast ? trip.Tally[BusCount.Unfinished] : 1;
            day.Doors.Abandon(call);
        }

        call.Today.LeftSeconds = day.Doors.DoneSeconds(call);
        day.Depot.Release(call);
    }

    private void Cancel(Trip trip)
    {
        trip.Today.Ending = BusEnding.Cancelled;
        if (Array.TrueForAll(trip.Partners, partner => partner.Today.Ending == BusEnding.Cancelled))
        {
            trip.Slot.Tally[Measure.CancelledBuses]++;
            day.Journal?.Note(day.Now, TraceEventKind.Cancel, trip.First);
        }

        End(trip.First, BusEnding.Cancelled);
        foreach (var partner in trip.Partners)
        {
            StopHolding(partner);
        }
    }

    private void Hold(Call call, int untilSeconds)
    {
        day.Journal?.Note(day.Now, TraceEventKind.Hold, call);
        call.Trip.Today.WakeSeconds = day.Events.Add(untilSeconds, EventKind.TryToLeave, call.Trip);
    }

    /// <summary>
    /// Takes whichever of detour and waiting reaches the next stop first, or ends the route where neither is possible.
    /// </summary>
    private void MeetClosure(ReadOnlySpan<Trip> bus, Call call, int opensSeconds)
    {
        var slot = call.Trip.Slot;
        var mayWait = opensSeconds - day.Now <= maxClosureWaitSeconds && opensSeconds <= EventQueue.HorizonSeconds;
        if (roads.OpenPath(call.Station, call.Trip.Calls[call.Index + 1].Station, day.Now) is { } path
            && day.Traffic.Drive(path, day.Now, slot) is var detour
            && (!mayWait
                || detour.Minutes < ((opensSeconds - day.Now) / 60.0) + day.Traffic.Timetabled(call.Path, opensSeconds, slot)))
        {
            slot.Tally[Measure.Detours]++;
            day.Journal?.Note(day.Now, TraceEventKind.Detour, call);
            Leave(bus, call, detour);
        }
        else if (mayWait)
        {
            Hold(call, opensSeconds);
        }
        else
        {
            day.Journal?.Note(day.Now, TraceEventKind.Blocked, call);
            Couplings.Join(bus);
            foreach (var part in bus)
            {
                End(part.At, BusEnding.Blocked);
            }
        }
    }

    /// <param name="bus">The trips that leave as one.</param>
    private void Leave(ReadOnlySpan<Trip> bus, Call call, (double Km, double Minutes) drive)
    {
        var (tally, next) = (call.Trip.Slot.Tally, call.Index + 1);
        if (call.Index == 0)
        {
            Couplings.Join(bus);
            call.Trip.Tally[BusCount.StartDelayMinutes] = (day.Now - call.DepartSeconds) / 60.0;
        }

        var (load, breaks) = (0, false);
        foreach (var part in bus)
        {
            var at = part.At;
            day.Doors.Close(at);
            (at.Today.LeftSeconds, at.Today.Load, part.Today.Phase) = (day.Now, part.Today.Load, TripPhase.Running);
            (load, breaks) = (load + part.Today.Load, breaks || part.Today.BreaksBefore == next);
        }

        day.Journal?.NoteBus(day.Now, TraceEventKind.Depart, bus[0].At);
        if (breaks)
        {
            drive.Minutes += day.Scenario.Operations.Breakdowns.DelayMinutes;
            tally[Measure.Breakdowns]++;
            day.Journal?.Note(day.Now, TraceEventKind.Breakdown, call);
        }

        var modules = call.Trip.Today.BusModules;
        tally[Measure.Km] += drive.Km;
        tally[Measure.RunningCost] += drive.Km * costPerKm[modules - 1];
        tally[Measure.RiderKm] += drive.Km * load;
        tally[Measure.SeatKm] += drive.Km * modules * seatsPerModule;
        foreach (var part in bus)
        {
            part.Today.RunMinutes += drive.Minutes;
            part.Today.BreaksBefore = breaks ? next : part.Today.BreaksBefore;
            day.Events.Add(day.Now + RunningTimes.WholeSeconds(drive.Minutes), EventKind.Arrive, part);
        }
    }
}
