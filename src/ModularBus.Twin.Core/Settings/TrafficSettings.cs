using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>The <c>operations.traffic</c> section of a scenario. Random factors are lognormal, with a mean of 1.</summary>
public sealed record TrafficSettings
{
    [Description("A factor on running times for each clock hour from 0 to 23. A slot is timetabled with its own hour's factor.")]
    [Range(0.1, 20)]
    [Length(24, 24)]
    public IReadOnlyList<double>? ByHour { get; init; }

    [Description("A factor on all running times in the simulation, of which the timetable knows nothing.")]
    [Range(0.1, 20)]
    public double Factor { get; init; } = 1;

    [Description("The standard deviation of a random factor that each link draws for each quarter of an hour.")]
    [Range(0.0, 2)]
    public double LinkSd { get; init; }

    [Description("The standard deviation of a random factor that all links share. It is drawn partly by day and partly by hour.")]
    [Range(0.0, 2)]
    public double SharedSd { get; init; }

    [Description("The minutes of a link that varies by linkSd. One 4 times as long varies half as much. "
        + "By default all vary alike.")]
    [Range(0.01, 1440)]
    public double? LinkSdMinutes { get; init; }
}
