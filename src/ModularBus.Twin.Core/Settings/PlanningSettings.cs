using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>How much of the day is planned at once.</summary>
public enum Horizon
{
    /// <summary>The paper's model: counts of riders, one departure slot after another.</summary>
    Slot,

    /// <summary>Single bookings, a promise to each, and a duty for each module from depot to depot.</summary>
    Day,
}

/// <summary>The <c>planning</c> section of a scenario.</summary>
public sealed record PlanningSettings
{
    [Description("Whether to plan counts of riders slot by slot, or single bookings for the whole day.")]
    public Horizon Horizon { get; init; }

    [Description("For a whole day: plan every running time longer by this share, such as 0.1, to leave room for slow traffic.")]
    [Range(0.0, 5)]
    public double PaddingShare { get; init; }
}
