using System.Text;

namespace ModularBus.Twin.Core;

/// <summary>Lines of points: thinned, and written in Google's encoded polyline format with six decimals.</summary>
internal static class Polyline
{
    private const double Scale = 1e6;

    public static string Encode(IEnumerable<Position> points)
    {
        var (text, north, east) = (new StringBuilder(), 0, 0);
        void Append(ref int before, double degrees)
        {
            var step = (int)Math.Round(degrees * Scale) - before;
            var bits = (uint)((step << 1) ^ (step >> 31));
            for (before += step; bits >= 32; bits >>= 5)
            {
                text.Append((char)((32 | (bits & 31)) + 63));
            }

            text.Append((char)(bits + 63));
        }

        foreach (var point in points)
        {
            Append(ref north, point.Y);
            Append(ref east, point.X);
        }

        return text.ToString();
    }

    public static IEnumerable<Position> Decode(string text)
    {
        var (index, north, east) = (0, 0, 0);
        int Step()
        {
            var bits = 0u;
            for (var (shift, more) = (0, true); more && index < text.Length; shift += 5)
            {
                var chunk = (uint)(text[index++] - 63);
                (bits, more) = (bits | ((chunk & 31) << shift), chunk >= 32);
            }

            return (int)(bits >> 1) ^ -(int)(bits & 1);
        }

        while (index < text.Length)
        {
            (north, east) = (north + Step(), east + Step());
            yield return new Position(east / Scale, north / Scale, IsGeographic: true);
        }
    }

    /// <summary>The points that keep a line within a distance of its course, by Douglas and Peucker's method.</summary>
    /// <param name="plane">A point's place, in the unit of the distance.</param>
    public static List<T> Thin<T>(IReadOnlyList<T> points, Func<T, (double X, double Y)> plane, double distance)
    {
        if (points.Count < 3)
        {
            return [.. points];
        }

        var (at, kept, ends) = (points.Select(plane).ToArray(), new List<T> { points[0] }, new Stack<int>([points.Count - 1]));
        for (var first = 0; ends.TryPeek(out var last);)
        {
            var (farthest, most) = (-1, distance);
            for (var between = first + 1; between < last; between++)
            {
                var away = Nearest(at[between], at[first], at[last]).Distance;
                (farthest, most) = away > most ? (between, away) : (farthest, most);
            }

            if (farthest < 0)
            {
                kept.Add(points[first = ends.Pop()]);
            }
            else
            {
                ends.Push(farthest);
            }
        }

        return kept;
    }

    /// <summary>How far along a straight piece, from 0 to 1, it comes nearest to a point, and how near that is.</summary>
    public static (double Share, double Distance) Nearest(
        (double X, double Y) point, (double X, double Y) from, (double X, double Y) to)
    {
        var (east, north, x, y) = (to.X - from.X, to.Y - from.Y, point.X - from.X, point.Y - from.Y);
        var squared = (east * east) + (north * north);
        var share = squared == 0 ? 0 : Math.Clamp(((x * east) + (y * north)) / squared, 0, 1);
        return (share, double.Hypot(x - (share * east), y - (share * north)));
    }
}
