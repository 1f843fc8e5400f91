namespace ModularBus.Twin.Formats;

/// <summary>How to take links from the streets of a map.</summary>
/// <param name="Map">The path of an OpenStreetMap <c>.osm.pbf</c> file.</param>
public sealed record StreetOptions(string Map)
{
    /// <summary>One speed for all streets, so that the fastest way is the shortest; null for each street's own.</summary>
    public double? SpeedKmh { get; init; }

    /// <summary>A factor on all speeds.</summary>
    public double SpeedFactor { get; init; } = 1;

    /// <summary>How far a station may be from the street on which buses call at it.</summary>
    public double MaxSnapMetres { get; init; } = 250;
}
