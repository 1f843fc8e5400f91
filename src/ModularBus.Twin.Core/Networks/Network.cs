namespace ModularBus.Twin.Core;

/// <summary>Stations joined by directed links, at most one for each ordered pair. Safe to share between threads.</summary>
public sealed class Network
{
    private readonly Dictionary<string, int> stationById;
    private readonly Dictionary<(int From, int To), Link> linkByEnds;
    private readonly Link[][] linksFrom;
    private readonly FastestPaths?[] fastestFrom;

    public Network(IReadOnlyList<Station> stations, IReadOnlyList<Link> links)
    {
        Stations = stations;
        Links = links;
        stationById = stations.Index().ToDictionary(station => station.Item.Id, station => station.Index, StringComparer.Ordinal);
        linkByEnds = links.ToDictionary(link => (link.From, link.To));
        var byStart = links.ToLookup(link => link.From);
        linksFrom = [.. Enumerable.Range(0, stations.Count).Select(station => byStart[station].ToArray())];
        fastestFrom = new FastestPaths?[stations.Count];
    }

    public IReadOnlyList<Station> Stations { get; }

    public IReadOnlyList<Link> Links { get; }

    /// <summary>The index of the station with this id, or null.</summary>
    public int? FindStation(string id) => stationById.TryGetValue(id, out var index) ? index : null;

    public Link? FindLink(int from, int to) => linkByEnds.GetValueOrDefault((from, to));

    public IReadOnlyList<Link> LinksFrom(int station) => linksFrom[station];

    /// <summary>The fastest paths from one station, found on first use.</summary>
    public FastestPaths FastestFrom(int station) =>
        fastestFrom[station] ??= new FastestPaths(this, station, link => link.Minutes);
}
