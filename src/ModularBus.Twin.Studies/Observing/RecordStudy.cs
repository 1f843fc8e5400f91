using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>What a record of real operation shows, and the settings with which the twin resembles it.</summary>
internal sealed class RecordStudy
{
    public const int FewestTrips = 10;

    // A sample this large fixes each setting to its printed digits.
    private const int MostStretches = 300_000;

    /// <param name="record">With at least one recorded time, in an order that does not depend on that of its rows.</param>
    /// <param name="network">The links whose minutes the factors multiply; null for those of the record's timetable.</param>
    public RecordStudy(IReadOnlyList<RecordedTrip> record, Network? network, long seed, CancellationToken cancellation = default)
    {
        (Record, UsesNetwork, Timed) = (record, network is not null, new TimedTrips(record, network));
        (Punctuality, ByHour, Dwell) = (Punctuality.Of(record), Punctuality.ByHour(record), DwellFit.Of(record));
        var (order, stretches) = (RandomKey.For(seed, "order of trips"), 0);
        Fitted = Timed.All.Count < FewestTrips ? [] :
        [
            .. Timed.All.Index().OrderBy(trip => order.With(trip.Index).Bits).Select(trip => trip.Item)
                .TakeWhile((trip, index) => (stretches += trip.Stretches.Count) <= MostStretches || index < FewestTrips),
        ];
        if (Fitted.Count > 0)
        {
            (Traffic, Holdout) = (TrafficFit.Of(Fitted), TrafficHoldout.Of(Fitted, seed, cancellation));
        }
    }

    public IReadOnlyList<RecordedTrip> Record { get; }

    public bool UsesNetwork { get; }

    public Punctuality Punctuality { get; }

    public SortedDictionary<int, Punctuality> ByHour { get; }

    public TimedTrips Timed { get; }

    /// <summary>All the timed trips, or a sample of very many.</summary>
    public IReadOnlyList<TimedTrip> Fitted { get; }

    /// <summary>Null where the trips are too few, like <see cref="Holdout"/>.</summary>
    public TrafficFit? Traffic { get; }

    public TrafficHoldout? Holdout { get; }

    public DwellFit? Dwell { get; }

    public int Days => Record.DistinctBy(trip => trip.Date).Count();

    /// <summary>The keys that the record settles. Each value is a number or a list of them.</summary>
    public IEnumerable<(string Key, object Value)> Settings
    {
        get
        {
            var traffic = Traffic?.Settings;
            (string Key, object? Value)[] all =
            [
                ("operations.traffic.byHour", traffic?.ByHour),
                ("operations.traffic.factor", traffic?.Factor),
                ("operations.traffic.linkSd", traffic?.LinkSd),
                ("operations.traffic.linkSdMinutes", traffic?.LinkSdMinutes),
                ("operations.traffic.sharedSd", Traffic is { KnowsShared: true } ? traffic!.SharedSd : null),
                ("operations.dwellSecondsPerStop", Dwell?.SecondsPerStop),
                ("operations.dwellSecondsPerRider", Dwell is null ? null : Dwell.SecondsPerRider ?? 0),
            ];
            return all.Where(setting => setting.Value is not null).Select(setting => (setting.Key, setting.Value!));
        }
    }

    /// <summary>For each clock hour with drives, the time that they took over their usual time.</summary>
    public IEnumerable<(int Hour, double Ratio)> RatioByHour =>
        from stretch in Fitted.SelectMany(trip => trip.Stretches)
        group stretch by stretch.Hour into hour
        orderby hour.Key
        select (hour.Key, hour.Sum(stretch => stretch.Seconds) / hour.Sum(stretch => stretch.UsualSeconds));

    /// <summary>Each pair of stops, with those first whose drives add up to the most time that the twin has wrong.</summary>
    public IEnumerable<ObservedLink> Links =>
        from stretch in Fitted.SelectMany(trip => trip.Stretches)
        group stretch by stretch.Link into drives
        let link = new ObservedLink(
            Timed.Links[drives.Key].From,
            Timed.Links[drives.Key].To,
            drives.Count(),
            drives.Average(drive => drive.UsualSeconds) / 60,
            drives.Average(Traffic!.Expected) / 60,
            drives.Average(drive => drive.Seconds) / 60)
        orderby link.Drives * Math.Abs(link.ObservedMinutes - link.PredictedMinutes) descending, drives.Key
        select link;
}

/// <summary>The mean running time from one stop to the next.</summary>
/// <param name="UsualMinutes">Before any traffic.</param>
/// <param name="PredictedMinutes">With the fitted factors of the hours in which it was driven.</param>
internal sealed record ObservedLink(
    string From, string To, int Drives, double UsualMinutes, double PredictedMinutes, double ObservedMinutes);
