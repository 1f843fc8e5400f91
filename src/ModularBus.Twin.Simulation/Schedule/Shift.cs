using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>The work planned for one module. On the day, a standby may take it over.</summary>
/// <param name="trips">In order of time.</param>
/// <param name="slot">The slot in which it begins.</param>
internal sealed class Shift(Scenario scenario, int plannedModule, Trip[] trips, ScheduledSlot slot)
{
    private readonly (int Start, int End)[] outages =
    [
        .. scenario.Operations.ModulesOut
            .Where(outage => outage.Modules.Contains(plannedModule))
            .Select(outage => outage.SecondsOn(scenario.Day))
            .Order(),
    ];

    private ShiftState today;

    public Trip[] Trips => trips;

    public ScheduledSlot Slot => slot;

    /// <summary>The index of the fleet that it belongs to: its slot's where slots are independent, and else 0.</summary>
    public int Fleet { get; init; }

    /// <summary>In a whole-day plan, its duty.</summary>
    public Duty? Duty { get; init; }

    /// <summary>The station at which that duty starts. With slots, a module starts wherever it is first needed.</summary>
    public int? Depot { get; init; }

    /// <summary>What that duty holds besides its trips, in order.</summary>
    public Errand[] Errands { get; init; } = [];

    public ref ShiftState Today => ref today;

    public void Reset() =>
        today = new ShiftState { Module = plannedModule, Station = Depot, FreeSeconds = Duty?.StartSeconds ?? 0, Slot = slot };

    /// <summary>The first time from this one at which its module is in service.</summary>
    public int InServiceFrom(int seconds)
    {
        foreach (var (start, end) in today.Module == plannedModule ? outages : [])
        {
            seconds = start <= seconds && seconds < end ? end : seconds;
        }

        return seconds;
    }
}

internal enum ErrandKind
{
    Move,
    Break,
    Recharge,
}

/// <summary>An empty move to a station, or a pause there.</summary>
/// <param name="StartSeconds">As timetabled.</param>
/// <param name="Path">The roads of a move.</param>
/// <param name="RestSeconds">The least length of a pause.</param>
internal sealed record Errand(
    ErrandKind Kind, int Station, int StartSeconds, ScheduledSlot Slot, Road[] Path, int RestSeconds = 0);
