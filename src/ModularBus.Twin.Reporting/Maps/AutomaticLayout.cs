using System.Numerics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>
/// Places stations so that distances on the page follow distances by road: stress minimized by stochastic gradient descent
/// (Zheng, Pawar and Goodman). Each station is held against its neighbours and a bounded set of landmarks, so work is linear.
/// </summary>
internal static class AutomaticLayout
{
    private const int Landmarks = 150;
    private const int Rounds = 60;

    /// <param name="known">Stations that stay where they are: none, or at least two in different places.</param>
    public static MapPoint[] Place(Network network, MapPoint?[] known)
    {
        var random = new Random(1);
        var springs = Springs(network, known);
        Complex At(int station) => new(known[station]!.Value.X, known[station]!.Value.Y);
        var pinned = springs.Where(spring => known[spring.A] is not null && known[spring.B] is not null)
            .Select(spring => (At(spring.A) - At(spring.B)).Magnitude / spring.Km).Where(ratio => ratio > 0).Order().ToList();
        var unitsPerKm = pinned.Count > 0 ? pinned[pinned.Count / 2] : 1;
        var anchor = Array.FindIndex(known, point => point is not null);
        Complex Anywhere() =>
            (anchor < 0 ? 0 : At(anchor)) + (unitsPerKm * new Complex(random.NextDouble(), random.NextDouble()));
        var places = known.Select((point, station) => point is null ? Anywhere() : At(station)).ToArray();

        var lengths = springs.Select(spring => spring.Km).DefaultIfEmpty(1).ToList();
        var (firstStep, lastStep) = (Math.Pow(lengths.Max(), 2), 0.02 * Math.Pow(lengths.Min(), 2));
        for (var round = 0; round < Rounds; round++)
        {
            var step = firstStep * Math.Pow(lastStep / firstStep, round / (Rounds - 1.0));
            random.Shuffle(springs);
            foreach (var (a, b, km) in springs)
            {
                var apart = places[a] - places[b];
                var move = apart * (1 - (km * unitsPerKm / Math.Max(apart.Magnitude, 1e-12))) * Math.Min(1, step / (km * km)) / 2;
                places[a] -= known[a] is null ? move : 0;
                places[b] += known[b] is null ? move : 0;
            }
        }

        var turn = anchor < 0 ? LongSideLevel(places) : Complex.One;
        return [.. places.Select(place => place * turn).Select(place => new MapPoint(place.Real, place.Imaginary))];
    }

    private static (int A, int B, double Km)[] Springs(Network network, MapPoint?[] known)
    {
        // A link of no length would put two stations on one spot.
        var shortest = Math.Max(1e-3, network.Links.Select(link => link.Km).DefaultIfEmpty(1).Average() / 3);
        var roads = new Network(
            network.Stations,
            [
                .. network.Links.SelectMany(link => new[] { link, link with { From = link.To, To = link.From } })
                    .DistinctBy(link => (link.From, link.To)).Select(link => link with { Km = Math.Max(link.Km, shortest) }),
            ]);
        var stations = Enumerable.Range(0, known.Length).ToArray();
        new Random(1).Shuffle(stations);
        var pairs = (
            from landmark in stations.OrderBy(station => known[station] is null).Take(Landmarks)
            let paths = new FastestPaths(roads, landmark, link => link.Km)
            from station in stations
            where station != landmark
            select (A: landmark, B: station, Km: paths.KmTo(station))).ToList();

        // Parts that no road joins lie side by side.
        var apart = (0.7 * (pairs.Max(pair => pair.Km) ?? 0)) + (3 * shortest);
        return
        [
            .. pairs.Select(pair => (pair.A, pair.B, pair.Km ?? apart)),
            .. roads.Links.Where(link => link.From < link.To).Select(link => (link.From, link.To, link.Km)),
        ];
    }

    /// <summary>The turn that lays the principal axis across the page.</summary>
    private static Complex LongSideLevel(Complex[] places)
    {
        var centre = places.Aggregate(Complex.Zero, Complex.Add) / places.Length;
        var spread = places.Aggregate(Complex.Zero, (sum, place) => sum + ((place - centre) * (place - centre)));
        return Complex.FromPolarCoordinates(1, -spread.Phase / 2);
    }
}
