namespace ModularBus.Twin.Core;

/// <summary>The fastest path from one station to every other, by Dijkstra's method.</summary>
public sealed class FastestPaths
{
    private readonly double[] minutes;
    private readonly double[] km;
    private readonly Link?[] lastLink;

    /// <param name="minutesOn">The time on a link, never negative; null closes the link.</param>
    public FastestPaths(Network network, int origin, Func<Link, double?> minutesOn)
        : this(network, origin, null, minutesOn)
    {
    }

    /// <param name="steps">The ends and times of each station's links. They lie together in memory, which links do not.</param>
    internal FastestPaths(Network network, int origin, (int To, double Minutes)[][]? steps, Func<Link, double?>? minutesOn)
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

            var links = network.LinksFrom(station);
            for (int index = 0, count = links.Count; index < count; index++)
            {
                var (to, step) = steps is null
                    ? (links[index].To, minutesOn!(links[index]) ?? double.PositiveInfinity)
                    : steps[station][index];
                if (reached.Minutes + step < minutes[to] && !(network.IsDirect && lastLink[to]?.From == origin))
                {
                    (minutes[to], km[to], lastLink[to]) = (reached.Minutes + step, km[station] + links[index].Km, links[index]);
                    frontier.Enqueue(to, (minutes[to], to));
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
