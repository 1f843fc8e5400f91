using System.Collections.Immutable;

namespace ModularBus.Twin.Core;

/// <summary>
/// Where and when each module ends its latest timetabled route. A module that has not run yet starts the day wherever it
/// is first needed. To serve a slot, a module must be uncoupled, moved and coupled by its bus's departure.
/// </summary>
public sealed class FleetState
{
    private readonly ImmutableDictionary<int, Stop> lastStops;

    private FleetState(ImmutableDictionary<int, Stop> lastStops) => this.lastStops = lastStops;

    public static FleetState StartOfDay { get; } = new(ImmutableDictionary<int, Stop>.Empty);

    /// <summary>The state once these buses have run as timetabled.</summary>
    public FleetState After(SlotPlan plan) =>
        new(lastStops.SetItems(plan.Buses.SelectMany(bus => bus.ModuleIds, (bus, module) => KeyValuePair.Create(module, bus.Stops[^1]))));

    /// <summary>Where the module's latest route ends; null before its first route, and where slots are independent.</summary>
    public Stop? LastStop(Scenario scenario, int module) =>
        scenario.Fleet.CarryOver && lastStops.TryGetValue(module, out var stop) ? stop : null;

    /// <summary>
    /// The earliest time at which a module whose route ends with <paramref name="lastStop"/> stands coupled at a station,
    /// or null where no path leads there. Empty runs take the fastest path.
    /// </summary>
    /// <param name="times">The running times of the slot that the module is to serve.</param>
    public static int? ReadySeconds(Scenario scenario, RunningTimes times, Stop lastStop, int station) =>
        scenario.Network.FastestFrom(lastStop.Station).MinutesTo(station) is { } minutes
            ? lastStop.ArriveSeconds
                + RunningTimes.WholeSeconds(scenario.Fleet.UncoupleMinutes)
                + RunningTimes.WholeSeconds(minutes * times.Factor)
                + RunningTimes.WholeSeconds(scenario.Fleet.CoupleMinutes)
            : null;
}
