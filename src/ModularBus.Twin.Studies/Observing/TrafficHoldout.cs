using MathNet.Numerics.Statistics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>
/// The test of a fit. Each tenth of the trips is left out in turn, the traffic is fitted to the rest, and the trips left out are
/// driven through it many times.
/// </summary>
/// <param name="ByDay">Whether whole days are left out together, which asks how well a new day is foretold.</param>
internal sealed record TrafficHoldout(IReadOnlyList<TestedTrip> Trips, bool ByDay)
{
    public const int Folds = 10;

    private const int MostTrips = 3_000;
    private const int Days = 399;

    public Proportion Within90 => Share(trip => trip.Verdict == 0);

    /// <summary>The fit aims at the 90% range alone, so this tests the shape of the twin's spread.</summary>
    public Proportion Within50 => Share(trip => trip.Against(trip.LowerQuartile, trip.UpperQuartile) == 0);

    public Proportion Faster => Share(trip => trip.Verdict < 0);

    public Proportion Slower => Share(trip => trip.Verdict > 0);

    /// <summary>How far the predicted running time is off, on average.</summary>
    public double MeanErrorSeconds => Trips.Average(trip => Math.Abs(trip.Trip.Seconds - trip.Mean));

    /// <summary>The shortest, middle and longest third of the trips, by their predicted running time.</summary>
    public IEnumerable<TrafficHoldout> ByLength =>
        Trips.OrderBy(trip => trip.Mean).Chunk((Trips.Count + 2) / 3).Select(third => this with { Trips = third });

    /// <param name="trips">In random order.</param>
    public static TrafficHoldout Of(IReadOnlyList<TimedTrip> trips, long seed, CancellationToken cancellation)
    {
        var days = trips.Select(trip => trip.Day).Distinct().Index().ToDictionary(day => day.Item, day => day.Index);
        var byDay = days.Count >= Folds;
        int FoldOf(int index) => (byDay ? days[trips[index].Day] : index) % Folds;

        // One day may hold nearly all the trips, but each fold has one at least, so there is always something to fit.
        var tested = new TestedTrip[Math.Min(MostTrips, trips.Count)];
        foreach (var fold in Enumerable.Range(0, tested.Length).GroupBy(FoldOf))
        {
            cancellation.ThrowIfCancellationRequested();
            var fit = TrafficFit.Of([.. trips.Where((_, index) => FoldOf(index) != fold.Key)]);
            foreach (var index in fold)
            {
                tested[index] = Drive(trips[index], fit, RandomKey.For(seed, "holdout").With(index));
            }
        }

        return new TrafficHoldout(tested, byDay);
    }

    /// <summary>The spread of a trip's running time under the simulator's own random factors.</summary>
    public static TestedTrip Drive(TimedTrip trip, TrafficFit fit, RandomKey key)
    {
        var (noise, seconds) = (new TrafficNoise(fit.Settings), new double[Days]);
        for (var day = 0; day < Days; day++)
        {
            var (ofLinks, ofHours) = (key.With(day).With(0), key.With(day).With(1));
            var (dayNormal, hour, shared) = (key.With(day).With(2).Normal(), -1, 1.0);
            for (var index = 0; index < trip.Stretches.Count; index++)
            {
                var stretch = trip.Stretches[index];
                if (stretch.Hour != hour)
                {
                    (hour, shared) = (stretch.Hour, noise.Shared(dayNormal, ofHours.With(stretch.Hour)));
                }

                seconds[day] += fit.Expected(stretch) * shared * noise.Own(stretch.UsualSeconds / 60, ofLinks.With(index));
            }
        }

        // At these ranks, one more day falls below with exactly that chance.
        Array.Sort(seconds);
        double At(double share) => SortedArrayStatistics.QuantileCustom(seconds, share, QuantileDefinition.Weibull);
        var tail = (1 - TrafficFit.RangeShare) / 2;
        return new TestedTrip(trip, trip.Stretches.Sum(fit.Expected), At(tail), At(0.25), At(0.75), At(1 - tail));
    }

    private Proportion Share(Func<TestedTrip, bool> counts) => Proportion.Of(Trips.Count(counts), Trips.Count);
}

/// <summary>A trip beside the seconds that the twin gives it: their mean, and the ends of their 90% and 50% ranges.</summary>
internal sealed record TestedTrip(
    TimedTrip Trip, double Mean, double Low, double LowerQuartile, double UpperQuartile, double High)
{
    /// <summary>-1 for a trip faster than the 90% range, 1 for a slower one, and else 0.</summary>
    public int Verdict => Against(Low, High);

    public int Against(double low, double high) =>
        Trip.Seconds < low - TrafficFit.RoundingSeconds ? -1 : Trip.Seconds > high + TrafficFit.RoundingSeconds ? 1 : 0;
}
