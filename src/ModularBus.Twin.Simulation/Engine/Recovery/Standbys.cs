using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Has a standby module take over the rest of a shift, while one is left and can be ready in time.</summary>
internal sealed class Standbys(SimulatedDay day) : IRemedy
{
    private readonly int standbySeconds = RunningTimes.WholeSeconds(day.Scenario.Operations.StandbyMinutes);
    private readonly int[] called = new int[day.Schedule.Slots.Length];

    public void StartDay() => Array.Clear(called);

    public bool Cover(Shift shift, Trip trip)
    {
        var ready = day.Now + standbySeconds;
        if (called[shift.Fleet] == day.Scenario.Operations.StandbyModules || ready > day.Depot.Deadline(trip))
        {
            return false;
        }

        day.Depot.Relieve(shift, trip, day.Scenario.Fleet.Modules + ++called[shift.Fleet], ready);
        return true;
    }
}
