namespace ModularBus.Twin.Planning;

/// <summary>
/// Times buses so that their connections hold. A timetable is the seconds that each bus is behind its undelayed times on each
/// link. All rules bound a difference of two times, so one timetable is earliest everywhere, and one is latest everywhere.
/// </summary>
internal sealed class Timetable
{
    private readonly TimingRules rules;
    private readonly Route?[] routes;
    private readonly List<Lead> leads = [];

    public Timetable(TimingRules rules, Route?[] routes, IEnumerable<Interchange> connections)
    {
        (this.rules, this.routes) = (rules, routes);
        foreach (var change in rules.Synchronize ? connections : [])
        {
            var (arrival, departure) = ((change.Feeder, change.Alight - 1), (change.Onward, change.Board));
            var gap = change.UndelayedGap(routes);
            leads.Add(new Lead(arrival, departure, rules.MinGap - gap));
            leads.Add(new Lead(departure, arrival, gap - rules.MaxGap));
        }

        foreach (var (bus, route) in routes.Index().Where(bus => bus.Item is not null))
        {
            leads.Add(new Lead((bus, route!.LinkCount - 1), (bus, 0), -route.SpareSeconds));
            for (var link = 1; link < route.LinkCount; link++)
            {
                leads.Add(new Lead((bus, link - 1), (bus, link), 0));
                leads.Add(new Lead((bus, link), (bus, link - 1), -rules.MaxHold));
            }
        }
    }

    /// <summary>The timetable in which riders wait least, or null where the connections cannot all hold.</summary>
    /// <param name="leastStart">By bus, the seconds before which it cannot start.</param>
    public int[][]? Earliest(Func<int, int> leastStart) =>
        Settle((bus, _) => leastStart(bus), (lead, excess) => (lead.Second, excess));

    /// <summary>The timetable that leaves modules the most time, or null where the connections cannot all hold.</summary>
    public int[][]? Latest() =>
        Settle((bus, link) => rules.MostDelay(routes[bus]!, link), (lead, excess) => (lead.First, -excess));

    /// <summary>Bellman-Ford: from the first delays, mends each broken rule by moving one of its two times.</summary>
    private int[][]? Settle(Func<int, int, int> first, Func<Lead, int, ((int Bus, int Link) Time, int Seconds)> mend)
    {
        int[][] delays =
        [
            .. routes.Select((route, bus) =>
                Enumerable.Range(0, route?.LinkCount ?? 0).Select(link => first(bus, link)).ToArray()),
        ];
        for (var passesLeft = delays.Sum(bus => bus.Length) + 1; passesLeft > 0; passesLeft--)
        {
            var settled = true;
            foreach (var lead in leads)
            {
                var excess = delays[lead.First.Bus][lead.First.Link] + lead.Seconds - delays[lead.Second.Bus][lead.Second.Link];
                if (excess > 0)
                {
                    var ((bus, link), seconds) = mend(lead, excess);
                    (delays[bus][link], settled) = (delays[bus][link] + seconds, false);
                    if (delays[bus][link] < 0 || delays[bus][link] > rules.MostDelay(routes[bus]!, link))
                    {
                        return null;
                    }
                }
            }

            if (settled)
            {
                return delays;
            }
        }

        return null;
    }

    /// <summary>The second delay is at least the first plus these seconds.</summary>
    private readonly record struct Lead((int Bus, int Link) First, (int Bus, int Link) Second, int Seconds);
}
