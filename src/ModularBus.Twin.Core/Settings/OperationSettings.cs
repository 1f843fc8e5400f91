using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>operations</c> section of a scenario. By default nothing delays or disrupts a bus.</summary>
public sealed record OperationSettings
{
    [Description("The most minutes past its timetable that a bus waits for a late feeder.")]
    [Range(0.0, 240)]
    public double MaxConnectionWaitMinutes { get; init; } = 5;

    [Description("Seconds that a bus stands at each station between its first and its last. The timetable includes them.")]
    [Range(0, 3600)]
    public int DwellSecondsPerStop { get; init; }

    [Description("How running times vary.")]
    public TrafficSettings Traffic { get; init; } = new();
}
