using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Keeps the moves that some fastest way takes, joined where no way branches, for maps and exports.</summary>
internal static class DrivenStreets
{
    public const string Credit = "© OpenStreetMap contributors";
    public const string Terms = "https://www.openstreetmap.org/copyright";

    // About a metre.
    private const double ThinDegrees = 1e-5;

    /// <param name="uses">How busy each move is.</param>
    public static StreetMap Of(StreetGraph graph, MoveGraph moves, int[] uses)
    {
        var used = Enumerable.Range(0, uses.Length).Where(move => uses[move] > 0).ToArray();
        var (arriving, leaving) = (new (int Count, int One, int Other)[moves.Places], new (int Count, int One, int Other)[moves.Places]);
        foreach (var move in used)
        {
            var (from, to) = (moves.Arcs[move].From, moves.Moves[move].To);
            (arriving[to], leaving[from]) = ((arriving[to].Count + 1, move, arriving[to].One), (leaving[from].Count + 1, move, leaving[from].One));
        }

        // A street goes on through a place that has one way in and one out, or two neighbours with a way to and from each.
        var stops = moves.Stops.SelectMany(places => places).ToHashSet();
        bool IsBack(int move, int other) => moves.Arcs[move].Arc == StreetGraph.Reverse(moves.Arcs[other].Arc);
        bool IsJoin(int place) => stops.Contains(place) || (arriving[place], leaving[place]) switch
        {
            ((1, _, _), (1, _, _)) => false,
            ((2, var one, var other), (2, var first, var second)) =>
                !(IsBack(one, first) && IsBack(other, second)) && !(IsBack(one, second) && IsBack(other, first)),
            _ => true,
        };
        int Onward(int move) => leaving[moves.Moves[move].To] is var (count, one, other) && count == 2 && IsBack(move, one) ? other : one;
        var joins = new Dictionary<int, int>();
        int Join(int place) => joins.TryAdd(place, joins.Count) ? joins.Count - 1 : joins[place];
        Street From(int first)
        {
            var (line, ticks, place) = (new List<Position>(), 0L, 0);
            for (var move = first; line.Count == 0 || !IsJoin(place); move = Onward(move))
            {
                line.AddRange(graph.LineOf(moves.Arcs[move].Arc).AsSpan(line.Count == 0 ? 0 : 1));
                (place, ticks) = (moves.Moves[move].To, ticks + moves.Moves[move].Ticks);
            }

            return new Street(
                Join(moves.Arcs[first].From),
                Join(place),
                (double)ticks / StreetGraph.TicksPerMinute,
                Polyline.Encode(Polyline.Thin(line, at => (at.X, at.Y), ThinDegrees)));
        }

        return new StreetMap(
            Credit,
            [.. used.Where(move => IsJoin(moves.Arcs[move].From)).OrderByDescending(move => uses[move]).Select(From)],
            [.. moves.Stops.Select((places, station) => new StreetStop(station, [.. places.Select(Join)])).Where(stop => stop.Joins.Count > 0)]);
    }
}
