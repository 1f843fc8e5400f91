using MathNet.Numerics.Statistics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>The twin's traffic, fitted to some trips. Its values are rounded as they are printed.</summary>
/// <param name="KnowsShared">Whether the trips tell the shared factor's spread. Otherwise it is 0.</param>
internal sealed record TrafficFit(TrafficSettings Settings, bool KnowsShared)
{
    /// <summary>The share of trips in the range that is fitted and tested.</summary>
    public const double RangeShare = 0.9;

    /// <summary>Records are in whole seconds, so a trip this near a range is in it.</summary>
    public const double RoundingSeconds = 1;

    public const double WidestSd = 2;

    private const double Z90 = 1.6448536269514722;
    private const int Halvings = 14;

    // A trip further than this factor from the usual is more likely a fault of the record than traffic.
    private const double Believable = 3;

    public static TrafficFit Of(IReadOnlyList<TimedTrip> trips)
    {
        var tamed = Tamed(trips);
        var traffic = new TrafficSettings { ByHour = HourlyFactors(tamed), LinkSdMinutes = UsualLinkMinutes(trips) };
        var shared = SharedSpread.Of(tamed, traffic.ByHour);
        traffic = traffic with { SharedSd = Math.Round(Math.Min(WidestSd, shared ?? 0), 3) };
        return new TrafficFit(traffic with { LinkSd = Math.Round(LinkSd(trips, traffic), 3) }, shared is not null);
    }

    /// <summary>The mean of a stretch's running time.</summary>
    public double Expected(Stretch stretch) => stretch.UsualSeconds * Settings.ByHour![stretch.Hour];

    private static List<TimedTrip> Tamed(IReadOnlyList<TimedTrip> trips)
    {
        var usual = trips.Select(trip => trip.Seconds / trip.UsualSeconds).Median();
        return
        [
            .. from trip in trips
               let ratio = trip.Seconds / trip.UsualSeconds
               let kept = Math.Clamp(ratio, usual / Believable, usual * Believable)
               select kept == ratio ? trip : new TimedTrip(
                   trip.Recorded, trip.Day, [.. trip.Stretches.Select(part => part with { Seconds = kept * part.UsualSeconds })]),
        ];
    }

    /// <summary>
    /// Each hour's time taken over its usual time. It is trusted as far as the real differences among hours exceed its sampling
    /// error (DerSimonian and Laird). The rest comes from the hours around it or, where they say little, from the whole day.
    /// </summary>
    private static double[] HourlyFactors(List<TimedTrip> trips)
    {
        var parts = trips
            .SelectMany(trip => trip.Stretches.AggregateBy(
                stretch => stretch.Hour,
                (Usual: 0.0, Taken: 0.0),
                (sum, stretch) => (sum.Usual + stretch.UsualSeconds, sum.Taken + stretch.Seconds)))
            .Where(part => part.Value.Usual > 0).ToList();
        var hours = parts.GroupBy(part => part.Key, part => part.Value).ToDictionary(
            hour => hour.Key,
            hour => (Usual: hour.Sum(part => part.Usual), Ratio: hour.Sum(part => part.Taken) / hour.Sum(part => part.Usual)));
        var usual = hours.Values.Sum(hour => hour.Usual);
        var overall = hours.Values.Sum(hour => hour.Usual * hour.Ratio) / usual;

        // The variance that each usual second adds to a trip.
        var within = parts.Sum(part => Math.Pow(part.Value.Taken - (hours[part.Key].Ratio * part.Value.Usual), 2))
            / usual * parts.Count / Math.Max(1, parts.Count - hours.Count);
        var between = (hours.Values.Sum(hour => hour.Usual * Math.Pow(hour.Ratio - overall, 2)) - ((hours.Count - 1) * within))
            / (usual - (hours.Values.Sum(hour => hour.Usual * hour.Usual) / usual));
        double Trust(int clock) =>
            hours.Count > 1 && between > 0 && hours.TryGetValue(clock, out var hour)
                ? between / (between + (within / hour.Usual)) : 0;
        double Gap(int clock) => Trust(clock) * (hours.GetValueOrDefault(clock).Ratio - overall);
        double Factor(int clock)
        {
            int[] near = [.. ((int[])[22, 23, 1, 2]).Select(shift => (clock + shift) % 24)];
            return overall + Gap(clock) + ((1 - Trust(clock)) * near.Sum(Gap) / Math.Max(1, near.Sum(Trust)));
        }

        return [.. Enumerable.Range(0, 24).Select(clock => Math.Round(Math.Clamp(Factor(clock), 0.1, 20), 3))];
    }

    // Weighted by length, so that links like these would vary as much with linkSd alone.
    private static double UsualLinkMinutes(IReadOnlyList<TimedTrip> trips) => Math.Clamp(
        Math.Round(
            trips.SelectMany(trip => trip.Stretches).Sum(stretch => stretch.UsualSeconds * stretch.UsualSeconds)
                / trips.Sum(trip => trip.UsualSeconds) / 60,
            1),
        0.1,
        1440);

    /// <summary>
    /// The least spread at which the range holds its share of these trips. Whole trips are fitted, since the delays of a real
    /// trip's links are not independent; and by their rank, so that a few wild ones do not widen the range of all.
    /// </summary>
    private static double LinkSd(IReadOnlyList<TimedTrip> trips, TrafficSettings traffic)
    {
        var (shared, fit) = (traffic.SharedSd * traffic.SharedSd, new TrafficFit(traffic, false));
        var moments = trips.Select(trip =>
        {
            var mean = trip.Stretches.Sum(fit.Expected);
            var hours = trip.Stretches.AggregateBy(stretch => stretch.Hour, 0.0, (sum, stretch) => sum + fit.Expected(stretch));
            var own = trip.Stretches.Sum(stretch => fit.Expected(stretch) * traffic.ByHour![stretch.Hour]);
            return (
                trip.Seconds,
                Mean: mean,
                Own: (1 + shared) * 60 * traffic.LinkSdMinutes!.Value * own / (mean * mean),
                Shared: shared * (1 + hours.Sum(hour => Math.Pow(hour.Value / mean, 2))) / 2);
        }).ToList();

        // A sum of lognormal times is close to the lognormal with its mean and variance.
        bool Holds(double sd) => Math.Min(trips.Count, Math.Round(RangeShare * (trips.Count + 1))) <= moments.Count(trip =>
        {
            var sigma = TrafficNoise.Sigma(trip.Shared + (sd * sd * trip.Own));
            var (middle, reach) = (trip.Mean * Math.Exp(-sigma * sigma / 2), Math.Exp(Z90 * sigma));
            return (middle / reach) - RoundingSeconds <= trip.Seconds && trip.Seconds <= (middle * reach) + RoundingSeconds;
        });
        var (low, high) = (0.0, WidestSd);
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = Holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
