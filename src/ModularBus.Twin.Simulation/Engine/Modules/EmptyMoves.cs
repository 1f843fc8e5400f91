using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>A drive of one empty module.</summary>
internal readonly record struct EmptyMove(int From, int To, int LeaveSeconds, int ArriveSeconds, double Km, ScheduledSlot Slot);

/// <summary>
/// How a free module gets to its next trip. Nothing that happens later can change such a drive, so it is worked out at once.
/// </summary>
internal abstract class EmptyMoves(SimulatedDay day)
{
    protected SimulatedDay Day => day;

    protected int UncoupleSeconds { get; } = RunningTimes.WholeSeconds(day.Scenario.Fleet.UncoupleMinutes);

    /// <summary>Sends a module to a trip, unless it would not be ready there by the deadline.</summary>
    /// <returns>When it is ready; null where it stays.</returns>
    public abstract int? Reach(Shift shift, Trip trip, int deadlineSeconds);

    /// <summary>Ends the day of a module that has no trip left.</summary>
    public abstract void GoHome(Shift shift);

    /// <summary>
    /// When a module that could be ready for a trip at this time is also in service; null if after the deadline.
    /// </summary>
    protected static int? InService(Shift shift, Trip trip, int readySeconds, int deadlineSeconds)
    {
        var needed = Math.Max(readySeconds, trip.DueSeconds);
        var inService = shift.InServiceFrom(needed);
        return inService > deadlineSeconds ? null : inService > needed ? inService : readySeconds;
    }

    /// <summary>
    /// The drive by the planned path if that is open, or else by the first open one; null if none opens in time.
    /// </summary>
    protected EmptyMove? Drive(int from, int to, int leaveSeconds, int latestSeconds, ScheduledSlot slot, Road[]? planned = null)
    {
        var roads = day.Schedule.Roads;
        var path = planned is not null && roads.OpenFrom(planned, leaveSeconds) == leaveSeconds ? planned : null;
        while (leaveSeconds <= latestSeconds && (path ??= roads.OpenPath(from, to, leaveSeconds)) is null)
        {
            leaveSeconds = roads.NextChange(leaveSeconds);
        }

        if (leaveSeconds > latestSeconds)
        {
            return null;
        }

        var (km, minutes) = day.Traffic.Drive(path!, leaveSeconds, slot);
        var arrive = Math.Min(leaveSeconds + RunningTimes.WholeSeconds(minutes), EventQueue.HorizonSeconds);
        return new EmptyMove(from, to, leaveSeconds, arrive, km, slot);
    }

    /// <param name="bus">The number of the bus that the module then joins, or 0.</param>
    protected void Make(Shift shift, in EmptyMove move, int bus)
    {
        move.Slot.Tally[Measure.EmptyKm] += move.Km;
        day.Journal?.NoteEmptyRun(new EmptyRun(
            move.Slot.Seconds,
            bus,
            shift.Today.Module,
            move.From,
            move.To,
            move.LeaveSeconds,
            move.ArriveSeconds,
            move.Km,
            EmptyRun.CostOf(day.Scenario, move.Km)));
    }
}
