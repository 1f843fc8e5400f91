using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Joins the zones of a road network by its fastest paths. Zone 1 becomes station 0.</summary>
internal static class ZoneLinks
{
    // Beyond this many zones, a link for every pair would swamp the planner.
    private const int FewZones = 100;
    private const double DetourAmongMany = 1.2;

    public static List<Link> Of(TntpRoads roads, Notes notes)
    {
        var paths = Paths(roads);
        var (zonesAreClosed, many) = (roads.FirstThroughNode > 1, roads.Zones > FewZones);
        var links = zonesAreClosed && !many ? paths : Needed(paths, roads, many ? DetourAmongMany : 1);
        notes.Add("Each zone is a station, and each link is the fastest path between two zones along the one-way roads"
            + (zonesAreClosed ? $", through no node below {roads.FirstThroughNode}. "
            + "A bus that calls at a zone may leave it by any of its connectors." : ".")
            + (many ? " A link is left out where going by way of other zones takes at most "
            + $"{DetourAmongMany - 1:0%} longer." : ""));
        return [.. links.OrderBy(link => (link.From, link.To))
            .Select(link => NetworkTables.Rounded(link.From, link.To, link.Km, link.Minutes))];
    }

    // A path stops at the first zone that it meets: where zones may be passed, the rest of the way is that zone's link.
    private static List<Link> Paths(TntpRoads roads)
    {
        var nodes = Enumerable.Range(1, roads.Zones).Union(roads.Roads.SelectMany(road => new[] { road.From, road.To })).ToList();
        var index = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        var streets = new Network(
            nodes.ConvertAll(node => new Station($"{node}", "")),
            [.. roads.Roads.OrderBy(road => road.Minutes).DistinctBy(road => (road.From, road.To))
                .Select(road => road with { From = index[road.From], To = index[road.To] })]);
        var firstOpen = Math.Max(roads.Zones + 1, roads.FirstThroughNode);
        return
        [
            .. from origin in Enumerable.Range(0, roads.Zones)
               let fastest = new FastestPaths(
                   streets, origin, road => road.From == origin || nodes[road.From] >= firstOpen ? road.Minutes : null)
               from zone in Enumerable.Range(0, roads.Zones)
               where zone != origin && fastest.MinutesTo(zone) is not null
               select new Link(origin, zone, fastest.KmTo(zone)!.Value, fastest.MinutesTo(zone)!.Value),
        ];
    }

    // Shortest first, a path is kept unless those kept already come within the detour of it. A road of its own always stays.
    private static List<Link> Needed(List<Link> paths, TntpRoads roads, double detour)
    {
        var direct = roads.Roads.Select(road => (road.From - 1, road.To - 1)).ToHashSet();
        var kept = Enumerable.Range(0, roads.Zones).Select(_ => new List<Link>()).ToArray();
        var reached = new double[roads.Zones * roads.Zones];
        Array.Fill(reached, double.PositiveInfinity);
        foreach (var path in paths.OrderBy(path => path.Minutes))
        {
            var byOthers = double.PositiveInfinity;
            foreach (var first in kept[path.From])
            {
                byOthers = Math.Min(byOthers, first.Minutes + reached[(first.To * roads.Zones) + path.To]);
            }

            if (byOthers > (path.Minutes * detour) + 1e-9 || direct.Contains((path.From, path.To)))
            {
                kept[path.From].Add(path);
                byOthers = Math.Min(byOthers, path.Minutes);
            }

            reached[(path.From * roads.Zones) + path.To] = byOthers;
        }

        return [.. kept.SelectMany(links => links)];
    }
}
