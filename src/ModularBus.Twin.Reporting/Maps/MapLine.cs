using System.Numerics;

namespace ModularBus.Twin.Reporting;

/// <summary>A line on a map, of two or more points.</summary>
internal sealed class MapLine(IReadOnlyList<Complex> points)
{
    private readonly double length = points.Zip(points.Skip(1), (from, to) => (to - from).Magnitude).Sum();

    public static MapLine Through(IEnumerable<MapPoint> points) => new([.. points.Select(point => new Complex(point.X, point.Y))]);

    public static MapPoint ToPoint(Complex place) => new(place.Real, place.Imaginary);

    /// <summary>The line that runs this far to the right of it.</summary>
    public MapLine Aside(double distance) => new([.. points.Select((point, index) => point
        + (Heading(points[Math.Max(0, index - 1)], points[Math.Min(points.Count - 1, index + 1)]) * Complex.ImaginaryOne * distance))]);

    /// <summary>The place at a share of its length, the direction there, and how many of its points come before.</summary>
    public (Complex Place, Complex Heading, int Passed) At(double share)
    {
        var (left, next) = (share * length, 1);
        for (; next < points.Count - 1 && left > (points[next] - points[next - 1]).Magnitude; next++)
        {
            left -= (points[next] - points[next - 1]).Magnitude;
        }

        var heading = Heading(points[next - 1], points[next]);
        return (points[next - 1] + (heading * left), heading, next);
    }

    /// <summary>The points of the part between two shares of its length.</summary>
    public IEnumerable<MapPoint> Part(double from, double to) => (At(from), At(to)) is var (start, end)
        ? points.Take(start.Passed..end.Passed).Prepend(start.Place).Append(end.Place).Select(ToPoint)
        : [];

    private static Complex Heading(Complex from, Complex to) => Complex.FromPolarCoordinates(1, (to - from).Phase);
}
