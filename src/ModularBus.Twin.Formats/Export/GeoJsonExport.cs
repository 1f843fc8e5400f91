using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Writes a planned day's routes as lines, and its stations as points, in GeoJSON (RFC 7946).</summary>
public static class GeoJsonExport
{
    public const string Name = "routes.geojson";

    /// <exception cref="InputException">No bus runs, or a station lacks its latitude and longitude.</exception>
    public static void Write(string path, Scenario scenario, DayPlan plan)
    {
        var routes = PlannedRoute.In(scenario, plan);
        var lines = routes.Select(route => Feature("LineString", route.Stations.Select(Point), new
        {
            Route = route.Number,
            route.Name,
            Stations = route.Stations.Select(station => station.Id),
            Km = route.Links.Sum(link => link.Km),
            Trips = route.Trips.Count,
            Departures = route.Trips.Select(trip => scenario.Day.Format(trip.Bus.Stops[0].DepartSeconds)),
            Modules = route.Trips.Select(trip => trip.Bus.Modules),
            Riders = route.Trips.Sum(
                trip => trip.Slot.Itineraries.Sum(ride => ride.Riders * ride.Legs.Count(leg => leg.Bus == trip.Bus.Number))),
        }));
        var changes = plan.Slots.SelectMany(slot => slot.Itineraries)
            .SelectMany(ride => ride.Changes, (ride, change) => (scenario.Network.Stations[change.Feeder.To].Id, ride.Riders))
            .ToLookup(change => change.Id, change => change.Riders);
        var points = PlannedRoute.StationsOf(routes).Select(
            station => Feature(
                "Point", Point(station), new { Station = station.Id, station.Name, TransferSeats = changes[station.Id].Sum() }));
        JsonOutput.Write(path, new { Type = "FeatureCollection", Features = lines.Concat(points) });
    }

    private static double[] Point(Station station) =>
        [Math.Round(station.Position!.Value.X, 6), Math.Round(station.Position.Value.Y, 6)];

    private static object Feature(string type, object coordinates, object properties) =>
        new { Type = "Feature", Properties = properties, Geometry = new { Type = type, Coordinates = coordinates } };
}
