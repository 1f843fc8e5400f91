namespace ModularBus.Twin.Core;

/// <summary>
/// The limits within which a booking is carried. Windows bound the start of boarding and of alighting, with both ends included.
/// </summary>
/// <param name="AskedSeconds">From when the party's time counts as cost; null for one that names only its arrival.</param>
/// <param name="MaxRideSeconds">From the end of boarding to the start of alighting; null for no limit.</param>
/// <param name="DirectSeconds">The fastest ride at that time of day; null where no path leads there.</param>
internal readonly record struct Promise(
    int? AskedSeconds, int BoardFrom, int BoardBy, int ArriveFrom, int ArriveBy, int? MaxRideSeconds, int? DirectSeconds)
{
    public static Promise Of(Scenario scenario, TrafficClock traffic, Booking booking)
    {
        var rule = scenario.Promise;
        var wait = RunningTimes.WholeSeconds(rule.WaitMinutes);
        var free = scenario.Network.FastestFrom(booking.Origin).MinutesTo(booking.Destination) is { } minutes
            ? RunningTimes.WholeSeconds(minutes)
            : (int?)null;
        int Allowed(int direct) => (int)Math.Floor((rule.RideFactor * direct) + (rule.ExtraMinutes * 60) + 1e-6);
        var longest = booking.MaxRideMinutes is { } most ? RunningTimes.WholeSeconds(most) : (int?)null;
        if ((booking.TimeSeconds ?? booking.EarliestSeconds ?? (booking.LatestSeconds - wait)) is { } time)
        {
            var asked = Math.Max(0, time);
            var (from, direct) = (booking.EarliestSeconds ?? asked, traffic.Arrival(asked, free ?? 0) - asked);
            var by = booking.LatestSeconds ?? (Math.Max(asked, from) + wait);

            // A window that the booking moves or widens takes the arrival with it.
            var due = Math.Max(Math.Max(asked, from), by - wait) + Allowed(direct);
            var arriveBy = booking.ArriveBySeconds ?? Math.Max(due, (booking.ArriveAfterSeconds + wait) ?? 0);
            return new(asked, from, by, booking.ArriveAfterSeconds ?? 0, arriveBy, longest, free is null ? null : direct);
        }

        var end = booking.ArriveBySeconds ?? (booking.ArriveAfterSeconds!.Value + wait);
        var (after, ride) = (booking.ArriveAfterSeconds ?? Math.Max(0, end - wait), end - traffic.Departure(end, free ?? 0));
        var start = Math.Max(0, Math.Min(end, after + wait) - Allowed(ride));
        return new(null, start, end, after, end, longest, free is null ? null : ride);
    }

    /// <summary>Whether a ride that begins boarding and alighting at these times keeps the promise.</summary>
    public bool IsKept(Booking booking, int boardSeconds, int alightSeconds) =>
        BoardFrom <= boardSeconds && boardSeconds <= BoardBy && ArriveFrom <= alightSeconds && alightSeconds <= ArriveBy
        && !(alightSeconds - boardSeconds - booking.BoardingSeconds > MaxRideSeconds);
}
