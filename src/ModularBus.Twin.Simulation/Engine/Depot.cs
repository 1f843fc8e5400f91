using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Sends modules from bus to bus, and starts each bus once its modules are there or it can wait no longer.</summary>
internal sealed class Depot(SimulatedDay day)
{
    private readonly int coupleSeconds = RunningTimes.WholeSeconds(day.Scenario.Fleet.CoupleMinutes);
    private readonly int uncoupleSeconds = RunningTimes.WholeSeconds(day.Scenario.Fleet.UncoupleMinutes);
    private readonly int repairSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.Breakdowns.RepairMinutes);
    private readonly int maxWaitSeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxModuleWaitMinutes);

    /// <summary>A module starts the day wherever it is first needed.</summary>
    public void StartDay()
    {
        foreach (var module in day.Schedule.Modules)
        {
            module.Next = 0;
            SendOn(module, null, 0);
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
        foreach (var module in call.Trip.Modules)
        {
            day.Journal?.Note(day.Now, TraceEventKind.Release, call, module: module.Number);
            SendOn(module, call.Station, free);
        }
    }

    private int Deadline(Trip trip) => trip.First.DepartSeconds + maxWaitSeconds;

    /// <summary>Sends a module to the next bus of its duty that it can still reach. Those it cannot reach stop waiting for it.</summary>
    private void SendOn(Module module, int? station, int freeSeconds)
    {
        for (var joined = false; !joined && module.Next < module.Duty.Length;)
        {
            var trip = module.Duty[module.Next++];
            if (trip.Phase is TripPhase.NotDue or TripPhase.AwaitingModules)
            {
                joined = TryToJoin(module, trip, station, freeSeconds);
                if (--trip.ModulesAwaited == 0 && trip.Phase == TripPhase.AwaitingModules)
                {
                    day.Events.Add(day.Now, EventKind.StopAwaitingModules, trip);
                }
            }
        }
    }

    private bool TryToJoin(Module module, Trip trip, int? station, int freeSeconds)
    {
        var (start, deadline) = (trip.First, Deadline(trip));
        var (leave, arrive, km) = (freeSeconds, freeSeconds, 0.0);
        var runsEmpty = station is not null && station != start.Station;
        if (runsEmpty)
        {
            Road[]? path;
            while ((path = day.Roads.OpenPath(station!.Value, start.Station, leave)) is null)
            {
                if ((leave = day.Roads.NextChange(leave)) > deadline)
                {
                    return false;
                }
            }

            (km, var minutes) = day.Roads.Drive(path, leave, trip.Slot.Times);
            arrive = leave + RunningTimes.WholeSeconds(minutes);
        }

        var coupled = station is null ? 0 : arrive + coupleSeconds;
        var needed = Math.Max(coupled, start.DepartSeconds);
        var inService = module.InServiceFrom(needed);
        if (inService > deadline)
        {
            return false;
        }

        coupled = inService > needed ? inService : coupled;
        trip.Modules.Add(module);
        trip.CoupledSeconds = Math.Max(trip.CoupledSeconds, coupled);
        trip.Slot.Tally[Measure.EmptyKm] += km;
        day.Journal?.Note(Math.Max(coupled, trip.Slot.Seconds), TraceEventKind.Couple, start, module: module.Number);
        if (runsEmpty)
        {
            day.Journal?.NoteEmptyRun(new EmptyRun(
                trip.Slot.Seconds, trip.Bus.Number, module.Number, station!.Value, start.Station, leave, arrive, km, EmptyRun.CostOf(day.Scenario, km)));
        }

        return true;
    }
}
