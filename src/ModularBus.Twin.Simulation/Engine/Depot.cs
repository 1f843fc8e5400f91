using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Sends modules from bus to bus, and starts each bus once its modules are there or it can wait no longer.</summary>
internal sealed class Depot(SimulatedDay day)
{
    private readonly int coupleSeconds = RunningTimes.WholeSeconds(day.Scenario.Fleet.CoupleMinutes);
    private readonly int uncoupleSeconds = RunningTimes.WholeSeconds(day.Scenario.Fleet.UncoupleMinutes);
    private readonly int repairSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.Breakdowns.RepairMinutes);
    private readonly int maxWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxModuleWaitMinutes);
    private readonly int standbySeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.StandbyMinutes);
    private readonly int[] standbysCalled = new int[day.Schedule.Slots.Length];

    /// <summary>A module starts the day wherever it is first needed.</summary>
    public void StartDay()
    {
        Array.Clear(standbysCalled);
        foreach (var duty in day.Schedule.Duties)
        {
            duty.Reset();
            SendOn(duty, null, 0);
        }
    }

    public void FallDue(Trip trip)
    {
        trip.Phase = TripPhase.AwaitingModules;
        if (trip.ModulesAwaited == 0)
        {
            StopAwaiting(trip);
        }
        else
        {
            day.Events.Add(Deadline(trip), EventKind.StopAwaitingModules, trip);
        }
    }

    public void StopAwaiting(Trip trip)
    {
        if (trip.Phase == TripPhase.AwaitingModules)
        {
            day.Buses.Start(trip);
        }
    }

    /// <summary>Frees the modules of a bus whose route has ended at this call.</summary>
    public void Release(Call call)
    {
        var free = day.Now + uncoupleSeconds + (call.Trip.Ending == BusEnding.BrokeDown ? repairSeconds : 0);
        foreach (var (module, duty) in call.Trip.Modules)
        {
            day.Journal?.Note(day.Now, TraceEventKind.Release, call, module: module);
            SendOn(duty, call.Station, free);
        }
    }

    private int Deadline(Trip trip) => trip.First.DepartSeconds + maxWaitSeconds;

    /// <summary>
    /// Sends a module to the next bus of its duty that it can still reach. Those it cannot reach stop waiting for it.
    /// </summary>
    private void SendOn(Duty duty, int? station, int freeSeconds)
    {
        for (var joined = false; !joined && duty.NextTrip() is { } trip;)
        {
            if (trip.Phase is TripPhase.NotDue or TripPhase.AwaitingModules)
            {
                joined = TryToReach(duty, trip, station, freeSeconds) || TryStandby(duty, trip);
                if (--trip.ModulesAwaited == 0 && trip.Phase == TripPhase.AwaitingModules)
                {
                    day.Events.Add(day.Now, EventKind.StopAwaitingModules, trip);
                }
            }
        }
    }

    private bool TryToReach(Duty duty, Trip trip, int? station, int freeSeconds)
    {
        var start = trip.First;
        var (leave, arrive, km) = (freeSeconds, freeSeconds, 0.0);
        var from = station ?? start.Station;
        if (from != start.Station)
        {
            Road[]? path;
            while ((path = day.Roads.OpenPath(from, start.Station, leave)) is null)
            {
                if ((leave = day.Roads.NextChange(leave)) > Deadline(trip))
                {
                    return false;
                }
            }

            (km, var minutes) = day.Roads.Drive(path, leave, trip.Slot.Times);
            arrive = leave + RunningTimes.WholeSeconds(minutes);
        }

        var coupled = station is null ? 0 : arrive + coupleSeconds;
        var needed = Math.Max(coupled, start.DepartSeconds);
        var inService = duty.InServiceFrom(needed);
        if (inService > Deadline(trip))
        {
            return false;
        }

        Join(duty, trip, inService > needed ? inService : coupled);
        if (from != start.Station)
        {
            trip.Slot.Tally[Measure.EmptyKm] += km;
            var cost = EmptyRun.CostOf(day.Scenario, km);
            day.Journal?.NoteEmptyRun(
                new EmptyRun(trip.Slot.Seconds, trip.Bus.Number, duty.Module, from, start.Station, leave, arrive, km, cost));
        }

        return true;
    }

    /// <summary>The module that a standby relieves is not used again that day.</summary>
    private bool TryStandby(Duty duty, Trip trip)
    {
        var coupled = day.Now + standbySeconds;
        if (standbysCalled[duty.Fleet] == day.Scenario.Operations.StandbyModules || coupled > Deadline(trip))
        {
            return false;
        }

        duty.Module = day.Scenario.Fleet.Modules + ++standbysCalled[duty.Fleet];
        Join(duty, trip, coupled);
        return true;
    }

    private void Join(Duty duty, Trip trip, int coupledSeconds)
    {
        trip.Modules.Add((duty.Module, duty));
        trip.CoupledSeconds = Math.Max(trip.CoupledSeconds, coupledSeconds);
        day.Journal?.Note(Math.Max(coupledSeconds, trip.Slot.Seconds), TraceEventKind.Couple, trip.First, module: duty.Module);
    }
}
