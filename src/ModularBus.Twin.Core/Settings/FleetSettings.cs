using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>fleet</c> section of a scenario. The defaults are the paper's.</summary>
public sealed record FleetSettings
{
    [Description("The most buses that run in one slot.")]
    [Range(0, 500)]
    public int Buses { get; init; } = 3;

    [Description("The modules that all buses share.")]
    [Range(0, 5_000)]
    public int Modules { get; init; } = 8;

    [Description("Seats in one module.")]
    [Range(1, 500)]
    public int SeatsPerModule { get; init; } = 10;

    [Description("The cost per km of a bus of one module, of two, and so on. The length of the list is the largest bus.")]
    [Range(0.0, 1e6)]
    [Length(1, 12)]
    public IReadOnlyList<double> CostPerKm { get; init; } = [0.35, 0.5, 0.7];

    [Description("The longest route in minutes, with its holds and scheduled dwell.")]
    [Range(0.0, 1440, MinimumIsExclusive = true)]
    public double MaxRouteMinutes { get; init; } = 26;

    [Description("Whether one fleet serves the whole day. With false, each slot has all modules wherever it needs them.")]
    public bool CarryOver { get; init; } = true;

    [Description("Minutes to couple modules before a departure.")]
    [Range(0.0, 240)]
    public double CoupleMinutes { get; init; } = 1;

    [Description("Minutes to uncouple modules after a route.")]
    [Range(0.0, 240)]
    public double UncoupleMinutes { get; init; } = 1;

    [Description("Spare minutes that the planner leaves each module between two routes.")]
    [Range(0.0, 240)]
    public double TurnaroundSlackMinutes { get; init; }

    [Description("The cost per km of one module running empty. By default, that of a bus of one module.")]
    [Range(0.0, 1e6)]
    public double? EmptyCostPerKm { get; init; }
}
