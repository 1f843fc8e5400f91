using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A link in one slot's traffic.</summary>
internal readonly record struct Road(int Index, int From, int To, double Km, double Minutes, int Seconds);

/// <summary>The network in one slot's traffic, and the routes that fit on it. Safe to share between threads.</summary>
internal sealed class Roads
{
    private readonly Network network;
    private readonly double factor;
    private readonly double maxRouteMinutes;
    private readonly int dwellSeconds;
    private readonly int[]?[] previousOnFastest;

    public Roads(Scenario scenario, int slotSeconds)
    {
        var times = scenario.RunningTimesAt(slotSeconds);
        (network, factor) = (scenario.Network, times.Factor);
        (maxRouteMinutes, dwellSeconds) = (scenario.Fleet.MaxRouteMinutes, scenario.Operations.DwellSecondsPerStop);
        RideCostPerMinute = scenario.Costs.Weigh(0, 0, 1, 0).Total;
        All = [.. network.Links.Select((link, index) => new Road(index, link.From, link.To, link.Km, times.Minutes(link), times.Seconds(link)))];
        var (from, to) = (All.ToLookup(road => road.From), All.ToLookup(road => road.To));
        From = [.. Enumerable.Range(0, StationCount).Select(station => from[station].ToArray())];
        To = [.. Enumerable.Range(0, StationCount).Select(station => to[station].ToArray())];
        AllowsTransfers = [.. network.Stations.Select(station => station.AllowsTransfers)];
        previousOnFastest = new int[StationCount][];
    }

    public int StationCount => network.Stations.Count;

    public double RideCostPerMinute { get; }

    public Road[] All { get; }

    public Road[][] From { get; }

    public Road[][] To { get; }

    /// <summary>By station.</summary>
    public bool[] AllowsTransfers { get; }

    /// <summary>The index of the road between two stations, or -1.</summary>
    public int Between(int from, int to)
    {
        foreach (ref readonly var road in From[from].AsSpan())
        {
            if (road.To == to)
            {
                return road.Index;
            }
        }

        return -1;
    }

    /// <summary>Infinite where no path leads there.</summary>
    public double FastestMinutes(int from, int to) => network.FastestFrom(from).MinutesTo(to) * factor ?? double.PositiveInfinity;

    /// <summary>For each station, the one before it on the fastest path from <paramref name="origin"/>, or -1.</summary>
    public int[] PreviousOnFastest(int origin) => previousOnFastest[origin] ??= FindPrevious(origin);

    /// <summary>The seconds left for holds on a route with this many minutes on links; negative where it is too long.</summary>
    public int SpareSeconds(double minutes, int stops) =>
        (int)Math.Max(-1e9, Math.Floor(((maxRouteMinutes - minutes) * 60) + 1e-6)) - (dwellSeconds * Math.Max(0, stops - 2));

    /// <summary>The route through distinct stations, or null where a link is missing or it is too long.</summary>
    public Route? RouteThrough(ReadOnlySpan<int> stations)
    {
        if (stations.Length < 2)
        {
            return null;
        }

        var calls = new Call[stations.Length];
        calls[0] = new Call(stations[0], 0, 0, 0);
        double minutes = 0, km = 0;
        for (var stop = 1; stop < stations.Length; stop++)
        {
            var index = Between(stations[stop - 1], stations[stop]);
            if (index < 0)
            {
                return null;
            }

            ref readonly var road = ref All[index];
            minutes += road.Minutes;
            km += road.Km;
            var arrive = calls[stop - 1].DepartSeconds + road.Seconds;
            calls[stop] =
                new Call(road.To, arrive, arrive + (stop < stations.Length - 1 ? dwellSeconds : 0), minutes * RideCostPerMinute);
        }

        var spare = SpareSeconds(minutes, stations.Length);
        return spare < 0 ? null : new Route(calls, km, spare);
    }

    private int[] FindPrevious(int origin)
    {
        var paths = network.FastestFrom(origin);
        return [.. Enumerable.Range(0, StationCount).Select(station => paths.LastLinkTo(station)?.From ?? -1)];
    }
}
