using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>A place on a map. X runs to the right and Y downward, as in SVG.</summary>
public readonly record struct MapPoint(double X, double Y);

/// <summary>Where to draw each station, with a margin for labels. Equal networks give equal layouts.</summary>
/// <param name="Stations">In the order of the network's stations.</param>
/// <param name="Height">From 300 to 800, in the units of <see cref="Width"/>.</param>
/// <param name="PlacedAutomatically">How many stations were placed by their road distances, for want of coordinates.</param>
public sealed record MapLayout(IReadOnlyList<MapPoint> Stations, double Height, int PlacedAutomatically)
{
    public const double Width = 1000;

    private const double Margin = 60;

    /// <summary>Stations with coordinates keep their shape, with north up. The rest are fitted among them.</summary>
    public static MapLayout Of(Network network)
    {
        var known = Project(network.Stations);
        if (known.OfType<MapPoint>().Distinct().Count() < 2)
        {
            Array.Clear(known);
        }

        var missing = known.Count(point => point is null);
        var points = missing == 0 ? [.. known.OfType<MapPoint>()] : AutomaticLayout.Place(network, known);
        if (points.Length == 0)
        {
            return new MapLayout([], 300, 0);
        }

        var (left, top) = (points.Min(point => point.X), points.Min(point => point.Y));
        var (wide, tall) = (points.Max(point => point.X) - left, points.Max(point => point.Y) - top);
        var scale = wide + tall == 0 ? 0 : Math.Min((Width - (2 * Margin)) / wide, (800 - (2 * Margin)) / tall);
        var height = Math.Clamp(Math.Round((tall * scale) + (2 * Margin)), 300, 800);
        MapPoint Centre(MapPoint point) => new(
            Math.Round((Width / 2) + (scale * (point.X - left - (wide / 2))), 1),
            Math.Round((height / 2) + (scale * (point.Y - top - (tall / 2))), 1));
        return new MapLayout([.. points.Select(Centre)], height, missing);
    }

    /// <summary>Degrees go onto a plane that touches the town, which may lie across the 180th meridian.</summary>
    private static MapPoint?[] Project(IReadOnlyList<Station> stations)
    {
        var degrees = stations.Select(station => station.Position).OfType<Position>().Where(at => at.IsGeographic).ToList();
        var shrink = degrees.Count == 0 ? 1 : Math.Cos(double.DegreesToRadians(degrees.Average(at => at.Y)));
        return
        [
            .. stations.Select(station => station.Position switch
            {
                { IsGeographic: true } at => new MapPoint(Math.IEEERemainder(at.X - degrees[0].X, 360) * shrink, -at.Y),
                { } at when degrees.Count == 0 => new MapPoint(at.X, -at.Y),
                _ => (MapPoint?)null,
            }),
        ];
    }
}
