namespace ModularBus.Twin.Studies;

/// <summary>How long a bus stands at a stop: the least-squares line through the riders who board and alight there.</summary>
/// <param name="SecondsPerRider">Null where they were not counted. Their time is then part of the stop's.</param>
internal sealed record DwellFit(int Visits, int SecondsPerStop, double? SecondsPerRider)
{
    public const int FewestVisits = 20;

    // A bus that is early, or has a long stay in its timetable, stands for the clock and not for its riders.
    private const int LongestTimetabledSeconds = 60;

    // Beyond this a stay is a break or a fault.
    private const int LongestSeconds = 600;

    /// <summary>Whether the record tells any arrival from its departure.</summary>
    public static bool TimesStays(IEnumerable<RecordedTrip> record) =>
        record.Any(trip => Between(trip).Any(visit => visit.Departed > visit.Arrived));

    /// <summary>Null where too few visits show it.</summary>
    public static DwellFit? Of(IReadOnlyList<RecordedTrip> record)
    {
        var stays = (
            from visit in record.SelectMany(Between)
            where visit.Arrived >= Math.Max(visit.DueIn, visit.DueOut - LongestTimetabledSeconds)
                && visit.Departed - visit.Arrived is >= 0 and <= LongestSeconds
            select (visit.Riders, Seconds: (double)(visit.Departed - visit.Arrived).GetValueOrDefault())).ToList();
        if (stays.Count < FewestVisits || !TimesStays(record))
        {
            return null;
        }

        var counted = stays.Where(stay => stay.Riders is not null).Select(stay => ((double)stay.Riders!, stay.Seconds)).ToList();
        if (counted.Count < FewestVisits || counted.DistinctBy(stay => stay.Item1).Count() < 2)
        {
            return new DwellFit(stays.Count, (int)Math.Round(stays.Average(stay => stay.Seconds)), null);
        }

        // Neither part can be negative, so where one would be, the other alone gives the mean.
        var (riders, seconds) = (counted.Average(stay => stay.Item1), counted.Average(stay => stay.Seconds));
        var slope = Math.Clamp(MathNet.Numerics.LinearRegression.SimpleRegression.Fit(counted).B, 0, seconds / riders);
        return new DwellFit(counted.Count, (int)Math.Round(seconds - (slope * riders)), Math.Round(Math.Min(slope, 600), 1));
    }

    private static IEnumerable<StopVisit> Between(RecordedTrip trip) => trip.Visits.Skip(1).SkipLast(1);
}
