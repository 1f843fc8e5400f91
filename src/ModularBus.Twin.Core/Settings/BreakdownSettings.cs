using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>
/// The <c>operations.breakdowns</c> section. A bus that breaks down reaches its next stop, and ends its route there.
/// </summary>
public sealed record BreakdownSettings
{
    [Description("Breakdowns for each 1,000 km that buses run in service, on average.")]
    [Range(0.0, 1000)]
    public double Per1000Km { get; init; }

    [Description("Further breakdowns on every day, of buses picked at random. A fraction is the chance of one more.")]
    [Range(0.0, 1000)]
    public double PerDay { get; init; }

    [Description("The minutes that a broken bus loses on the way to its next stop.")]
    [Range(0.0, 240)]
    public double DelayMinutes { get; init; } = 10;

    [Description("The minutes for which its modules are then out of service.")]
    [Range(0.0, 1440)]
    public double RepairMinutes { get; init; } = 45;
}
