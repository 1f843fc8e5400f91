using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>riders</c> section of a scenario: the true riders, whom only the simulation knows.</summary>
public sealed record RiderSettings
{
    [Description("The true utility of an unpaid transfer. By default, transfers.constant.")]
    [Range(-100.0, 100)]
    public double? Constant { get; init; }

    [Description("The true utility of each unit of incentive. By default, transfers.perIncentive.")]
    [Range(-100.0, 100)]
    public double? PerIncentive { get; init; }

    [Description("The true standard deviation of the constant among riders. By default, transfers.constantSd.")]
    [Range(0.0, 100)]
    public double? ConstantSd { get; init; }

    [Description("The true standard deviation of perIncentive among riders. By default, transfers.perIncentiveSd.")]
    [Range(0.0, 100)]
    public double? PerIncentiveSd { get; init; }
}
