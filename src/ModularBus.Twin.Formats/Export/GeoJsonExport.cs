using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Writes a planned day's routes as lines, and its stations as points, in GeoJSON (RFC 7946).</summary>
public static class GeoJsonExport
{
    public const string Name = "routes.geojson";

    /// <exception cref="InputException">No bus runs, or a station lacks its latitude and longitude.</exception>
    public static void Write(string path, Scenario scenario, DayPlan plan)
    {
        var general = new GeneralPlan(scenario, plan);
        var routes = PlannedRoute.In(general);
        var riders = (
            from journey in general.Journeys
            from ride in journey.Rides
            from run in general.Along(ride).Select(visit => visit.Run).Distinct()
            select (Run: run, journey.Riders)).ToLookup(ride => ride.Run, ride => ride.Riders);
        IEnumerable<double[]> Line(PlannedRoute route) => route.Line(scenario.Network).Select(point => Point(point.At));
        var lines = routes.Select(route => Feature("LineString", Line(route), new
        {
            Route = route.Number,
            route.Name,
            Stations = route.Stations.Select(station => station.Id),
            Km = route.Links.SelectMany(way => way).Sum(link => link.Km),
            Trips = route.Trips.Count,
            Departures = route.Trips.Select(trip => scenario.Day.Format(trip.Run.Stops[0].DepartSeconds)),
            Modules = route.Trips.Select(trip => trip.Run.Modules.Count),
            Riders = route.Trips.Sum(trip => riders[trip.Index].Sum()),
        }));
        var changes = general.Journeys
            .SelectMany(
                journey => journey.Connections, (journey, change) => (general[change.Feeder.Alight].Station, journey.Riders))
            .ToLookup(change => scenario.StationId(change.Station), change => change.Riders);
        var points = PlannedRoute.StationsOf(routes).Select(
            station => Feature(
                "Point",
                Point(station.Position!.Value),
                new { Station = station.Id, station.Name, TransferSeats = changes[station.Id].Sum() }));
        JsonOutput.Write(path, JsonOutput.Join(
            new { Type = "FeatureCollection" },
            scenario.Network.Streets is { } streets ? (object)new { Attribution = streets.Credit } : new { },
            new { Features = lines.Concat(points) }));
    }

    private static double[] Point(Position at) => [Math.Round(at.X, 6), Math.Round(at.Y, 6)];

    private static object Feature(string type, object coordinates, object properties) =>
        new { Type = "Feature", Properties = properties, Geometry = new { Type = type, Coordinates = coordinates } };
}
