using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Joins places into a sparse, connected network, for want of real roads.</summary>
internal static class NeighbourLinks
{
    private const int Candidates = 12;

    /// <summary>
    /// The pairs, each once. Near neighbours are joined where no third place lies in the circle between them (the Gabriel
    /// graph), and a minimum spanning tree ties distant clusters together.
    /// </summary>
    public static SortedSet<(int One, int Other)> Of(IReadOnlyList<Position> places)
    {
        var points = places.Select(InSpace).ToArray();
        double Squared(int one, int other)
        {
            var (x, y, z) = (points[one].X - points[other].X, points[one].Y - points[other].Y, points[one].Z - points[other].Z);
            return (x * x) + (y * y) + (z * z);
        }

        var pairs = SpanningTree(points.Length, Squared).Concat(Enumerable.Range(0, points.Length).SelectMany(one =>
        {
            var near = Nearest(one, points.Length, Squared);
            return near
                .Where(
                    other => !near.Exists(
                        third => Squared(one, third) + Squared(third, other) < Squared(one, other) * (1 - 1e-9)))
                .Select(other => (one, other));
        }));
        return [.. pairs.Select(pair => (Math.Min(pair.Item1, pair.Item2), Math.Max(pair.Item1, pair.Item2)))];
    }

    // Chords through the globe rank distances as arcs do, and have no seam at the 180th meridian.
    private static (double X, double Y, double Z) InSpace(Position at) => at.IsGeographic
        ? (double.CosPi(at.Y / 180) * double.CosPi(at.X / 180), double.CosPi(at.Y / 180) * double.SinPi(at.X / 180), double.SinPi(at.Y / 180))
        : (at.X, at.Y, 0);

    private static List<int> Nearest(int one, int count, Func<int, int, double> squared)
    {
        var farthestFirst = new PriorityQueue<int, double>();
        for (var other = 0; other < count; other++)
        {
            if (other != one && farthestFirst.Count < Candidates)
            {
                farthestFirst.Enqueue(other, -squared(one, other));
            }
            else if (other != one)
            {
                farthestFirst.EnqueueDequeue(other, -squared(one, other));
            }
        }

        return [.. farthestFirst.UnorderedItems.Select(item => item.Element)];
    }

    // Prim's method.
    private static IEnumerable<(int, int)> SpanningTree(int count, Func<int, int, double> squared)
    {
        var outside = Enumerable.Range(1, count - 1).Select(place => (Place: place, Anchor: 0, Gap: squared(0, place))).ToArray();
        for (var (left, added) = (outside.Length, 0); left > 0; left--)
        {
            var best = 0;
            for (var index = 0; index < left; index++)
            {
                if (squared(added, outside[index].Place) is var gap && gap < outside[index].Gap)
                {
                    outside[index] = (outside[index].Place, added, gap);
                }

                best = outside[index].Gap < outside[best].Gap ? index : best;
            }

            added = outside[best].Place;
            yield return (outside[best].Anchor, added);
            outside[best] = outside[left - 1];
        }
    }
}
