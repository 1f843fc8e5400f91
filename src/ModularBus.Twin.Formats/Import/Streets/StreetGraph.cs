using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// The roads, cut into edges at junctions, barriers and stations. Edge e is driven forward as arc 2e and backward as arc 2e + 1.
/// Times are whole ticks, so that a way takes exactly as long as its parts.
/// </summary>
internal sealed class StreetGraph
{
    public const int TicksPerMinute = 10_000;
    public const int TicksPerSecond = TicksPerMinute / 60;
    private const int SignalSeconds = 8;
    private const int LongestArc = 600 * TicksPerMinute;

    private readonly OsmRoads roads;
    private readonly int[] vertexOf;
    private readonly List<(int Road, int First, int Last, float Metres)> edges = [];
    private readonly List<(int Head, int Ticks)> arcs = [];
    private readonly int[] firstLeaving;
    private readonly int[] leaving;

    /// <param name="stops">Nodes that must be vertices.</param>
    public StreetGraph(OsmRoads roads, IEnumerable<int> stops, StreetOptions options)
    {
        this.roads = roads;
        var uses = new byte[roads.Places.Count];
        foreach (var node in roads.Roads.SelectMany(road => road.Nodes))
        {
            uses[node] += uses[node] < 2 ? (byte)1 : (byte)0;
        }

        foreach (var node in roads.Roads.SelectMany(road => new[] { road.Nodes[0], road.Nodes[^1] }).Concat(stops)
            .Concat(roads.Barriers).Concat(roads.Restrictions.Select(turn => turn.ViaNode).Where(node => node >= 0)))
        {
            uses[node] = 2;
        }

        // Neighbours get near numbers, which keeps a search within the processor's cache.
        var junctions = Enumerable.Range(0, uses.Length).Where(node => uses[node] == 2).ToArray();
        Array.Sort(Array.ConvertAll(junctions, node => ZOrder(roads.Places[node])), junctions);
        Array.Fill(vertexOf = new int[uses.Length], -1);
        Array.ForEach(junctions, node => vertexOf[node] = Vertices++);
        for (var road = 0; road < roads.Roads.Count; road++)
        {
            Cut(road, options);
        }

        var open = Enumerable.Range(0, arcs.Count).Where(IsOpen).ToArray();
        (firstLeaving, leaving) = (new int[Vertices + 2], new int[open.Length]);
        Array.ForEach(open, arc => firstLeaving[Tail(arc) + 2]++);
        for (var vertex = 2; vertex < firstLeaving.Length; vertex++)
        {
            firstLeaving[vertex] += firstLeaving[vertex - 1];
        }

        Array.ForEach(open, arc => leaving[firstLeaving[Tail(arc) + 1]++] = arc);
    }

    public int Vertices { get; private set; }

    public int Edges => edges.Count;

    public static int Reverse(int arc) => arc ^ 1;

    /// <summary>Below 0 for a node inside an edge.</summary>
    public int VertexOf(int node) => vertexOf[node];

    public int Head(int arc) => arcs[arc].Head;

    public int Tail(int arc) => Head(Reverse(arc));

    public int Ticks(int arc) => arcs[arc].Ticks;

    public bool IsOpen(int arc) => Ticks(arc) > 0;

    public float Metres(int arc) => edges[arc / 2].Metres;

    public OsmRoad RoadOf(int arc) => roads.Roads[edges[arc / 2].Road];

    /// <summary>An edge's road, and the positions of its ends among that road's nodes.</summary>
    public (int Road, int First, int Last) SpanOf(int edge) => (edges[edge].Road, edges[edge].First, edges[edge].Last);

    public ArraySegment<int> Leaving(int vertex) =>
        new(leaving, firstLeaving[vertex], firstLeaving[vertex + 1] - firstLeaving[vertex]);

    public Position[] LineOf(int arc)
    {
        var (road, first, last) = SpanOf(arc / 2);
        var line = Array.ConvertAll(roads.Roads[road].Nodes[first..(last + 1)], node => roads.Places[node]);
        Array.Reverse(line, 0, arc % 2 == 0 ? 0 : line.Length);
        return line;
    }

    /// <summary>A number for each vertex, equal for those between which a bus can drive both ways. This is Tarjan's method.</summary>
    public int[] Districts()
    {
        var (order, low, district, next) = (new int[Vertices], new int[Vertices], new int[Vertices], new int[Vertices]);
        var (path, open, seen) = (new Stack<int>(), new Stack<int>(), 0);
        void Enter(int vertex)
        {
            order[vertex] = low[vertex] = ++seen;
            path.Push(vertex);
            open.Push(vertex);
        }

        foreach (var root in Enumerable.Range(0, Vertices).Where(vertex => order[vertex] == 0))
        {
            for (Enter(root); path.TryPeek(out var vertex);)
            {
                if (next[vertex] == Leaving(vertex).Count)
                {
                    path.Pop();
                    while (low[vertex] == order[vertex] && district[vertex] == 0)
                    {
                        district[open.Pop()] = order[vertex];
                    }
                }
                else if (Head(Leaving(vertex)[next[vertex]]) is var head && order[head] == 0)
                {
                    Enter(head);
                }
                else
                {
                    low[vertex] = district[head] == 0 ? Math.Min(low[vertex], low[head]) : low[vertex];
                    next[vertex]++;
                }
            }
        }

        return district;
    }

    private static ulong ZOrder(Position at)
    {
        var (east, north, key) = ((ulong)((at.X + 180) * 1e4), (ulong)((at.Y + 90) * 1e4), 0UL);
        for (var bit = 0; bit < 22; bit++)
        {
            key |= (((east >> bit) & 1) << (2 * bit)) | (((north >> bit) & 1) << ((2 * bit) + 1));
        }

        return key;
    }

    private void Cut(int road, StreetOptions options)
    {
        var (_, nodes, use) = roads.Roads[road];
        var (first, metres, signals) = (0, 0.0, 0);
        int Signal(int node) => options.SpeedKmh is null && roads.Signals.Contains(node) ? 1 : 0;

        // Each side of a barrier gets a vertex of its own.
        int End(int node) => roads.Barriers.Contains(node) ? Vertices++ : vertexOf[node];
        (int, int) Arc(int to, double kmh) => (End(to), kmh == 0 ? 0 : (int)Math.Clamp(
            Math.Round(TicksPerMinute / options.SpeedFactor
                * ((metres * 0.06 / (options.SpeedKmh ?? kmh)) + ((signals + Signal(to)) * SignalSeconds / 60.0))),
            1,
            LongestArc));
        for (var last = 1; last < nodes.Length; last++)
        {
            metres += 1000 * Measures.Distance(roads.Places[nodes[last - 1]], roads.Places[nodes[last]]);
            if (vertexOf[nodes[last]] < 0)
            {
                signals += Signal(nodes[last]);
                continue;
            }

            edges.Add((road, first, last, (float)metres));
            arcs.Add(Arc(nodes[last], use.ForwardKmh));
            arcs.Add(Arc(nodes[first], use.BackwardKmh));
            (first, metres, signals) = (last, 0, 0);
        }
    }
}
