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

    [Description("For a whole day: the true utility of each minute that a transfer adds. By default, transfers.perExtraMinute.")]
    [Range(-100.0, 0)]
    public double? PerExtraMinute { get; init; }

    /// <summary>These riders, whatever the planner believes.</summary>
    internal static RiderSettings Of(ChoiceModel truth) => new()
    {
        Constant = truth.Constant,
        PerIncentive = truth.PerIncentive,
        ConstantSd = truth.ConstantSd,
        PerIncentiveSd = truth.PerIncentiveSd,
        PerExtraMinute = truth.PerExtraMinute,
    };
}
