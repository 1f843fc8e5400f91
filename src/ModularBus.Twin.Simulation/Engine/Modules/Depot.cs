using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Sends modules from trip to trip, and starts each trip once its modules are there or it can wait no longer.</summary>
internal sealed class Depot(SimulatedDay day)
{
    private readonly int repairSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.Breakdowns.RepairMinutes);
    private readonly int maxWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxModuleWaitMinutes);
    private readonly EmptyMoves moves = day.Schedule.WholeDay ? new DutyMoves(day) : new SlotMoves(day);

    /// <summary>The latest time at which a module may reach a trip.</summary>
    public int Deadline(Trip trip) => trip.First.DepartSeconds + maxWaitSeconds;

    public void StartDay()
    {
        foreach (var shift in day.Schedule.Shifts)
        {
            shift.Reset();
            SendOn(shift);
        }
    }

    public void FallDue(Trip trip)
    {
        trip.Today.Phase = TripPhase.AwaitingModules;
        if (trip.Today.ModulesAwaited == 0)
        {
            StopAwaiting(trip);
        }
        else if (!trip.CarriesOn)
        {
            // A trip on which riders may already be aboard is never given up before its module has come.
            day.Events.Add(Deadline(trip), EventKind.StopAwaitingModules, trip);
        }
    }

    public void StopAwaiting(Trip trip)
    {
        if (trip.Today.Phase == TripPhase.AwaitingModules)
        {
            day.Buses.Start(trip);
        }
    }

    /// <summary>Frees the modules of a trip that has ended at this call.</summary>
    public void Release(Call call)
    {
        var (trip, left) = (call.Trip, call.Today.LeftSeconds);
        foreach (var (module, shift) in trip.Today.Modules)
        {
            ref var state = ref shift.Today;
            day.Journal?.Note(day.Now, TraceEventKind.Release, call, module);
            trip.Slot.Tally[Measure.ServiceMinutes] +=
                (left - Math.Max(trip.First.Today.ArrivedSeconds, state.EndedSeconds)) / 60.0;
            (state.Station, state.Slot, state.EndedSeconds) = (call.Station, trip.Slot, left);
            (state.ArrivedSeconds, state.ArrivedOn) = (call.Today.ArrivedSeconds, trip);
            state.FreeSeconds = left + (trip.Today.Ending == BusEnding.BrokeDown ? repairSeconds : 0);
            state.OffCourse = trip.Today.Ending != BusEnding.Completed;
            SendOn(shift);
        }
    }

    /// <summary>
    /// Has another module work a shift from this trip on. The module that it relieves is not used again that day.
    /// </summary>
    public void Relieve(Shift shift, Trip trip, int module, int readySeconds)
    {
        shift.Today.OffCourse = true;
        Retire(shift);
        shift.Today = new ShiftState { Module = module, TripsTaken = shift.Today.TripsTaken, Slot = trip.Slot };
        Join(shift, trip, readySeconds);
    }

    /// <summary>
    /// Sends a module to the next trip of its shift that it can still reach. Those it cannot reach stop waiting for it.
    /// </summary>
    private void SendOn(Shift shift)
    {
        while (shift.Today.TripsTaken < shift.Trips.Length)
        {
            var trip = shift.Trips[shift.Today.TripsTaken++];
            if (trip.Today.Phase is TripPhase.NotDue or TripPhase.AwaitingModules)
            {
                var joined = TryToReach(shift, trip) || day.Recovery.Cover(shift, trip);
                if (--trip.Today.ModulesAwaited == 0 && trip.Today.Phase == TripPhase.AwaitingModules)
                {
                    day.Events.Add(day.Now, EventKind.StopAwaitingModules, trip);
                }

                if (joined)
                {
                    return;
                }
            }

            shift.Today.OffCourse = true;
        }

        Retire(shift);
    }

    private bool TryToReach(Shift shift, Trip trip)
    {
        if (moves.Reach(shift, trip, Deadline(trip)) is not { } ready)
        {
            return false;
        }

        Join(shift, trip, ready);
        return true;
    }

    private void Join(Shift shift, Trip trip, int readySeconds)
    {
        ref var state = ref shift.Today;
        trip.Today.Modules.Add((state.Module, shift));
        trip.Today.CoupledSeconds = Math.Max(trip.Today.CoupledSeconds, readySeconds);
        state.ErrandsDone = trip.ErrandsBefore;
        state.StartedSeconds ??= Math.Max(readySeconds, Math.Max(trip.DueSeconds, shift.Duty?.StartSeconds ?? 0));
        day.Journal?.Note(
            Math.Max(readySeconds, day.Schedule.WholeDay ? trip.DueSeconds : trip.Slot.Seconds),
            TraceEventKind.Couple,
            trip.First,
            state.Module);
    }

    private void Retire(Shift shift)
    {
        moves.GoHome(shift);
        if (shift.Today.StartedSeconds is { } started)
        {
            shift.Slot.Tally[Measure.DutyMinutes] += (shift.Today.EndedSeconds - started) / 60.0;
            shift.Slot.Tally[Measure.ModuleCost] += day.Schedule.WholeDay ? day.Scenario.Fleet.CostPerModuleDay : 0;
        }
    }
}
