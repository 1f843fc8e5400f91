using Google.OrTools.LinearSolver;

namespace ModularBus.Twin.Planning;

/// <summary>
/// The part of the assignment MILP that times the buses. Its variables are delays by link, in minutes to keep it well scaled.
/// </summary>
internal static class ConnectionTimes
{
    public static void Add(TimingRules rules, Route?[] routes, Milp milp, List<Booking> bookings)
    {
        var delays = Array.ConvertAll(routes, route => route is null ? [] : KeepHoldsWithinLimits(rules, route, milp));
        var uses = bookings.SelectMany(booking => booking.Journey.Connections, (booking, change) => (change, booking));
        foreach (var riders in uses.GroupBy(use => use.change, use => use.booking))
        {
            var (feeder, alight, onward, board) = riders.Key;
            var made = milp.Binary();
            foreach (var booking in riders)
            {
                milp.AtMost([new(booking.Riders), new(made, -booking.Most)], 0);
            }

            var (arrival, departure) = (delays[feeder][alight - 1], delays[onward][board]);
            var gap = riders.Key.UndelayedGap(routes);
            KeepAheadIf(milp, made, arrival, departure, (gap - rules.MinGap) / 60.0);
            KeepAheadIf(milp, made, departure, arrival, (rules.MaxGap - gap) / 60.0);
        }
    }

    private static Variable[] KeepHoldsWithinLimits(TimingRules rules, Route route, Milp milp)
    {
        Variable[] delays =
            [.. Enumerable.Range(0, route.LinkCount).Select(link => milp.Continuous(0, rules.MostDelay(route, link) / 60.0))];
        foreach (var (before, after) in delays.Zip(delays.Skip(1)))
        {
            milp.AtLeast([new(after), new(before, -1)], 0);
            milp.AtMost([new(after), new(before, -1)], rules.MaxHold / 60.0);
        }

        milp.AtMost([new(delays[^1]), new(delays[0], -1)], route.SpareSeconds / 60.0);
        return delays;
    }

    /// <summary>Where the connection is made, one delay exceeds another by at most this many minutes.</summary>
    private static void KeepAheadIf(Milp milp, Variable made, Variable delay, Variable other, double minutes)
    {
        if (delay.Ub() > minutes)
        {
            milp.AtMost([new(delay), new(other, -1), new(made, delay.Ub() - minutes)], delay.Ub());
        }
    }
}
