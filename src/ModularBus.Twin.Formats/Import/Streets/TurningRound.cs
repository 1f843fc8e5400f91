namespace ModularBus.Twin.Formats;

/// <summary>
/// Finds where a bus would turn round to get past a restriction, and what that must cost. Elsewhere turning round never pays,
/// so it needs no cost, and a search need not know how it came to a vertex.
/// </summary>
/// <remarks>
/// Links that meet at a station cannot tell a bus that turns there from one that drives on. So every link from such a station
/// includes the time to turn: as much as turning would save, and at most <see cref="AtStation"/>.
/// </remarks>
internal sealed class TurningRound(StreetGraph graph, TurnBans bans, HashSet<int> stations)
{
    private const int AtStation = 2 * StreetGraph.TicksPerMinute;
    private const int Elsewhere = 5 * StreetGraph.TicksPerMinute;
    private const int LongestDetour = 10 * StreetGraph.TicksPerMinute;

    private readonly Dictionary<int, int> ticks = [];

    /// <summary>The ticks for turning round at each vertex where it costs any.</summary>
    public Dictionary<int, int> Costs()
    {
        foreach (var sequence in bans.Sequences.Where(arcs => arcs[^1] != StreetGraph.Reverse(arcs[^2])))
        {
            var (state, detour) = ((int?)0, new Lazy<int>(() => Detour(sequence)));
            for (var next = 1; next < sequence.Length && (state = bans.Step(state!.Value, sequence[next - 1])) is not null; next++)
            {
                var vertex = graph.Tail(sequence[next]);
                Charge(vertex, stations.Contains(vertex) ? detour.Value : Elsewhere);
                foreach (var aside in graph.Leaving(vertex))
                {
                    if (aside != sequence[next] && aside != StreetGraph.Reverse(sequence[next - 1])
                        && graph.IsOpen(StreetGraph.Reverse(aside)) && bans.Step(state.Value, aside) is not null)
                    {
                        ChargeAlong(aside, detour.Value);
                    }
                }
            }
        }

        return ticks;
    }

    private int Most(int vertex) => stations.Contains(vertex) ? AtStation : Elsewhere;

    private void Charge(int vertex, int saving)
    {
        if (saving > 0)
        {
            var cost = stations.Contains(vertex) ? Math.Min(saving + StreetGraph.TicksPerSecond, AtStation) : Elsewhere;
            ticks[vertex] = Math.Max(ticks.GetValueOrDefault(vertex), cost);
        }
    }

    // Every vertex from which a bus that turns aside is back sooner than the lawful detour.
    private void ChargeAlong(int aside, int detour)
    {
        int OutAndBack(int arc) => graph.Ticks(arc) + graph.Ticks(StreetGraph.Reverse(arc));
        var (seen, frontier) = (new HashSet<int> { graph.Tail(aside) }, new PriorityQueue<int, int>());
        for (frontier.Enqueue(graph.Head(aside), OutAndBack(aside)); frontier.TryDequeue(out var vertex, out var spent) && spent < detour;)
        {
            if (seen.Add(vertex))
            {
                Charge(vertex, detour - spent);
                frontier.EnqueueRange(graph.Leaving(vertex).Where(arc => graph.IsOpen(StreetGraph.Reverse(arc)))
                    .Select(arc => (graph.Head(arc), spent + OutAndBack(arc))));
            }
        }
    }

    // How much longer than a banned sequence the fastest lawful way is, from its first arc to its last.
    private int Detour(int[] sequence)
    {
        var (seen, frontier) = (new HashSet<(int, int)>(), new PriorityQueue<(int State, int Arc), int>());
        frontier.Enqueue((bans.Step(0, sequence[0])!.Value, sequence[0]), -sequence.Skip(1).Sum(graph.Ticks));
        while (frontier.TryDequeue(out var at, out var spent) && spent < LongestDetour)
        {
            if (at.Arc == sequence[^1])
            {
                return spent;
            }

            foreach (var arc in seen.Add(at) ? graph.Leaving(graph.Head(at.Arc)) : ArraySegment<int>.Empty)
            {
                if (bans.Step(at.State, arc) is { } state && !seen.Contains((state, arc)))
                {
                    var turning = arc == StreetGraph.Reverse(at.Arc) ? Most(graph.Tail(arc)) : 0;
                    frontier.Enqueue((state, arc), spent + turning + graph.Ticks(arc));
                }
            }
        }

        return LongestDetour;
    }
}
