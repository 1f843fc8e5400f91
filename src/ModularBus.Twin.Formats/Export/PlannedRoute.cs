using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A sequence of stations, with all the buses of a day that run it.</summary>
/// <param name="Number">From 1, in order of first departure.</param>
/// <param name="Links">Those from each station to the next.</param>
/// <param name="Trips">Each with its position in the plan's runs.</param>
internal sealed record PlannedRoute(
    int Number,
    IReadOnlyList<Station> Stations,
    IReadOnlyList<IReadOnlyList<Link>> Links,
    IReadOnlyList<(int Index, Run Run)> Trips)
{
    public string Name => $"{Stations[0].Name} - {Stations[^1].Name}";

    /// <exception cref="InputException">No bus runs, or a station that one calls at has no latitude and longitude.</exception>
    public static List<PlannedRoute> In(GeneralPlan plan)
    {
        var network = plan.Scenario.Network;
        var routes = plan.BusRuns()
            .GroupBy(trip => string.Join(' ', trip.Run.Stops.Select(stop => stop.Station)))
            .Select((trips, index) => new PlannedRoute(
                index + 1,
                [.. trips.First().Run.Stops.Select(stop => network.Stations[stop.Station])],
                [.. plan.WaysOf(trips.First().Index).Select(way => way.LinksOn(network))],
                [.. trips]))
            .ToList();
        var unplaced = StationsOf(routes).Where(station => station.Position is not { IsGeographic: true })
            .Select(station => Spelling.Quote(station.Id)).ToList();
        return routes.Count == 0
            ? throw new InputException("The plan runs no bus, so there is nothing to export.", "See why in the run's report.")
            : unplaced.Count > 0 ? throw new InputException(
                "The format needs a latitude and a longitude for every station, "
                    + $"and there are none for {Spelling.Some(unplaced)}.",
                "Give them with --stations FILE, a table of id, lat and lon; "
                    + "or lay the stations out as a diagram with --centre LAT,LON.")
            : routes;
    }

    public static IEnumerable<Station> StationsOf(IEnumerable<PlannedRoute> routes) =>
        routes.SelectMany(route => route.Stations).Distinct().OrderBy(station => station.Id, StringComparer.Ordinal);

    /// <summary>The metres from the start to each station.</summary>
    public long[] Metres()
    {
        var total = 0L;
        return [0, .. Links.Select(way => total += way.Sum(MetresOf))];
    }

    /// <summary>The route's line, through the stations that it passes too, where their places are known.</summary>
    public IEnumerable<(Position At, long Metres)> Line(Network network)
    {
        var metres = 0L;
        yield return (Stations[0].Position!.Value, metres);
        foreach (var link in Links.SelectMany(way => way))
        {
            metres += MetresOf(link);
            if (network.Stations[link.To].Position is { IsGeographic: true } at)
            {
                yield return (at, metres);
            }
        }
    }

    // Distances must grow from each point to the next.
    private static long MetresOf(Link link) => Math.Max(1, (long)Math.Round(link.Km * 1000));
}
