namespace ModularBus.Twin.Core;

/// <summary>The fastest path from one station to every other, by Dijkstra's method.</summary>
public sealed class FastestPaths
{
    private readonly double[] minutes;
    private readonly double[] km;
    private readonly Link?[] lastLink;

    /// <param name="minutesOn">The time on a link, never negative; null closes the link.</param>
    public FastestPaths(Network network, int origin, Func<Link, double?> minutesOn)
    {
        minutes = new double[network.Stations.Count];
        km = new double[minutes.Length];
        lastLink = new Link?[minutes.Length];
        Array.Fill(minutes, double.PositiveInfinity);
        minutes[origin] = 0;
        var frontier = new PriorityQueue<int, (double Minutes, int Station)>([(origin, (0, origin))]);
        while (frontier.TryDequeue(out var station, out var reached))
        {
            if (reached.Minutes > minutes[station])
            {
                continue;
            }

            foreach (var link in network.LinksFrom(station))
            {
                if (reached.Minutes + minutesOn(link) is { } arrival && arrival < minutes[link.To])
                {
                    minutes[link.To] = arrival;
                    km[link.To] = km[station] + link.Km;
                    lastLink[link.To] = link;
                    frontier.Enqueue(link.To, (arrival, link.To));
                }
            }
        }
    }

    /// <summary>The time to a station, or null where no path leads there.</summary>
    public double? MinutesTo(int station) => double.IsFinite(minutes[station]) ? minutes[station] : null;

    /// <summary>The length of the fastest path, or null where no path leads there.</summary>
    public double? KmTo(int station) => double.IsFinite(minutes[station]) ? km[station] : null;

    /// <summary>The link by which the fastest path arrives; null for the origin itself and where no path leads.</summary>
    public Link? LastLinkTo(int station) => lastLink[station];

    /// <summary>The links of the fastest path in order; empty for the origin itself and where no path leads.</summary>
    public IReadOnlyList<Link> LinksTo(int station)
    {
        var links = new List<Link>();
        for (var link = lastLink[station]; link is not null; link = lastLink[link.From])
        {
            links.Add(link);
        }

        links.Reverse();
        return links;
    }
}
