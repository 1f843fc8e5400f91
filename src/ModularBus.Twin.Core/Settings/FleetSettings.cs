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
    [Range(1, 10_000)]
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

    [Description("For a whole day: the cost of each module that is used at all.")]
    [Range(0.0, 1e6)]
    public double CostPerModuleDay { get; init; }

    [Description("For a whole day: the ids of the stations where duties start and end. By default, where most riders board.")]
    [Length(0, 200)]
    public IReadOnlyList<string> Depots { get; init; } = [];

    [Description("For a whole day: the earliest start of a duty, such as 05:30. By default, the start of the day.")]
    public string? DepotOpens { get; init; }

    [Description("For a whole day: the latest end of a duty, such as 23:00, or 24:30 past midnight. By default there is none.")]
    public string? DepotCloses { get; init; }

    [Description("For a whole day: the longest duty in minutes, from depot to depot, with its waits and breaks.")]
    [Range(0.0, 6000, MinimumIsExclusive = true)]
    public double? MaxDutyMinutes { get; init; }

    [Description("For a whole day: the most minutes on duty without a break. By default no break is needed.")]
    [Range(0.0, 6000, MinimumIsExclusive = true)]
    public double? BreakAfterMinutes { get; init; }

    [Description("For a whole day: the minutes that a module must stand empty, at any station, for a break.")]
    [Range(0.0, 1440, MinimumIsExclusive = true)]
    public double BreakMinutes { get; init; } = 30;

    [Description("For a whole day: the km that a module runs on one charge. It starts the day full. By default there is no limit.")]
    [Range(0.0, 1e6, MinimumIsExclusive = true)]
    public double? RangeKm { get; init; }

    [Description("For a whole day: the minutes that a module must stand empty at a depot to be full again.")]
    [Range(0.0, 1440, MinimumIsExclusive = true)]
    public double RechargeMinutes { get; init; } = 30;

    [Description("For a whole day: the wheelchairs that one module carries at a time.")]
    [Range(0, 100)]
    public int WheelchairPlaces { get; init; } = 2;

    [Description("For a whole day: the seats that a rider in a wheelchair takes up.")]
    [Range(0, 20)]
    public int SeatsPerWheelchair { get; init; } = 1;

    /// <summary>The seats that riders take up, some of whom are in wheelchairs.</summary>
    internal int SeatsFor(int riders, int wheelchairs) => riders + (wheelchairs * (SeatsPerWheelchair - 1));
}
