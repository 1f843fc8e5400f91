using System.Drawing;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>
/// Writes names beside stations, each on the side that crosses the fewest roads, and leaves out those that find no room.
/// Text keeps its size while a map shrinks, so there is one arrangement for wide maps and one for narrow.
/// </summary>
internal static class StationLabels
{
    private const float LineHeight = 14;
    private const float Gap = 9;
    private const float LongestLabel = 130;
    private const int MostLabels = 45;
    private const int MostRoadsAvoided = 1_000;

    private static readonly (int X, int Y)[] Sides = [(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, 1), (1, 1), (-1, -1)];

    /// <param name="wanted">Stations, the most important first.</param>
    public static Html For(Network network, MapLayout layout, IReadOnlyList<int> wanted) => Html.Of($"""
        <div class="names wide">{Arrange(network, layout, wanted, 600)}</div>
        <div class="names narrow">{Arrange(network, layout, wanted, 320)}</div>
        """);

    private static IEnumerable<Html> Arrange(Network network, MapLayout layout, IReadOnlyList<int> wanted, float widthPixels)
    {
        var scale = widthPixels / MapLayout.Width;
        var at = layout.Stations.Select(point => new PointF((float)(point.X * scale), (float)(point.Y * scale))).ToList();
        var frame = new RectangleF(-8, -8, widthPixels + 16, (float)(layout.Height * scale) + 16);
        var roadPoints = network.Links.Take(MostRoadsAvoided)
            .SelectMany(link => Enumerable.Range(1, 15), (link, step) => Between(at[link.From], at[link.To], step / 16f))
            .ToList();
        var named = wanted.Take(MostLabels).ToList();
        var taken = named.Select(station => new RectangleF(at[station].X - 4, at[station].Y - 4, 8, 8)).ToList();

        // A name close to another station would be taken for that station's.
        int Clutter(RectangleF box, int station) => roadPoints.Count(RectangleF.Inflate(box, 4, 4).Contains)
            + (12 * named.Count(other => other != station && RectangleF.Inflate(box, Gap + 2, Gap + 2).Contains(at[other])));

        foreach (var station in named)
        {
            var name = network.Stations[station].Name;
            var width = Math.Min(LongestLabel, (float)TextWidth.Pixels(name));
            var free = Sides.Select(side => (Side: side, Box: Beside(at[station], side, width)))
                .Where(place => frame.Contains(place.Box) && !taken.Any(place.Box.IntersectsWith)).ToList();
            if (free.Count > 0)
            {
                var (side, box) = free.MinBy(place => Clutter(place.Box, station));
                taken.Add(box);
                var (left, top) = (layout.Stations[station].X / MapLayout.Width, layout.Stations[station].Y / layout.Height);
                yield return Html.Of($"""<span style="left:{left:0.#%};top:{top:0.#%};--x:{side.X};--y:{side.Y}">{name}</span>""");
            }
        }
    }

    private static RectangleF Beside(PointF station, (int X, int Y) side, float width) => new(
        station.X + (side.X * Gap) + ((side.X - 1) * width / 2),
        station.Y + (side.Y * Gap) + ((side.Y - 1) * LineHeight / 2),
        width,
        LineHeight);

    private static PointF Between(PointF from, PointF to, float share) =>
        new(float.Lerp(from.X, to.X, share), float.Lerp(from.Y, to.Y, share));
}
