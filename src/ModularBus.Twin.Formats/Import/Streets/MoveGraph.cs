namespace ModularBus.Twin.Formats;

/// <summary>
/// The moves that a bus may make. A place is a vertex or, near a restriction, a vertex together with how the bus came to it.
/// So any path over the moves obeys every restriction.
/// </summary>
internal sealed class MoveGraph
{
    /// <param name="stops">The vertex of each station that has one.</param>
    public MoveGraph(StreetGraph graph, TurnBans bans, IReadOnlyList<int?> stops)
    {
        var turning = new TurningRound(graph, bans, [.. stops.OfType<int>()]).Costs();
        foreach (var arc in turning.Keys.Order().SelectMany(vertex => graph.Leaving(vertex)).Select(StreetGraph.Reverse).Where(graph.IsOpen))
        {
            bans.Remember(arc);
        }

        // A station where turning costs time is left from a place of its own, whose moves all include that time.
        var slow = stops.OfType<int>().Where(turning.ContainsKey).ToList();
        var (firstState, firstSlow) = (graph.Vertices, graph.Vertices + bans.States);
        int VertexOf(int place) => place < firstState ? place
            : place < firstSlow ? graph.Head(bans.ArcOf(place - firstState))
            : slow[place - firstSlow];
        var (moves, arcs) = (new List<Move>(2 * graph.Edges), new List<(int From, int Arc)>(2 * graph.Edges));
        First = new int[firstSlow + slow.Count + 1];
        for (var place = 0; place < Places; First[++place] = moves.Count)
        {
            var state = place >= firstState && place < firstSlow ? place - firstState : 0;
            foreach (var arc in place == firstState ? ArraySegment<int>.Empty : graph.Leaving(VertexOf(place)))
            {
                if (bans.Step(state, arc) is { } next)
                {
                    var turns = place >= firstSlow || (state != 0 && arc == StreetGraph.Reverse(bans.ArcOf(state)));
                    moves.Add(new Move(
                        next == 0 ? graph.Head(arc) : firstState + next,
                        graph.Ticks(arc) + (turns ? turning.GetValueOrDefault(graph.Tail(arc)) : 0)));
                    arcs.Add((place, arc));
                }
            }
        }

        (Moves, Arcs) = ([.. moves], [.. arcs]);
        var others = Enumerable.Range(firstState + 1, Places - firstState - 1).Reverse().ToLookup(VertexOf);
        Stops = [.. stops.Select(stop => stop is not { } vertex ? []
            : turning.ContainsKey(vertex) ? [.. others[vertex], vertex]
            : (int[])[vertex, .. others[vertex]])];
        SlowStations = slow.Count;
    }

    public int Places => First.Length - 1;

    /// <summary>Where each place's moves start, and after the last, where they end.</summary>
    public int[] First { get; }

    public Move[] Moves { get; }

    /// <summary>The place that each move leaves, and the arc that it drives.</summary>
    public (int From, int Arc)[] Arcs { get; }

    /// <summary>The places of each station. A bus leaves from the first, and arrives at any.</summary>
    public int[][] Stops { get; }

    /// <summary>How many stations are left with time to turn round.</summary>
    public int SlowStations { get; }

    internal readonly record struct Move(int To, int Ticks);
}
