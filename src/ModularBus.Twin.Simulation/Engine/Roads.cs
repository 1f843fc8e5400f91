using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Today's running times and closures. Traffic belongs to a link and a time, so every plan meets the same.</summary>
internal sealed class Roads
{
    private const int QuarterSeconds = 900;
    private const int HourSeconds = 3600;

    private readonly SimulatedDay day;
    private readonly Road[] roads;
    private readonly Dictionary<Link, Road> roadOf;
    private readonly Dictionary<(int Period, int From, int To), Road[]?> paths = [];

    // The times at which some link closes or opens. Between two of them, the fastest paths stay the same.
    private readonly int[] changes;
    private readonly double factor;
    private readonly double linkSigma;
    private readonly double sharedSigma;
    private double dayNormal;
    private int sharedHour;
    private double sharedTraffic;

    public Roads(SimulatedDay day)
    {
        this.day = day;
        var (network, operations) = (day.Scenario.Network, day.Scenario.Operations);
        (factor, linkSigma, sharedSigma) =
            (operations.Traffic.Factor, Sigma(operations.Traffic.LinkSd), Sigma(operations.Traffic.SharedSd));
        roads = [.. network.Links.Select((link, index) => new Road(link, index))];
        roadOf = roads.ToDictionary(road => road.Link);
        foreach (var incident in operations.Incidents.OrderBy(incident => incident.SecondsOn(day.Scenario.Day)))
        {
            Add(incident, network);
        }

        changes =
            [.. roads.SelectMany(road => road.Closures).SelectMany(time => new[] { time.Start, time.End }).Distinct().Order()];
        foreach (var call in day.Schedule.Trips.SelectMany(trip => trip.Calls))
        {
            call.Road = call.Link is null ? null : roadOf[call.Link];
        }
    }

    public void Reset()
    {
        sharedHour = -1;
        dayNormal = day.Key(Purpose.SharedTraffic).With(-1).Normal();
        foreach (var road in roads)
        {
            road.Quarter = -1;
        }
    }

    /// <summary>The length of a path, and the minutes that it takes from this time in the hourly traffic of a slot.</summary>
    public (double Km, double Minutes) Drive(ReadOnlySpan<Road> path, int seconds, RunningTimes times)
    {
        double km = 0, minutes = 0;
        foreach (var road in path)
        {
            var entry = (int)Math.Min(seconds + (minutes * times.Factor * 60), EventQueue.HorizonSeconds);
            minutes += road.Link.Minutes * TrafficOn(road, entry) * road.SlowdownAt(entry);
            km += road.Link.Km;
        }

        return (km, Math.Min(minutes * times.Factor, EventQueue.HorizonSeconds / 60));
    }

    /// <summary>
    /// The fastest path over the links that are open at this time, or null. A drive that has begun is finished.
    /// </summary>
    public Road[]? OpenPath(int from, int to, int seconds)
    {
        var key = (PeriodAt(seconds), from, to);
        if (!paths.TryGetValue(key, out var path))
        {
            paths[key] = path = FindPath(from, to, seconds);
        }

        return path;
    }

    /// <summary>When a link next closes or opens; <see cref="int.MaxValue"/> if none does.</summary>
    public int NextChange(int seconds) =>
        PeriodAt(seconds) is var period && period < changes.Length ? changes[period] : int.MaxValue;

    // A lognormal factor with a mean of 1 and this standard deviation has this sigma.
    private static double Sigma(double sd) => Math.Sqrt(Math.Log(1 + (sd * sd)));

    private static double Lognormal(double sigma, double normal) => Math.Exp(sigma * (normal - (sigma / 2)));

    private int PeriodAt(int seconds) => changes.AsSpan().BinarySearch(seconds) is var place && place >= 0 ? place + 1 : ~place;

    private Road[]? FindPath(int from, int to, int seconds)
    {
        var network = day.Scenario.Network;
        var fastest = network.FastestFrom(from);
        if (fastest.LinksTo(to).Any(link => roadOf[link].OpenFrom(seconds) > seconds))
        {
            fastest = new FastestPaths(network, from, link => roadOf[link].OpenFrom(seconds) > seconds ? null : link.Minutes);
        }

        return fastest.MinutesTo(to) is null ? null : [.. fastest.LinksTo(to).Select(link => roadOf[link])];
    }

    private double TrafficOn(Road road, int seconds)
    {
        var quarter = seconds / QuarterSeconds;
        if (road.Quarter != quarter)
        {
            var own = linkSigma == 0
                ? 1
                : Lognormal(linkSigma, day.Key(Purpose.LinkTraffic).With(road.Index).With(quarter).Normal());
            (road.Quarter, road.Traffic) =
                (quarter, factor * own * (sharedSigma == 0 ? 1 : SharedTraffic(seconds / HourSeconds)));
        }

        return road.Traffic;
    }

    private double SharedTraffic(int hour)
    {
        if (sharedHour != hour)
        {
            var normal = (dayNormal + day.Key(Purpose.SharedTraffic).With(hour).Normal()) / Math.Sqrt(2);
            (sharedHour, sharedTraffic) = (hour, Lognormal(sharedSigma, normal));
        }

        return sharedTraffic;
    }

    private void Add(LinkIncident incident, Network network)
    {
        var (from, to) = (network.FindStation(incident.From)!.Value, network.FindStation(incident.To)!.Value);
        var (start, end) = incident.SecondsOn(day.Scenario.Day);
        Link?[] links = [network.FindLink(from, to), incident.Oneway ? null : network.FindLink(to, from)];
        foreach (var link in links.OfType<Link>())
        {
            if (incident.Factor is { } slowdown)
            {
                roadOf[link].Slowdowns.Add((start, end, slowdown));
            }
            else
            {
                roadOf[link].Closures.Add((start, end));
            }
        }
    }
}
