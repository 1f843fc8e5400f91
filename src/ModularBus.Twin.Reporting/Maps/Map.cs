using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>A network's roads and stations, and what is drawn on them. Sizes are in the units of the layout.</summary>
internal sealed class Map
{
    private const double Zoom = Drawing.Size / MapLayout.Width;

    // A table of distances between all stations gives more roads than can be seen or sent.
    private const int MostRoads = 5_000;
    private const int MostStreets = 15_000;
    private const int LinksEachInWeb = 12;
    private const int Nearest = 3;

    private readonly Network network;
    private readonly MapLayout layout;
    private readonly Drawing drawing = new();

    public Map(Network network, MapLayout layout)
    {
        (this.network, this.layout) = (network, layout);
        foreach (var link in Roads(network, layout).Take(MostRoads))
        {
            Line(Palette.Pale, IsDense(layout) ? 2.5 : 4, [layout.Stations[link.From], layout.Stations[link.To]]);
        }

        // A street that runs both ways is drawn once.
        foreach (var line in Enumerable.Range(0, Math.Min(MostStreets, layout.Streets?.Streets.Count ?? 0))
            .Select(street => layout.LineOf([street]))
            .DistinctBy(line => (line.Count, line[0].X + line[^1].X, line[0].Y + line[^1].Y, line[0].X * line[^1].X)))
        {
            Line(Palette.Pale, 2, line);
        }
    }

    /// <summary>The diameter of a station's mark.</summary>
    public double StationSize => layout.Stations.Count > 200 ? 6 : IsDense(layout) ? 8 : 14;

    /// <summary>Whether stations are so many that the map needs finer marks, fewer names and more room.</summary>
    public static bool IsDense(MapLayout layout) => layout.Stations.Count > 40;

    /// <summary>What readers must know of how stations were placed.</summary>
    public static string Caveat(Network network, MapLayout layout) => layout.PlacedAutomatically switch
    {
        0 when layout.Streets is { } streets =>
            $"Streets {streets.Credit}, with north up. Those in grey are the "
            + $"{(streets.Streets.Count > MostStreets ? "busiest" : "ones")} on the fastest ways between stations.",
        0 => "Roads are drawn straight, with north up.",
        var all when all == layout.Stations.Count => "The stations have no coordinates, so they are laid out by road distance.",
        var some => $"Placed by road distance, for want of coordinates: {Show.Count(some, "station")}.",
    } + (IsWeb(network, layout) ? $" Only each station's {Nearest} shortest links are drawn in grey." : "")
      + (Roads(network, layout).Skip(MostRoads).Any() ? $" Only the {Show.Number(MostRoads)} shortest roads are drawn in grey." : "");

    public void Line(string colour, double width, IEnumerable<MapPoint> points) =>
        drawing.Line(colour, Math.Round(width * Zoom), points.Select(point => (point.X, point.Y)));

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

    // The links that no streets stand for. Where most stations are linked to most others, only each one's nearest are roads.
    private static IEnumerable<Link> Roads(Network network, MapLayout layout)
    {
        var onStreets = layout.Streets?.Stops.Select(stop => stop.Station).ToHashSet() ?? [];
        var links = network.Links.Where(link => !onStreets.Contains(link.From) || !onStreets.Contains(link.To));
        var roads = (IsWeb(network, layout) ? links.GroupBy(link => link.From).SelectMany(from => from.OrderBy(link => link.Km).Take(Nearest)) : links)
            .DistinctBy(link => (Math.Min(link.From, link.To), Math.Max(link.From, link.To))).ToList();
        return roads.Count > MostRoads ? roads.OrderBy(link => link.Km) : roads;
    }

    private static bool IsWeb(Network network, MapLayout layout) =>
        layout.Streets is null && network.Links.Count > LinksEachInWeb * network.Stations.Count;
}
