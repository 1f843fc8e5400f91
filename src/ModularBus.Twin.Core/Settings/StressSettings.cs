using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>
/// An entry of a scenario's <c>stresses</c>: a bad day, as what it adds to the scenario's own riders and operations.
/// </summary>
public sealed record StressSettings
{
    /// <summary>The name of the day with no stress, which every gate includes.</summary>
    public const string OrdinaryDay = "ordinary-day";

    [Description("What results call the stress, and what --stress selects it by.")]
    public string Name { get; init; } = "";

    [Description("How much lower the riders' true constant is.")]
    [Range(0.0, 20)]
    public double Reluctance { get; init; }

    [Description("The share by which all running times are longer.")]
    [Range(0.0, 4)]
    public double Slowdown { get; init; }

    [Description("What is added to operations.noShowShare.")]
    [Range(0.0, 1)]
    public double NoShowShare { get; init; }

    [Description("Late bookings for each booked rider, all day.")]
    [Range(0.0, 2)]
    public double SurgeShare { get; init; }

    [Description("What is added to operations.breakdowns.perDay.")]
    [Range(0.0, 100)]
    public double Breakdowns { get; init; }

    [Description("How many modules are out of service all day: those with the most routes or, in a whole day, riders.")]
    [Range(0, 1_000)]
    public int ModulesOut { get; init; }

    [Description("The minutes for which the link with the most riders is closed both ways, at its busiest time.")]
    [Range(0.0, 1440)]
    public double BusiestLinkClosedMinutes { get; init; }

    [Description("Further links that are slowed or closed, as in operations.incidents.")]
    [Length(0, 200)]
    public IReadOnlyList<LinkIncident> Incidents { get; init; } = [];

    [Description("Limits that replace those of the scenario's gate under this stress.")]
    public StressGateSettings Gate { get; init; } = new();
}
