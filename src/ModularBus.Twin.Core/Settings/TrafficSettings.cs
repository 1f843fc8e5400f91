using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>operations.traffic</c> section of a scenario.</summary>
public sealed record TrafficSettings
{
    [Description("A factor on running times for each clock hour from 0 to 23. A slot is timetabled with its own hour's factor.")]
    [Range(0.1, 20)]
    [Length(24, 24)]
    public IReadOnlyList<double>? ByHour { get; init; }
}
