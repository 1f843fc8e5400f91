namespace ModularBus.Twin.Core;

/// <summary>What keeps a trip from being served in one slot, whatever the plan.</summary>
internal sealed class TripObstacles(Scenario scenario, int slotSeconds, OfferKind offers)
{
    // Timetables round each link to whole seconds, which must not decide that a connection is impossible.
    private const double RoundingMinutes = 0.5;

    private readonly Network network = scenario.Network;
    private readonly RunningTimes times = scenario.RunningTimesAt(slotSeconds);
    private readonly double dwellMinutes = scenario.Operations.DwellSecondsPerStop / 60.0;
    private readonly double longestRoute = scenario.Fleet.MaxRouteMinutes + 1e-6;
    private readonly Dictionary<int, FastestPaths> routesFrom = [];
    private readonly Dictionary<int, FastestPaths> routesTo = [];
    private Network? reversed;

    /// <summary>Null where there is none.</summary>
    public UnplannedReason? Of(RiderGroup group)
    {
        var minutes = network.FastestFrom(group.Origin).MinutesTo(group.Destination) * times.Factor;
        return minutes is null ? UnplannedReason.Unreachable
            : !network.Stations[group.Origin].AllowsBoarding ? UnplannedReason.NoBoarding
            : !network.Stations[group.Destination].AllowsAlighting ? UnplannedReason.NoAlighting
            : Distance(group, minutes.Value) is { } obstacle ? obstacle
            : scenario.Costs.Weigh(0, 0, minutes.Value, 0).Total >= scenario.Costs.Weigh(0, 0, 0, 1).Total
                ? UnplannedReason.NotWorthRiding
            : null;
    }

    private UnplannedReason? Distance(RiderGroup group, double fastestMinutes)
    {
        var fastest = network.FastestFrom(group.Origin).LinksTo(group.Destination);
        if (fastestMinutes <= longestRoute
            && (fastest.Sum(WithDwell) - dwellMinutes <= longestRoute
                || RouteMinutes(RoutesFrom(group.Origin), group.Destination) <= longestRoute))
        {
            return null;
        }

        // On board, whoever refuses to change stays, so the first bus must reach the destination itself.
        if (offers != OfferKind.Advance || Math.Min(scenario.Fleet.Buses, scenario.Fleet.Modules) < 2
            || fastestMinutes > LongestRelay)
        {
            return UnplannedReason.TooFar;
        }

        var obstacle = UnplannedReason.TooFar;
        foreach (var (station, first, second) in Relays(group, fastest))
        {
            if (Math.Max(first, second) <= longestRoute && first + second <= LongestRelay)
            {
                if (network.Stations[station].AllowsTransfers)
                {
                    return null;
                }

                obstacle = UnplannedReason.NoTransfer;
            }
        }

        return obstacle;
    }

    /// <summary>The most minutes on two buses. In a timetable, the second must start in time and keep to its limit.</summary>
    private double LongestRelay => longestRoute + (scenario.Transfers is { Synchronize: true } transfers
        ? Math.Min(longestRoute, transfers.MaxStartDelayMinutes - transfers.MinTransferMinutes + RoundingMinutes)
        : longestRoute);

    /// <summary>
    /// Stations to change at, with the minutes of the routes there and onward. Those on the fastest path come first, since they
    /// need no search and nearly always settle it.
    /// </summary>
    private IEnumerable<(int Station, double First, double Second)> Relays(RiderGroup group, IReadOnlyList<Link> fastest)
    {
        var (whole, ridden) = (fastest.Sum(WithDwell), 0.0);
        foreach (var link in fastest.SkipLast(1))
        {
            ridden += WithDwell(link);
            yield return (link.To, ridden - dwellMinutes, whole - ridden - dwellMinutes);
        }

        var (from, to) = (RoutesFrom(group.Origin), RoutesTo(group.Destination));
        for (var station = 0; station < network.Stations.Count; station++)
        {
            if (station != group.Origin && station != group.Destination)
            {
                yield return (station, RouteMinutes(from, station), RouteMinutes(to, station));
            }
        }
    }

    private double WithDwell(Link link) => times.Minutes(link) + dwellMinutes;

    /// <summary>A route has one dwell fewer than it has links.</summary>
    private double RouteMinutes(FastestPaths paths, int station) =>
        paths.MinutesTo(station) - dwellMinutes ?? double.PositiveInfinity;

    private FastestPaths RoutesFrom(int origin) => Search(network, origin, routesFrom);

    private FastestPaths RoutesTo(int destination) => Search(
        reversed ??=
            new Network(network.Stations, [.. network.Links.Select(link => link with { From = link.To, To = link.From })]),
        destination,
        routesTo);

    private FastestPaths Search(Network links, int station, Dictionary<int, FastestPaths> known) =>
        known.TryGetValue(station, out var paths) ? paths : known[station] = new(links, station, link => WithDwell(link));
}
