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

    // Half a pixel on a wide page.
    private const double Unseen = 0.5;

    /// <summary>The streets to draw. A map on which some stations are placed by guess has none.</summary>
    internal StreetMap? Streets { get; private init; }

    private Frame Fit { get; init; }

    /// <summary>Stations with coordinates keep their shape, with north up. The rest are fitted among them.</summary>
    public static MapLayout Of(Network network)
    {
        var degrees = network.Stations.Select(station => station.Position).OfType<Position>().Where(at => at.IsGeographic).ToList();
        var frame = degrees.Count == 0 ? default : new Frame(degrees[0].X, Math.Cos(double.DegreesToRadians(degrees.Average(at => at.Y))));
        MapPoint?[] known =
        [
            .. network.Stations.Select(station => station.Position switch
            {
                { IsGeographic: true } at => frame.Project(at),
                { } at when degrees.Count == 0 => new MapPoint(at.X, -at.Y),
                _ => (MapPoint?)null,
            }),
        ];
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

        var streets = missing == 0 && degrees.Count > 0 ? network.Streets : null;
        var all = points.Concat((streets?.Streets ?? []).SelectMany(street => Polyline.Decode(street.Line)).Select(frame.Project)).ToList();
        var (left, top) = (all.Min(point => point.X), all.Min(point => point.Y));
        var (wide, tall) = (all.Max(point => point.X) - left, all.Max(point => point.Y) - top);
        var scale = wide + tall == 0 ? 0 : Math.Min((Width - (2 * Margin)) / wide, (800 - (2 * Margin)) / tall);
        var height = Math.Clamp(Math.Round((tall * scale) + (2 * Margin)), 300, 800);
        frame = frame with { Corner = new(left, top), Size = new(wide, tall), Scale = scale, Height = height };
        return new MapLayout([.. points.Select(frame.Centre)], height, missing) { Fit = frame, Streets = streets };
    }

    /// <summary>The line along streets that follow each other, without the points that would not be seen.</summary>
    internal List<MapPoint> LineOf(IEnumerable<int> streets) =>
        Polyline.Thin(Streets!.LineOf(streets).ConvertAll(at => Fit.Centre(Fit.Project(at))), point => (point.X, point.Y), Unseen);

    /// <summary>The line from one station to another, for each pair that streets join.</summary>
    internal Dictionary<(int From, int To), List<MapPoint>> LinesOf(IEnumerable<(int From, int To)> pairs) =>
        Streets?.Between(pairs).Where(way => way.Value.Length > 0).ToDictionary(way => way.Key, way => LineOf(way.Value)) ?? [];

    /// <summary>Degrees go onto a plane that touches the town, which may lie across the 180th meridian, and then onto the map.</summary>
    private readonly record struct Frame(
        double Meridian, double Shrink, MapPoint Corner = default, MapPoint Size = default, double Scale = 0, double Height = 0)
    {
        public MapPoint Project(Position at) => new(Math.IEEERemainder(at.X - Meridian, 360) * Shrink, -at.Y);

        public MapPoint Centre(MapPoint point) => new(
            Math.Round((Width / 2) + (Scale * (point.X - Corner.X - (Size.X / 2))), 1),
            Math.Round((Height / 2) + (Scale * (point.Y - Corner.Y - (Size.Y / 2))), 1));
    }
}
