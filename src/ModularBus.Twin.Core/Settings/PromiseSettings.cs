using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>promise</c> section of a scenario: what a whole-day plan promises a booking that sets no limits itself.</summary>
public sealed record PromiseSettings
{
    [Description("The most minutes after the time asked at which a party boards.")]
    [Range(0.0, 1440)]
    public double WaitMinutes { get; init; } = 15;

    [Description("A party arrives within this multiple of the direct ride, and extraMinutes, after the time asked.")]
    [Range(1.0, 100)]
    public double RideFactor { get; init; } = 1.5;

    [Description("The minutes allowed for waiting and detours beyond rideFactor times the direct ride.")]
    [Range(0.0, 1440)]
    public double ExtraMinutes { get; init; } = 15;

    [Description("The share of promises to keep on simulated days, such as 0.95. The twin then sets the plan's slack.")]
    [Range(0.0, 1, MinimumIsExclusive = true)]
    public double? Reliability { get; init; }
}
