namespace ModularBus.Twin.Core;

/// <summary>Stations joined by directed links, at most one for each ordered pair. Safe to share between threads.</summary>
public sealed class Network
{
    private readonly Dictionary<string, int> stationById;
    private readonly Dictionary<(int From, int To), Link> linkByEnds;
    private readonly Link[][] linksFrom;
    private readonly (int To, double Minutes)[][] stepsFrom;
    private readonly FastestPaths?[] fastestFrom;

    public Network(IReadOnlyList<Station> stations, IReadOnlyList<Link> links)
    {
        Stations = stations;
        Links = links;
        stationById = stations.Index().ToDictionary(station => station.Item.Id, station => station.Index, StringComparer.Ordinal);
        linkByEnds = links.ToDictionary(link => (link.From, link.To));
        var byStart = links.ToLookup(link => link.From);
        linksFrom = [.. Enumerable.Range(0, stations.Count).Select(station => byStart[station].ToArray())];
        stepsFrom = Array.ConvertAll(linksFrom, from => Array.ConvertAll(from, link => (link.To, link.Minutes)));
        fastestFrom = new FastestPaths?[stations.Count];
    }

    public IReadOnlyList<Station> Stations { get; }

    public IReadOnlyList<Link> Links { get; }

    /// <summary>The streets that the links follow; null where they are drawn straight.</summary>
    public StreetMap? Streets { get; init; }

    /// <summary>
    /// Whether a link is the way between its stations even where a chain of others is faster, as in a table of times between all
    /// stations. Such a chain comes of rounding, or of turning round at a station.
    /// </summary>
    public bool IsDirect { get; init; }

    /// <summary>The index of the station with this id, or null.</summary>
    public int? FindStation(string id) => stationById.TryGetValue(id, out var index) ? index : null;

    public Link? FindLink(int from, int to) => linkByEnds.GetValueOrDefault((from, to));

    public IReadOnlyList<Link> LinksFrom(int station) => linksFrom[station];

    /// <summary>The fastest paths from one station, found on first use.</summary>
    public FastestPaths FastestFrom(int station) => fastestFrom[station] ??= new FastestPaths(this, station, stepsFrom, null);

    /// <summary>The course along the streets from one station to another, for each pair that streets join.</summary>
    internal Dictionary<(int From, int To), List<Position>> LinesOf(IEnumerable<(int From, int To)> pairs) =>
        Streets?.Between(pairs).Where(way => way.Value.Length > 0).ToDictionary(way => way.Key, way => Streets.LineOf(way.Value)) ?? [];
}
