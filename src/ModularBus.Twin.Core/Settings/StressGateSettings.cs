using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>gate</c> of one stress, since an operator may accept more on a rare day than on a common one.</summary>
public sealed record StressGateSettings
{
    [Description("By default, gate.minServiceRate.")]
    [Range(0.0, 1)]
    public double? MinServiceRate { get; init; }

    [Description("By default, gate.maxDeniedBoardingChance.")]
    [Range(0.0, 1)]
    public double? MaxDeniedBoardingChance { get; init; }

    [Description("By default, gate.maxMissedConnectionShare.")]
    [Range(0.0, 1)]
    public double? MaxMissedConnectionShare { get; init; }

    [Description("By default, gate.maxLatenessMinutes.")]
    [Range(0.0, 1440)]
    public double? MaxLatenessMinutes { get; init; }

    [Description("By default, gate.maxCostOverrun.")]
    [Range(0.0, 1000)]
    public double? MaxCostOverrun { get; init; }

    [Description("By default, gate.minPromisesKept.")]
    [Range(0.0, 1)]
    public double? MinPromisesKept { get; init; }
}
