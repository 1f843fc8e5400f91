using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>The network's links with their incidents, and the paths over them.</summary>
internal sealed class RoadMap
{
    private readonly Network network;
    private readonly Dictionary<Link, Road> roadOf;
    private readonly Dictionary<Way, Road[]> ways = [];
    private readonly Dictionary<(int Period, int From, int To), Road[]?> paths = [];

    // The times at which some link closes or opens. Between two of them, the fastest paths stay the same.
    private readonly int[] changes;

    public RoadMap(Scenario scenario)
    {
        network = scenario.Network;
        All = [.. network.Links.Select((link, index) => new Road(link, index))];
        roadOf = All.ToDictionary(road => road.Link);
        foreach (var incident in scenario.Operations.Incidents.OrderBy(incident => incident.SecondsOn(scenario.Day)))
        {
            Add(incident, scenario.Day);
        }

        changes =
            [.. All.SelectMany(road => road.Closures).SelectMany(time => new[] { time.Start, time.End }).Distinct().Order()];
    }

    public Road[] All { get; }

    public Road[] Along(Way way) =>
        ways.TryGetValue(way, out var path) ? path : ways[way] = [.. way.LinksOn(network).Select(link => roadOf[link])];

    /// <summary>The first time from this one at which every link of a path is open. A drive that has begun is finished.</summary>
    public int OpenFrom(Road[] path, int seconds)
    {
        for (var before = -1; changes.Length > 0 && before != seconds;)
        {
            before = seconds;
            foreach (var road in path)
            {
                seconds = road.OpenFrom(seconds);
            }
        }

        return seconds;
    }

    /// <summary>The fastest path over the links that are open at this time, or null.</summary>
    public Road[]? OpenPath(int from, int to, int seconds)
    {
        var key = (PeriodAt(seconds), from, to);
        if (!paths.TryGetValue(key, out var path))
        {
            paths[key] = path = FindPath(from, to, seconds);
        }

        return path;
    }

    /// <summary>When a link next closes or opens; <see cref="int.MaxValue"/> if none does.</summary>
    public int NextChange(int seconds) =>
        PeriodAt(seconds) is var period && period < changes.Length ? changes[period] : int.MaxValue;

    private int PeriodAt(int seconds) => changes.AsSpan().BinarySearch(seconds) is var place && place >= 0 ? place + 1 : ~place;

    private Road[]? FindPath(int from, int to, int seconds)
    {
        var fastest = network.FastestFrom(from);
        if (fastest.LinksTo(to).Any(link => roadOf[link].OpenFrom(seconds) > seconds))
        {
            fastest = new FastestPaths(network, from, link => roadOf[link].OpenFrom(seconds) > seconds ? null : link.Minutes);
        }

        return fastest.MinutesTo(to) is null ? null : [.. fastest.LinksTo(to).Select(link => roadOf[link])];
    }

    private void Add(LinkIncident incident, ServiceDay day)
    {
        var (from, to) = (network.FindStation(incident.From)!.Value, network.FindStation(incident.To)!.Value);
        var (start, end) = incident.SecondsOn(day);
        Link?[] links = [network.FindLink(from, to), incident.Oneway ? null : network.FindLink(to, from)];
        foreach (var link in links.OfType<Link>())
        {
            if (incident.Factor is { } slowdown)
            {
                roadOf[link].Slowdowns.Add((start, end, slowdown));
            }
            else
            {
                roadOf[link].Closures.Add((start, end));
            }
        }
    }
}
