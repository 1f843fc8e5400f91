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
    /// <summary>The course of each link that follows streets.</summary>
    private Dictionary<(int From, int To), List<Position>> Streets { get; init; } = [];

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
        var streets = network.LinesOf(routes.SelectMany(route => route.Links).SelectMany(way => way, (_, link) => (link.From, link.To)));
        var unplaced = StationsOf(routes).Where(station => station.Position is not { IsGeographic: true })
            .Select(station => Spelling.Quote(station.Id)).ToList();
        return routes.Count == 0
            ? throw new InputException("The plan runs no bus, so there is nothing to export.", "See why in the run's report.")
            : unplaced.Count > 0 ? throw new InputException(
                "The format needs a latitude and a longitude for every station, "
                    + $"and there are none for {Spelling.Some(unplaced)}.",
                "Give them with --stations FILE, a table of id, lat and lon; "
                    + "or lay the stations out as a diagram with --centre LAT,LON.")
            : routes.ConvertAll(route => route with { Streets = streets });
    }

    public static IEnumerable<Station> StationsOf(IEnumerable<PlannedRoute> routes) =>
        routes.SelectMany(route => route.Stations).Distinct().OrderBy(station => station.Id, StringComparer.Ordinal);

    /// <summary>The metres from the start to each station.</summary>
    public long[] Metres()
    {
        var total = 0L;
        return [0, .. Links.Select(way => total += way.Sum(MetresOf))];
    }

    /// <summary>The route's line: along the streets, or else through the stations that it passes, where their places are known.</summary>
    public IEnumerable<(Position At, long Metres)> Line(Network network)
    {
        var (start, links) = (0L, Links.SelectMany(way => way).ToList());
        yield return (Streets.GetValueOrDefault((links[0].From, links[0].To))?[0] ?? Stations[0].Position!.Value, start);
        foreach (var link in links)
        {
            var line = Streets.GetValueOrDefault((link.From, link.To));
            foreach (var (at, metres) in Inside(line ?? [], MetresOf(link)))
            {
                yield return (at, start + metres);
            }

            start += MetresOf(link);
            if ((line?[^1] ?? network.Stations[link.To].Position) is { IsGeographic: true } end)
            {
                yield return (end, start);
            }
        }
    }

    // The points between a line's ends, with the link's own length shared out among them.
    private static IEnumerable<(Position At, long Metres)> Inside(List<Position> line, long metres)
    {
        var (steps, km) = (line.Zip(line.Skip(1), Measures.Distance).ToList(), 0.0);
        var all = Math.Max(1e-9, steps.Sum());
        return line.Skip(1).Zip(steps, (at, step) => (At: at, Metres: (long)Math.Round(metres * (km += step) / all)))
            .Where(point => point.Metres > 0 && point.Metres < metres).DistinctBy(point => point.Metres);
    }

    // Distances must grow from each point to the next.
    private static long MetresOf(Link link) => Math.Max(1, (long)Math.Round(link.Km * 1000));
}
