using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Where a vehicle was at one time.</summary>
internal readonly record struct Ping(int Seconds, Position Place);

/// <summary>
/// Finds when a vehicle passed each stop, taking it to move evenly in a straight line from one position to the next. Each stop
/// gets the nearest point of that track that keeps the stops in order, so a loop, or a road driven both ways, is no trouble.
/// </summary>
internal static class Passings
{
    public const int NearMetres = 100;
    public const int MostPairs = 20_000_000;

    // Over a longer silence, nothing says when the vehicle was where.
    private const int LongestGapSeconds = 180;

    /// <param name="pings">In order of time, no two at the same.</param>
    /// <returns>For each stop a time, or null where the track does not come near it.</returns>
    public static int?[] Of(IReadOnlyList<Ping> pings, IReadOnlyList<Position?> stops)
    {
        var passed = new int?[stops.Count];
        if (pings.Count < 2)
        {
            return passed;
        }

        // The least sum of distances with the stops so far on the moves up to each, and the move that the last of them takes.
        var (least, chosen) = (new double[pings.Count - 1], new int[stops.Count, pings.Count - 1]);
        for (var stop = 0; stop < stops.Count; stop++)
        {
            for (var move = 0; move < least.Length; move++)
            {
                var here = least[move] + Math.Min(NearMetres, Approach(pings[move], pings[move + 1], stops[stop]).Metres);
                (least[move], chosen[stop, move]) =
                    move > 0 && least[move - 1] <= here ? (least[move - 1], chosen[stop, move - 1]) : (here, move);
            }
        }

        var moves = new int[stops.Count];
        for (var (stop, move, next) = (stops.Count - 1, least.Length - 1, int.MaxValue); stop >= 0; stop--)
        {
            move = moves[stop] = chosen[stop, move];
            if (Approach(pings[move], pings[move + 1], stops[stop]) is { Metres: < NearMetres } near)
            {
                passed[stop] = next = Math.Min(next, near.Seconds);
            }
        }

        TrimLayovers(pings, stops, moves, passed);
        return passed;
    }

    /// <summary>
    /// A bus lies over near both ends, so it leaves with its last move from the first stop, and arrives with its first.
    /// </summary>
    private static void TrimLayovers(IReadOnlyList<Ping> pings, IReadOnlyList<Position?> stops, int[] moves, int?[] passed)
    {
        var timed = Enumerable.Range(0, stops.Count).Where(stop => passed[stop] is not null).ToList();
        if (timed.Count < 2)
        {
            Array.Clear(passed);
            return;
        }

        IEnumerable<int> Near(int stop, int start, int end) =>
            from move in Enumerable.Range(start, end - start + 1)
            let approach = Approach(pings[move], pings[move + 1], stops[stop])
            where approach.Metres < NearMetres
            select approach.Seconds;
        var (first, last) = (timed[0], timed[^1]);
        passed[first] = Math.Min(passed[timed[1]]!.Value, Near(first, moves[first], moves[timed[1]]).Last());
        passed[last] = Math.Max(passed[timed[^2]]!.Value, Near(last, moves[timed[^2]], moves[last]).First());
    }

    private static (double Metres, int Seconds) Approach(Ping from, Ping to, Position? stop)
    {
        if (stop is not { } place || to.Seconds - from.Seconds > LongestGapSeconds)
        {
            return (double.PositiveInfinity, 0);
        }

        var eastward = double.CosPi(place.Y / 180);
        var (x, y) = (Math.IEEERemainder(from.Place.X - place.X, 360) * eastward, from.Place.Y - place.Y);
        var (dx, dy) = (Math.IEEERemainder(to.Place.X - from.Place.X, 360) * eastward, to.Place.Y - from.Place.Y);
        var share = dx == 0 && dy == 0 ? 0 : Math.Clamp(-((x * dx) + (y * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        return (
            1000 * Measures.KmPerDegree * double.Hypot(x + (share * dx), y + (share * dy)),
            from.Seconds + (int)Math.Round(share * (to.Seconds - from.Seconds)));
    }
}
