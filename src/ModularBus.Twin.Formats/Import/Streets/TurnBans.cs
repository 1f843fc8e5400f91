namespace ModularBus.Twin.Formats;

/// <summary>
/// The sequences of arcs that restrictions ban, as an automaton after Aho and Corasick. A state is as much of the way just
/// driven as may still matter, and state 0 is none of it.
/// </summary>
internal sealed class TurnBans
{
    private const int MostViaArcs = 200;

    private readonly StreetGraph graph;
    private readonly Dictionary<(int State, int Arc), int> children = [];
    private readonly List<(int Parent, int Arc)> states = [(0, -1)];
    private readonly HashSet<int> banned = [];

    public TurnBans(StreetGraph graph, IReadOnlyList<OsmRestriction> restrictions)
    {
        this.graph = graph;
        var ways = restrictions.SelectMany(turn => turn.From).ToHashSet();
        var arcsOf = Enumerable.Range(0, 2 * graph.Edges).Where(arc => graph.IsOpen(arc) && ways.Contains(graph.RoadOf(arc).Way))
            .ToLookup(arc => graph.RoadOf(arc).Way);
        foreach (var turn in restrictions)
        {
            var found = turn.From.SelectMany(way => arcsOf[way]).SelectMany(arc => Matches(turn, [arc])).ToList();
            Applied += found.Count > 0 ? 1 : 0;
            foreach (var sequence in turn.IsOnly ? Departures(found) : found)
            {
                if (banned.Add(sequence.Aggregate(0, Add)))
                {
                    Sequences.Add(sequence);
                }
            }
        }
    }

    /// <summary>How many restrictions name a turn that a bus could make.</summary>
    public int Applied { get; }

    public List<int[]> Sequences { get; } = [];

    public int States => states.Count;

    /// <summary>The arc last driven in a state other than 0.</summary>
    public int ArcOf(int state) => states[state].Arc;

    /// <summary>Gives an arc a state of its own, so that a search knows when it has arrived by it.</summary>
    public void Remember(int arc) => Add(0, arc);

    /// <summary>The state after driving an arc; null where that is banned.</summary>
    public int? Step(int state, int arc)
    {
        var next = Follow(state, arc);
        for (var ending = next; ending != 0; ending = Shorter(ending))
        {
            if (banned.Contains(ending))
            {
                return null;
            }
        }

        return next;
    }

    private int Follow(int state, int arc) =>
        children.TryGetValue((state, arc), out var next) ? next : state == 0 ? 0 : Follow(Shorter(state), arc);

    // The state of the longest proper ending.
    private int Shorter(int state) => states[state].Parent == 0 ? 0 : Follow(Shorter(states[state].Parent), states[state].Arc);

    private int Add(int state, int arc)
    {
        if (children.TryAdd((state, arc), states.Count))
        {
            states.Add((state, arc));
        }

        return children[(state, arc)];
    }

    private IEnumerable<int[]> Matches(OsmRestriction turn, int[] driven)
    {
        var (last, vertex) = (driven[^1], graph.Head(driven[^1]));
        var isThrough = turn.ViaWays.Length == 0
            ? turn.ViaNode >= 0 && graph.VertexOf(turn.ViaNode) == vertex
            : turn.ViaWays.All(way => driven.Skip(1).Any(arc => graph.RoadOf(arc).Way == way));
        foreach (var arc in graph.Leaving(vertex))
        {
            // From a way into itself means turning round.
            var way = graph.RoadOf(arc).Way;
            if (isThrough && turn.To.Contains(way) && (way != graph.RoadOf(last).Way || arc == StreetGraph.Reverse(last) != turn.IsOnly
                || graph.Leaving(vertex).Count(other => graph.RoadOf(other).Way == way) == 1))
            {
                yield return [.. driven, arc];
            }
            else if (turn.ViaWays.Contains(way) && driven.Length < MostViaArcs && driven.All(other => graph.Tail(other) != graph.Head(arc)))
            {
                foreach (var match in Matches(turn, [.. driven, arc]))
                {
                    yield return match;
                }
            }
        }
    }

    // Every way of leaving the allowed sequences.
    private IEnumerable<int[]> Departures(List<int[]> allowed) =>
        from sequence in allowed
        from length in Enumerable.Range(1, sequence.Length - 1)
        from arc in graph.Leaving(graph.Head(sequence[length - 1]))
        let other = (int[])[.. sequence[..length], arc]
        where !allowed.Exists(one => one.AsSpan().StartsWith(other))
        select other;
}
