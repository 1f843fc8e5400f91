using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Service;

/// <summary>The routes that speak other programs' formats.</summary>
internal static class FeedRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Feeds").ProducesProblem(400).ProducesProblem(429);
        routes.MapGet("/metrics", MetricsAsync)
            .OpenTo(Role.Reader).Produces<string>(contentType: "text/plain").Named("getMetrics", "Metrics for Prometheus.");
        routes.MapGet("/gtfs.zip", Timetable)
            .OpenTo(Role.Reader, Role.Booking).RequireRateLimiting(RateLimits.Pages).Produces<Stream>(contentType: "application/zip")
            .Named("getGtfs", "The static GTFS feed of a service day, to which the realtime feeds refer. By default, today's.", 409);
        routes.MapGet("/gtfs-rt/trip-updates", async (RealtimeFeed feed) => Realtime(await feed.TripUpdatesAsync()))
            .OpenTo(Role.Reader, Role.Booking).Produces<Stream>(contentType: RealtimeFeed.ContentType)
            .Named("getTripUpdates", "GTFS Realtime: the expected times of the buses that are running or about to.");
        routes.MapGet("/gtfs-rt/vehicle-positions", async (RealtimeFeed feed) => Realtime(await feed.VehiclePositionsAsync()))
            .OpenTo(Role.Reader, Role.Booking).Produces<Stream>(contentType: RealtimeFeed.ContentType)
            .Named("getVehiclePositions", "GTFS Realtime: where the running buses are expected to be.");
        routes.MapGet("/tides/stop_visits.csv", (string? from, string? to, StopVisits visits) =>
                TypedResults.Text(visits.Table(from, to), "text/csv; charset=utf-8"))
            .OpenTo(Role.Reader).RequireRateLimiting(RateLimits.Pages).Produces<string>(contentType: "text/csv")
            .Named("getStopVisits", "The reported arrivals of some service days, as TIDES stop_visits. By default, today's.");
    }

    private static async Task<PushStreamHttpResult> MetricsAsync(
        ServiceMetrics metrics, ServiceSetup setup, DayLoop loop, SlotCalendar calendar)
    {
        // The other figures are most needed when the dispatcher has none to give.
        if (setup.Scenario.Planning.Horizon == Horizon.Day)
        {
            var totals = loop.RunAsync(turn => DayTotals.Of(turn.Day(calendar.Today(turn.Now))));
            await Task.WhenAny(totals, Task.Delay(TimeSpan.FromSeconds(2)));
            if (totals.IsCompletedSuccessfully)
            {
                metrics.Show(await totals);
            }
        }

        return TypedResults.Stream(metrics.WriteAsync, ServiceMetrics.ContentType);
    }

    private static FileContentHttpResult Realtime(byte[] feed) => TypedResults.Bytes(feed, RealtimeFeed.ContentType);

    private static FileContentHttpResult Timetable(string? date, IFleet fleet, ServiceSetup setup, SlotCalendar calendar, IClock clock)
    {
        if (setup.Scenario.Network.Stations.FirstOrDefault(each => each.Position is not { IsGeographic: true }) is { } station)
        {
            throw Refusal.Conflict(
                "no-coordinates",
                $"GTFS needs the place of every station, and {Refusal.Quote(station.Id)} has none. "
                + "Give lat and lon in the table of network.stations.");
        }

        var (scenario, plan) = fleet.TimetableOn(date is null ? calendar.Today(clock.GetCurrentInstant()) : TimeText.Date(date));
        using var zip = new MemoryStream();
        GtfsExport.WriteLive(zip, scenario, plan, new GtfsAgency(scenario.Name, new Uri(setup.Settings.AgencyUrl), "en"));
        return TypedResults.Bytes(zip.ToArray(), "application/zip", GtfsExport.Name);
    }
}
