using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

/// <summary>
/// A square of junctions at the equator, 100 m apart. Each is named by its column and row, so 21 is two east and one north. Each
/// block's side is a way of its own.
/// </summary>
internal sealed class GridTown
{
    public const double Block = 0.1 / Measures.KmPerDegree;

    private readonly Dictionary<(int, int), long> ways = [];

    /// <param name="tags">For the way from a junction to its eastern or northern neighbour; null leaves it out.</param>
    public GridTown(int side, Func<int, int, string> tags, Func<int, string> nodeTags = null)
    {
        foreach (var junction in Enumerable.Range(0, side * side).Select(index => (10 * (index / side)) + (index % side)))
        {
            Map.Node(junction + 1, 1 + (junction % 10 * Block), 1 + (junction / 10 * Block), nodeTags?.Invoke(junction) ?? "");
            foreach (var next in new[] { junction + 10, junction + 1 }.Where(next => next / 10 < side && next % 10 < side))
            {
                if (tags(junction, next) is { } own)
                {
                    ways[(junction, next)] = ways[(next, junction)] = Map.Way(own, junction + 1, next + 1);
                }
            }
        }
    }

    public MapWriter Map { get; } = new();

    public Notes Notes { get; } = new();

    public static Position At(double column, double row) => new(1 + (column * Block), 1 + (row * Block), IsGeographic: true);

    /// <summary>A restriction on the way through these junctions.</summary>
    public GridTown With(string tags, params int[] through)
    {
        var along = through.Zip(through.Skip(1), (from, to) => ways[(from, to)]).ToArray();
        if (along.Length == 2)
        {
            Map.Restriction(tags, along[0], through[1] + 1, along[1]);
        }
        else
        {
            Map.Restriction(tags, along[0], along[1..^1], along[^1]);
        }

        return this;
    }

    public Network Route(IEnumerable<Position> places, double? speedKmh = null)
    {
        using var scratch = new ScratchFolder();
        return StreetNetwork.Of(
            [.. places.Select((at, index) => new Station($"S{index}", $"S{index}", at))],
            new StreetOptions(Map.Write(scratch["town.osm.pbf"])) { SpeedKmh = speedKmh },
            Notes);
    }
}
