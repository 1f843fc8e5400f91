using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModularBus.Twin.Core;

/// <summary>Something that lasts from one clock time to another.</summary>
public abstract record Disruption
{
    [Description("When it starts, such as 08:00. By default, the start of the day.")]
    public string? Start { get; init; }

    [Description("When it ends, such as 09:30, or 24:30 past midnight. By default it lasts for the rest of the day.")]
    public string? End { get; init; }

    /// <summary>Its start and end, in seconds since the start of the service day.</summary>
    /// <exception cref="InputException">A time cannot be read, or the clocks skip it.</exception>
    public (int Start, int End) SecondsOn(ServiceDay day) =>
        (Start is null ? 0 : day.Parse(Start), End is null ? int.MaxValue : day.Parse(End));
}

/// <summary>
/// An entry of <c>operations.modulesOut</c>. A module finishes the route it is on, and starts none until the end.
/// </summary>
public sealed record ModuleOutage : Disruption
{
    [Description("The numbers of the modules, from 1 to fleet.modules.")]
    [Range(1, 5_000)]
    [Length(1, 5_000)]
    public IReadOnlyList<int> Modules { get; init; } = [];
}

/// <summary>An entry of <c>operations.incidents</c>.</summary>
public sealed record LinkIncident : Disruption
{
    [Description("The id of the station where the link starts.")]
    public string From { get; init; } = "";

    [Description("The id of the station where the link ends.")]
    public string To { get; init; } = "";

    [Description("Whether the opposite direction is spared.")]
    public bool Oneway { get; init; }

    [Description("Whether the link is closed. Otherwise give a factor.")]
    public bool Closed { get; init; }

    [Description("A factor on the link's running time.")]
    [Range(1.0, 100)]
    public double? Factor { get; init; }
}

/// <summary>An entry of <c>operations.surges</c>. It applies to the slots from its start to just before its end.</summary>
public sealed record Surge : Disruption
{
    [Description("Late bookings for each booked rider, on average, between the same stations.")]
    [Range(0.0, 10)]
    public double Share { get; init; } = 0.1;

    [Description("The id of the one station from which they travel. By default, all stations.")]
    public string? Origin { get; init; }
}
