using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A sequence of stations, with all the buses of a day that run it.</summary>
/// <param name="Number">From 1, in order of first departure.</param>
internal sealed record PlannedRoute(
    int Number, IReadOnlyList<Station> Stations, IReadOnlyList<Link> Links, IReadOnlyList<(SlotPlan Slot, Bus Bus)> Trips)
{
    public string Name => $"{Stations[0].Name} - {Stations[^1].Name}";

    /// <exception cref="InputException">No bus runs, or a station that one calls at has no latitude and longitude.</exception>
    public static List<PlannedRoute> In(Scenario scenario, DayPlan plan)
    {
        var network = scenario.Network;
        var routes = plan.Slots.SelectMany(slot => slot.Buses, (slot, bus) => (Slot: slot, Bus: bus))
            .GroupBy(trip => string.Join(' ', trip.Bus.Stops.Select(stop => stop.Station)))
            .Select((trips, index) => new PlannedRoute(
                index + 1, [.. trips.First().Bus.Stops.Select(stop => network.Stations[stop.Station])], trips.First()
                    .Bus.LinksOn(network), [.. trips]))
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
}
