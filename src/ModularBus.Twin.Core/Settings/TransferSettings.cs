using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>When a rider is asked to change bus.</summary>
public enum OfferKind
{
    /// <summary>Never: direct rides only.</summary>
    None,

    /// <summary>On the bus, as in the paper's (12). Those who refuse stay aboard.</summary>
    Onboard,

    /// <summary>With the answer to the booking. Those who decline do not travel.</summary>
    Advance,
}

/// <summary>What becomes of a party that declines a change.</summary>
public enum OnDecline
{
    /// <summary>It does not travel.</summary>
    Unserved,

    /// <summary>It rides directly, where a direct ride fits.</summary>
    Direct,
}

/// <summary>The <c>transfers</c> section of a scenario: what the planner may offer, and what it believes of riders.</summary>
public sealed record TransferSettings
{
    [Description("When a transfer is offered: never, on board, or in advance with the booking's answer.")]
    public OfferKind Offers { get; init; } = OfferKind.Advance;

    [Description("The amounts that may be paid to a rider for one transfer.")]
    [Range(0.0, 1e6)]
    [Length(1, 20)]
    public IReadOnlyList<double> Incentives { get; init; } = [0, 1, 2, 3];

    [Description("The believed utility of an unpaid transfer.")]
    [Range(-100.0, 100)]
    public double Constant { get; init; } = -1;

    [Description("The believed utility of each unit of incentive.")]
    [Range(-100.0, 100)]
    public double PerIncentive { get; init; } = 1;

    [Description("The believed standard deviation of the constant among riders.")]
    [Range(0.0, 100)]
    public double ConstantSd { get; init; }

    [Description("The believed standard deviation of perIncentive among riders.")]
    [Range(0.0, 100)]
    public double PerIncentiveSd { get; init; }

    [Description("The number of error pairs from which the planner estimates willingness, or \"exact\".")]
    public Draws Draws { get; init; } = new(30);

    [Description("For onboard offers: plan only as many transfers as find their volunteers with this probability.")]
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double? Confidence { get; init; }

    [Description("Whether buses are timed so that every transfer connects. With false, all leave at the slot time, "
        + "or once their modules are ready.")]
    public bool Synchronize { get; init; } = true;

    [Description("The most minutes after the slot time that a bus may start.")]
    [Range(0.0, 240)]
    public double MaxStartDelayMinutes { get; init; } = 10;

    [Description("The most minutes that a bus may hold at one station, beyond its scheduled dwell.")]
    [Range(0.0, 240)]
    public double MaxHoldMinutes { get; init; } = 5;

    [Description("The minutes a rider needs between the feeder's arrival and the next bus's departure.")]
    [Range(0.0, 240)]
    public double MinTransferMinutes { get; init; } = 1;

    [Description("Spare minutes that the planner adds to minTransferMinutes.")]
    [Range(0.0, 240)]
    public double SlackMinutes { get; init; }

    [Description("The most minutes between the feeder's arrival and the next bus's departure.")]
    [Range(0.0, 1440)]
    public double MaxTransferWaitMinutes { get; init; } = 10;

    [Description("For a whole day: the believed utility of each minute that a transfer adds by its detour and its wait.")]
    [Range(-100.0, 0)]
    public double PerExtraMinute { get; init; }

    [Description("What becomes of a party that declines a change offered with its booking. "
        + "Direct needs a whole day's dispatcher.")]
    public OnDecline OnDecline { get; init; }
}
