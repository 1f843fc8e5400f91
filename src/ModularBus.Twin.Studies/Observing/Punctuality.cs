using MathNet.Numerics.Statistics;

namespace ModularBus.Twin.Studies;

/// <summary>How late buses were at their stops.</summary>
internal sealed class Punctuality
{
    public const int EarlySeconds = 60;
    public const int LateSeconds = 300;

    private readonly double[] delays;

    private Punctuality(IEnumerable<int> seconds)
    {
        delays = [.. seconds.Order().Select(delay => (double)delay)];
        (Early, Late) = (delays.Count(delay => delay < -EarlySeconds), delays.Count(delay => delay > LateSeconds));
    }

    /// <summary>In seconds, from the earliest.</summary>
    public IReadOnlyList<double> Delays => delays;

    public int Visits => delays.Length;

    public int Early { get; }

    public int Late { get; }

    public int OnTime => Visits - Early - Late;

    public double OnTimeShare => (double)OnTime / Visits;

    public static Punctuality Of(IEnumerable<RecordedTrip> trips) => new(Timed(trips).Select(visit => visit.Delay));

    /// <summary>For each clock hour in which a recorded visit was due.</summary>
    public static SortedDictionary<int, Punctuality> ByHour(IEnumerable<RecordedTrip> trips) => new(
        Timed(trips).GroupBy(visit => visit.Hour, visit => visit.Delay)
            .ToDictionary(hour => hour.Key, hour => new Punctuality(hour)));

    /// <summary>Interpolated linearly, as spreadsheets do.</summary>
    public double Quantile(double share) => SortedArrayStatistics.QuantileCustom(delays, share, QuantileDefinition.Excel);

    private static IEnumerable<(int Hour, int Delay)> Timed(IEnumerable<RecordedTrip> trips) =>
        from trip in trips
        from visit in trip.Visits.Index()
        let delay = visit.Item.Delay(isFirst: visit.Index == 0)
        where delay is not null
        select (Stretch.ClockHour(visit.Item.DueIn), delay.Value);
}
