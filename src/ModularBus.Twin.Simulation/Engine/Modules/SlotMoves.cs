using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Between slots, a module uncouples, runs straight to its next bus and couples. It ends the day where it is.</summary>
internal sealed class SlotMoves(SimulatedDay day) : EmptyMoves(day)
{
    private readonly int coupleSeconds = RunningTimes.WholeSeconds(day.Scenario.Fleet.CoupleMinutes);

    public override int? Reach(Shift shift, Trip trip, int deadlineSeconds)
    {
        var (free, start) = (shift.Today.FreeSeconds + UncoupleSeconds, trip.First.Station);
        if (shift.Today.Station is not { } station)
        {
            return InService(shift, trip, 0, deadlineSeconds);
        }

        if (station == start)
        {
            return InService(shift, trip, free + coupleSeconds, deadlineSeconds);
        }

        if (Drive(station, start, free, deadlineSeconds, trip.Slot) is not { } move
            || InService(shift, trip, move.ArriveSeconds + coupleSeconds, deadlineSeconds) is not { } ready)
        {
            return null;
        }

        Make(shift, move, trip.Bus);
        return ready;
    }

    public override void GoHome(Shift shift)
    {
    }
}
