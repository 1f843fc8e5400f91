using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>The buses and transfers that count in one slot's figures.</summary>
/// <param name="times">Its hourly factor. A whole-day plan has 1 here, and follows the clock.</param>
internal sealed class ScheduledSlot(int seconds, RunningTimes times, Tally<Measure> tally)
{
    public int Seconds => seconds;

    public RunningTimes Times => times;

    public Tally<Measure> Tally => tally;

    /// <summary>The first trip of each of its bus runs, in the order of the plan.</summary>
    public List<Trip> Buses { get; } = [];

    /// <summary>In the order of <see cref="GeneralPlan.TransfersIn"/>.</summary>
    public List<Transfer> Transfers { get; } = [];

    /// <summary>The latest timetabled departure of any of its buses from any stop.</summary>
    public int LastDepartSeconds { get; set; }
}
