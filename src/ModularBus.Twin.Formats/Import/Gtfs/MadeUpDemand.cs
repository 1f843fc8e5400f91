using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Invents riders by a gravity model, so that a network can be tried before there are bookings.</summary>
internal static class MadeUpDemand
{
    public const int UsualRidersPerSlot = 60;

    // The ride that is half as likely as the shortest.
    private const double HalfMinutes = 20;

    /// <param name="weights">How much each station draws riders.</param>
    public static DemandCounts For(
        Network network, double[] weights, ServiceDay day, IReadOnlyList<int> slotSeconds, int riders, long seed)
    {
        double? Minutes(int origin, int station) => station != origin && network.Stations[station].AllowsAlighting
            ? network.FastestFrom(origin).MinutesTo(station)
            : null;
        bool HasRides(int origin) => network.Stations[origin].AllowsBoarding
            && (network.LinksFrom(origin).Any(link => network.Stations[link.To].AllowsAlighting)
                || Enumerable.Range(0, weights.Length).Any(station => Minutes(origin, station) is not null));
        var origins = RunningTotals(weights.Select((weight, station) => weight > 0 && HasRides(station) ? weight : 0));
        if (origins[^1] == 0)
        {
            throw new InputException(
                "No trip of the feed picks riders up at one station and sets them down at another.",
                "Check pickup_type and drop_off_type in stop_times.txt, where 1 means never.");
        }

        var destinations = new Dictionary<int, double[]>();
        (int, int) Trip(RandomKey key)
        {
            var origin = Pick(origins, key.With(0));
            if (!destinations.TryGetValue(origin, out var totals))
            {
                destinations[origin] = totals = RunningTotals(weights.Select((weight, station) =>
                    Minutes(origin, station) is { } minutes ? weight / (1 + Math.Pow(minutes / HalfMinutes, 3)) : 0));
            }

            return (origin, Pick(totals, key.With(1)));
        }

        var root = RandomKey.For(seed, "made-up demand");
        return new DemandCounts(
            ScenarioDraft.DemandName,
            [
                .. from seconds in slotSeconds
                   let time = When.At(day, seconds)
                   from trip in Enumerable.Range(0, riders).CountBy(rider => Trip(root.With(seconds).With(rider)))
                       .OrderBy(pair => pair.Key)
                   select new DemandCount(trip.Key.Item1, trip.Key.Item2, trip.Value, time),
            ]);
    }

    private static double[] RunningTotals(IEnumerable<double> weights)
    {
        var total = 0.0;
        return [.. weights.Select(weight => total += weight)];
    }

    private static int Pick(double[] totals, RandomKey key) =>
        Array.BinarySearch(totals, key.Uniform() * totals[^1]) is var found && found < 0 ? ~found : found;
}
