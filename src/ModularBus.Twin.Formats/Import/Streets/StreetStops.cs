using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Puts each station on a street, as a node of its own.</summary>
internal sealed class StreetStops
{
    private const double MetresPerDegree = 1000 * Measures.KmPerDegree;
    private const double SameNodeMetres = 0.5;

    // A motorway or a tunnel counts as this much further away.
    private const double NoStopsMetres = 50;

    private readonly OsmRoads roads;
    private readonly IReadOnlyList<Position?> places;

    // For each station, the best spot in each district within reach. District 0 is for edges that lead from one to another.
    private readonly Dictionary<int, Spot>[] spots;

    /// <summary>Adds the stations' nodes to the roads.</summary>
    public StreetStops(OsmRoads roads, IReadOnlyList<Position?> places, StreetOptions options)
    {
        (this.roads, this.places, spots) = (roads, places, [.. places.Select(_ => new Dictionary<int, Spot>())]);
        var lengths = Search(new StreetGraph(roads, [], options), options.MaxSnapMetres);
        var main = spots.SelectMany(near => near.Keys).Where(district => district != 0).Distinct().Order()
            .DefaultIfEmpty(-1).MaxBy(district => lengths.GetValueOrDefault(district));
        var nearest = Array.ConvertAll(spots, near => near.Values.MinBy(spot => spot.Rank));
        var chosen = nearest.Select((spot, station) => spots[station].GetValueOrDefault(main, spot!)).ToArray<Spot?>();
        Metres = [.. chosen.Select(spot => spot?.Metres)];
        Moved = [.. Enumerable.Range(0, places.Count).Where(station => chosen[station]?.Rank > nearest[station]?.Rank + 1)];
        Nodes = Insert(chosen);
    }

    /// <summary>Each station's node; null where no street is within reach.</summary>
    public int?[] Nodes { get; }

    /// <summary>How far each station is from its node.</summary>
    public double?[] Metres { get; }

    /// <summary>The stations that were put on the main network, though a street that is cut off from it is nearer.</summary>
    public int[] Moved { get; }

    private static double East(double degrees) => degrees > 180 ? degrees - 360 : degrees < -180 ? degrees + 360 : degrees;

    private static (double X, double Y) From(Position origin, double shrink, Position at) =>
        (East(at.X - origin.X) * shrink * MetresPerDegree, (at.Y - origin.Y) * MetresPerDegree);

    // Each piece of road is tried against the stations in the cells that it touches. Gives each district's length.
    private Dictionary<int, double> Search(StreetGraph graph, double reach)
    {
        var placed = Enumerable.Range(0, places.Count).Where(station => places[station] is not null).ToArray();
        var (origin, shrink) = (places[placed[0]]!.Value, placed.Min(station => double.CosPi(places[station]!.Value.Y / 180)));
        var size = Math.Max(100, reach);
        (int X, int Y) Cell(Position at) =>
            From(origin, shrink, at) is var (x, y) ? ((int)Math.Floor(x / size), (int)Math.Floor(y / size)) : default;
        var cells = (
            from station in placed
            let cell = Cell(places[station]!.Value)
            from around in Enumerable.Range(0, 9)
            group station by (cell.X + (around % 3) - 1, cell.Y + (around / 3) - 1)).ToDictionary(cell => cell.Key, cell => cell.ToArray());
        var (districts, lengths) = (graph.Districts(), new Dictionary<int, double>());
        for (var edge = 0; edge < graph.Edges; edge++)
        {
            var (road, first, last) = graph.SpanOf(edge);
            var (nodes, district) = (roads.Roads[road].Nodes, districts[graph.Head(2 * edge)]);
            district = district == districts[graph.Tail(2 * edge)] ? district : 0;
            lengths[district] = lengths.GetValueOrDefault(district) + graph.Metres(2 * edge);
            for (var piece = first; piece < last; piece++)
            {
                var (one, other) = (Cell(roads.Places[nodes[piece]]), Cell(roads.Places[nodes[piece + 1]]));
                var (wide, tall) = (Math.Abs(one.X - other.X) + 1, Math.Abs(one.Y - other.Y) + 1);
                if ((long)wide * tall > cells.Count)
                {
                    Try(placed, road, piece, district, reach);
                    continue;
                }

                for (var step = 0; step < wide * tall; step++)
                {
                    var cell = (Math.Min(one.X, other.X) + (step % wide), Math.Min(one.Y, other.Y) + (step / wide));
                    Try(cells.GetValueOrDefault(cell, []), road, piece, district, reach);
                }
            }
        }

        return lengths;
    }

    private void Try(int[] stations, int road, int piece, int district, double reach)
    {
        var (_, nodes, use) = roads.Roads[road];
        foreach (var station in stations)
        {
            var (at, shrink) = (places[station]!.Value, double.CosPi(places[station]!.Value.Y / 180));
            var (share, metres) = Polyline.Nearest(
                default, From(at, shrink, roads.Places[nodes[piece]]), From(at, shrink, roads.Places[nodes[piece + 1]]));

            // At a junction, a street that runs both ways wins.
            var rank = metres + (use.HasNoStops ? NoStopsMetres : 0) + (use.ForwardKmh * use.BackwardKmh == 0 ? 0.01 : 0);
            if (metres <= reach && !(spots[station].GetValueOrDefault(district)?.Rank <= rank))
            {
                spots[station][district] = new Spot(road, piece, share, metres, rank);
            }
        }
    }

    // A station takes a node of the map only if it is free: a bus that starts at a junction would escape its restrictions.
    private int?[] Insert(Spot?[] chosen)
    {
        var (nodeOf, taken) = (new int?[chosen.Length], roads.Barriers.Concat(roads.Restrictions.Select(turn => turn.ViaNode)).ToHashSet());
        foreach (var onRoad in Enumerable.Range(0, chosen.Length).Where(station => chosen[station] is not null)
            .OrderByDescending(station => (chosen[station]!.Piece, chosen[station]!.Share)).GroupBy(station => chosen[station]!.Road))
        {
            var road = roads.Roads[onRoad.Key];
            var nodes = road.Nodes.ToList();
            foreach (var station in onRoad)
            {
                var (_, piece, share, _, _) = chosen[station]!;
                var (from, to) = (roads.Places[road.Nodes[piece]], roads.Places[road.Nodes[piece + 1]]);
                var end = road.Nodes[share < 0.5 ? piece : piece + 1];
                if (1000 * Measures.Distance(from, to) * Math.Min(share, 1 - share) < SameNodeMetres && taken.Add(end))
                {
                    nodeOf[station] = end;
                    continue;
                }

                nodes.Insert(piece + 1, (nodeOf[station] = roads.Places.Count).Value);
                roads.Places.Add(new Position(East(from.X + (share * East(to.X - from.X))), double.Lerp(from.Y, to.Y, share), true));
            }

            roads.Roads[onRoad.Key] = road with { Nodes = [.. nodes] };
        }

        return nodeOf;
    }

    /// <param name="Piece">The position, among the road's nodes, of the one before the spot.</param>
    private sealed record Spot(int Road, int Piece, double Share, double Metres, double Rank);
}
