namespace ModularBus.Twin.Core;

/// <summary>A place where riders board and alight. Everything else refers to it by its index in the network.</summary>
/// <param name="Id">The operator's own id, kept as text.</param>
/// <param name="Name">What reports call it; the id where no name is given.</param>
public sealed record Station(string Id, string Name, Position? Position = null)
{
    /// <summary>Whether riders may board here.</summary>
    public bool AllowsBoarding { get; init; } = true;

    /// <summary>Whether riders may alight here.</summary>
    public bool AllowsAlighting { get; init; } = true;

    /// <summary>Whether a change of bus is forbidden here, even where riders may board and alight.</summary>
    public bool ForbidsTransfers { get; init; }

    /// <summary>Whether riders may leave one bus for another here.</summary>
    public bool AllowsTransfers => AllowsBoarding && AllowsAlighting && !ForbidsTransfers;
}

/// <summary>Where a station lies.</summary>
/// <param name="X">Longitude in degrees, or the eastward coordinate on a plane.</param>
/// <param name="Y">Latitude in degrees, or the northward coordinate on a plane.</param>
/// <param name="IsGeographic">Whether the coordinates are degrees.</param>
public readonly record struct Position(double X, double Y, bool IsGeographic);
