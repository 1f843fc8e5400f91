namespace ModularBus.Twin.Studies;

/// <summary>
/// Estimates <c>sharedSd</c>: how much more alike the delays of two drives in one clock hour are on the same day than on
/// different days. Only drives of different trips on different links are paired, which have nothing else in common.
/// </summary>
internal static class SharedSpread
{
    /// <summary>With fewer, a day's own traffic cannot be told from the pattern of every day.</summary>
    public const int FewestDays = 3;

    /// <summary>Null where the trips have too few days, or no such pairs.</summary>
    public static double? Of(IReadOnlyList<TimedTrip> trips, IReadOnlyList<double> byHour)
    {
        if (trips.DistinctBy(trip => trip.Day).Count() < FewestDays)
        {
            return null;
        }

        List<Drive> drives =
        [
            .. from trip in trips.Index()
               from stretch in trip.Item.Stretches
               let expected = stretch.UsualSeconds * byHour[stretch.Hour]
               select new Drive(
                   stretch.Hour, trip.Item.Day, trip.Index, stretch.Link, new(stretch.Seconds - expected, expected)),
        ];

        // A squared sum holds the products of all pairs in its group, so no pair need be visited.
        Sums Pairs(Func<Drive, int> alike)
        {
            Sums Squared(Func<Drive, int> link) => drives
                .AggregateBy(drive => (drive.Hour, alike(drive), link(drive)), default(Sums), (sum, drive) => sum + drive.Sums)
                .Aggregate(default(Sums), (sum, group) => sum + group.Value.Squared);
            return Squared(_ => 0) - Squared(drive => drive.Link);
        }

        var (ofHour, ofDay, ofTrip) = (Pairs(_ => 0), Pairs(drive => drive.Day), Pairs(drive => drive.Trip));
        var (sameDay, otherDays) = (ofDay - ofTrip, ofHour - ofDay);
        return Math.Min(sameDay.Expected, otherDays.Expected) < 1
            ? null
            : Math.Sqrt(Math.Max(0, (sameDay.Delay / sameDay.Expected) - (otherDays.Delay / otherDays.Expected)));
    }

    private readonly record struct Drive(int Hour, int Day, int Trip, int Link, Sums Sums);

    private readonly record struct Sums(double Delay, double Expected)
    {
        public Sums Squared => new(Delay * Delay, Expected * Expected);

        public static Sums operator +(Sums left, Sums right) => new(left.Delay + right.Delay, left.Expected + right.Expected);

        public static Sums operator -(Sums left, Sums right) => new(left.Delay - right.Delay, left.Expected - right.Expected);
    }
}
