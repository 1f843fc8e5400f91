using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>gate</c> section of a scenario: the limits that a plan must keep under every stress.</summary>
public sealed record GateSettings
{
    [Description("The least share of riders delivered on 19 days in 20, no-shows aside. By default, 85% of what the plan promises.")]
    [Range(0.0, 1)]
    public double? MinServiceRate { get; init; }

    [Description("The highest chance of a day on which any rider with a seat is denied boarding.")]
    [Range(0.0, 1)]
    public double MaxDeniedBoardingChance { get; init; } = 0.1;

    [Description("The highest share of riders who miss their connection, of those who leave a bus to make one.")]
    [Range(0.0, 1)]
    public double MaxMissedConnectionShare { get; init; } = 0.05;

    [Description("The most minutes by which the 95th percentile of a day's delivered riders is late, on average.")]
    [Range(0.0, 1440)]
    public double MaxLatenessMinutes { get; init; } = 10;

    [Description("The highest share by which mean cost, with empty running and without the charge for no-shows, exceeds the plan's.")]
    [Range(0.0, 1000)]
    public double MaxCostOverrun { get; init; } = 0.25;

    [Description("In a whole-day plan, the least share of riders delivered within their promise, of those given one who came.")]
    [Range(0.0, 1)]
    public double MinPromisesKept { get; init; } = 0.9;
}
