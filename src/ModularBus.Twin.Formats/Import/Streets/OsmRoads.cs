using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A way that buses may drive, or an unbroken part of one that the map's edge cuts.</summary>
/// <param name="Nodes">Positions in <see cref="OsmRoads.Places"/>.</param>
internal sealed record OsmRoad(long Way, int[] Nodes, RoadUse Use);

/// <summary>A turn restriction: from some ways, by a node or by ways, into others.</summary>
/// <param name="IsOnly">Whether the turn is the only one allowed, rather than banned.</param>
/// <param name="ViaNode">A position in <see cref="OsmRoads.Places"/>, or below 0.</param>
internal sealed record OsmRestriction(bool IsOnly, long[] From, int ViaNode, long[] ViaWays, long[] To);

/// <summary>What a map says of the roads for buses. Nothing else in it is kept, so memory goes by the roads alone.</summary>
internal sealed class OsmRoads
{
    /// <exception cref="InputException">The file is no map, is damaged, or has no roads or too many.</exception>
    public OsmRoads(string path)
    {
        var (file, ways, count) = (new PbfFile(path), new List<(long Id, long[] Nodes, RoadUse Use)>(), 0L);
        var relations = new List<(bool IsOnly, OsmMember[] Members)>();
        file.Read(block =>
        {
            block.ReadWays((id, nodes, tags) =>
            {
                if (RoadTags.UseOf(tags) is { } use)
                {
                    ways.Add((count += nodes.Length) <= Limits.RoadNodes ? (id, nodes, use) : throw new InputException(
                        $"The map's roads have more than {Limits.RoadNodes:N0} nodes, which is the limit.",
                        "Cut out your area: osmium extract --bbox WEST,SOUTH,EAST,NORTH MAP -o town.osm.pbf",
                        path));
                }
            });
            block.ReadRelations((members, tags) =>
            {
                if (RoadTags.RestrictionOf(tags)?.Split('_')[0] is ("no" or "only") and var kind)
                {
                    relations.Add((kind == "only", members));
                }
            });
        });

        var ids = ways.SelectMany(way => way.Nodes).Order().Distinct().ToArray();
        Places = [.. new Position[ids.Length]];
        file.Read(block => block.ReadNodes((id, at, tags) => Place(Array.BinarySearch(ids, id), at, tags)));
        foreach (var (id, nodes, use) in ways.DistinctBy(way => way.Id))
        {
            Add(id, Array.ConvertAll(nodes, node => Array.BinarySearch(ids, node)), use);
        }

        Restrictions = relations.ConvertAll(relation =>
        {
            long[] Members(string role, bool ofWays) =>
                [.. relation.Members.Where(member => member.Role == role && member.IsWay == ofWays).Select(member => member.Id)];
            var via = Members("via", false) is [var node] ? Array.BinarySearch(ids, node) : -1;
            return new OsmRestriction(relation.IsOnly, Members("from", true), via, Members("via", true), Members("to", true));
        });
        if (Roads.Count == 0)
        {
            throw new InputException(
                "The map has no road that a bus may drive.", "Give an extract with the ways tagged highway, and their nodes.", path);
        }
    }

    /// <summary>Where each node is. One that the map lacks is on no road.</summary>
    public List<Position> Places { get; }

    public List<OsmRoad> Roads { get; } = [];

    public List<OsmRestriction> Restrictions { get; }

    public HashSet<int> Barriers { get; } = [];

    public HashSet<int> Signals { get; } = [];

    /// <summary>How many ways lack some of their nodes.</summary>
    public int CutWays { get; private set; }

    private void Place(int node, Position at, OsmTags tags)
    {
        if (node < 0)
        {
            return;
        }

        Places[node] = at;
        if (RoadTags.Blocks(tags))
        {
            Barriers.Add(node);
        }
        else if (tags.First("highway") == "traffic_signals")
        {
            Signals.Add(node);
        }
    }

    private void Add(long way, int[] nodes, RoadUse use)
    {
        for (int first = 0, end = 0; end <= nodes.Length; end++)
        {
            if (end == nodes.Length || !Places[nodes[end]].IsGeographic)
            {
                if (end - first > 1)
                {
                    Roads.Add(new OsmRoad(way, nodes[first..end], use));
                }

                CutWays += first == 0 && end < nodes.Length ? 1 : 0;
                first = end + 1;
            }
        }
    }
}
