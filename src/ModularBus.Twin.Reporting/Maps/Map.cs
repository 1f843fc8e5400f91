using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>A network's roads and stations, and what is drawn on them. Sizes are in the units of the layout.</summary>
internal sealed class Map
{
    private const double Zoom = Drawing.Size / MapLayout.Width;

    // A table of distances between all stations gives more roads than can be seen or sent.
    private const int MostRoads = 5_000;

    private readonly Network network;
    private readonly MapLayout layout;
    private readonly Drawing drawing = new();

    public Map(Network network, MapLayout layout)
    {
        (this.network, this.layout) = (network, layout);
        var roads = Roads(network).ToList();
        foreach (var link in roads.Count > MostRoads ? roads.OrderBy(link => link.Km).Take(MostRoads) : roads)
        {
            Road(Palette.Pale, IsDense(layout) ? 2.5 : 4, link.From, link.To);
        }
    }

    /// <summary>The diameter of a station's mark.</summary>
    public double StationSize => IsDense(layout) ? 8 : 14;

    /// <summary>Whether stations are so many that the map needs finer marks, fewer names and more room.</summary>
    public static bool IsDense(MapLayout layout) => layout.Stations.Count > 40;

    /// <summary>What readers must know of how stations were placed.</summary>
    public static string Caveat(Network network, MapLayout layout) => layout.PlacedAutomatically switch
    {
        0 => "Roads are drawn straight, with north up.",
        var all when all == layout.Stations.Count => "The stations have no coordinates, so they are laid out by road distance.",
        var some => $"Placed by road distance, for want of coordinates: {Show.Count(some, "station")}.",
    } + (Roads(network).Skip(MostRoads).Any() ? $" Only the {Show.Number(MostRoads)} shortest roads are drawn in grey." : "");

    public void Road(string colour, double width, int from, int to) =>
        Line(colour, width, [layout.Stations[from], layout.Stations[to]]);

    public void Route(int bus, string colour, double width, IEnumerable<MapPoint> points)
    {
        drawing.Bus = bus;
        Line(colour, width, points);
        drawing.Bus = null;
    }

    /// <summary>A bus's arrowhead, with a white edge that sets it off from the routes beneath.</summary>
    public void Arrow(int bus, string colour, IReadOnlyList<MapPoint> corners)
    {
        drawing.Bus = bus;
        Line(Palette.White, 4, [.. corners, corners[0]]);
        drawing.Area(colour, corners.Select(point => (point.X, point.Y)));
        drawing.Bus = null;
    }

    /// <summary>White discs with a rim, on top of what is drawn so far.</summary>
    public void Rings(string colour, double rim, IReadOnlyList<(int Station, double Diameter)> rings)
    {
        foreach (var (paint, inset) in new[] { (colour, 0), (Palette.White, 2 * rim) })
        {
            foreach (var (station, diameter) in rings)
            {
                drawing.Dot(paint, Math.Round((diameter - inset) * Zoom), layout.Stations[station].X, layout.Stations[station].Y);
            }
        }
    }

    public void Stations(string colour, IEnumerable<int> stations) =>
        Rings(colour, StationSize / 5, [.. stations.Select(station => (station, StationSize))]);

    /// <param name="named">The stations to name, the most important first.</param>
    /// <param name="overlay">Elements placed over the map, in percent of its size.</param>
    public Html ToHtml(string description, IReadOnlyList<int> named, Html overlay = default)
    {
        var svg = drawing.ToSvg(
            new Scale(0, MapLayout.Width, []), new Scale(layout.Height, 0, []), aspect: layout.Height / MapLayout.Width);
        return Html.Of($"""
            <div class="map{(IsDense(layout) ? " dense" : "")}" role="img" aria-label="{description}"
            style="aspect-ratio:{MapLayout.Width}/{layout.Height}">
            {svg}{StationLabels.For(network, layout, named)}{overlay}</div>
            """);
    }

    private static IEnumerable<Link> Roads(Network network) =>
        network.Links.DistinctBy(link => (Math.Min(link.From, link.To), Math.Max(link.From, link.To)));

    private void Line(string colour, double width, IEnumerable<MapPoint> points) =>
        drawing.Line(colour, Math.Round(width * Zoom), points.Select(point => (point.X, point.Y)));
}
