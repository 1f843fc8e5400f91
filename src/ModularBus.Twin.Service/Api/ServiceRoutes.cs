using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace ModularBus.Twin.Service;

/// <summary>What the service is running, and what time it takes it to be.</summary>
internal sealed record ServiceStatus(
    string Scenario,
    [property: Description("Of all answers, arrivals and realized transfers: simulated under --demo, else observed.")] Source Source,
    string Zone,
    [property: Description("The current service day.")] string Date,
    DateTimeOffset Now,
    [property: Description("Of a simulated clock; null on the real one.")] double? Speed,
    HeldPlanPolicy HeldPlans,
    SlotName? NextOpenSlot,
    [property: Description("The slots of any day whose plans wait for the operator.")] IReadOnlyList<SlotView> Held,
    Horizon Horizon);

internal sealed record ClockRequest(
    [property: Description("A later time to move on to, at most two days ahead.")] string? Now = null,
    [property: Description("Simulated seconds for each real one. 0 pauses the clock.")] double? Speed = null);

/// <summary>The routes about the service as a whole.</summary>
internal static class ServiceRoutes
{
    private static readonly Duration LongestJump = Duration.FromDays(2);

    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Service");
        routes.MapGet("/status", ([AsParameters] StatusParts parts) => parts.Status())
            .Named("getStatus", "The scenario, the clock and the held plans.");
        routes.MapGet("/network", (LiveMap map) => map.Network).OpenTo(Roles.All)
            .Named("getNetwork", "The stations and links, with a place on the map for each station.");
        routes.MapGet("/buses", (LiveMap map, [AsParameters] Paging paging) => map.BusesAsync(paging)).OpenTo(Role.Booking, Role.Reader)
            .Named("listBuses", "The buses of released plans that are running or about to.");
        routes.MapGet("/willingness", (Willingness willingness) => willingness.View())
            .Named("getWillingness", "What the next plan will believe of riders.");
        routes.MapGet("/events", Follow).RequireRateLimiting(RateLimits.Followers)
            .Named("followEvents", "Server-sent events: reset, day, slot, remedies, bookings, module, feedback, drift, clock and ping.");
        routes.MapPost("/clock", SetClock).Named("setClock", "Pauses, speeds or advances a simulated clock.", 409);
        routes.MapGet(
            "/backup",
            (Database database) => TypedResults.File(database.Snapshot(), "application/vnd.sqlite3", Database.FileName))
            .Produces<Stream>(contentType: "application/vnd.sqlite3").RequireRateLimiting(RateLimits.Backup)
            .Named("getBackup", "A consistent copy of the database.");
    }

    private static ServerSentEventsResult<string> Follow(
        [FromHeader(Name = "Last-Event-ID")] string? last, EventFeed events, IHostApplicationLifetime lifetime) =>
        TypedResults.ServerSentEvents(
            events.FollowAsync(long.TryParse(last, out var after) ? after : 0, lifetime.ApplicationStopping));

    private static ServiceStatus SetClock(ClockRequest request, [AsParameters] StatusParts parts, EventFeed events)
    {
        var clock = parts.Clock as SimulatedClock
            ?? throw Refusal.Conflict(
                "real-clock",
                "The service runs on the real clock. Start it with --clock, --speed or --demo for one that can be set.");
        var now = clock.GetCurrentInstant();
        Instant? wanted = request.Now is null
            ? null
            : TimeText.Moment(request.Now, parts.Calendar.Day(parts.Calendar.Today(now)));
        if (wanted < now - Duration.FromSeconds(1) || wanted > now + LongestJump)
        {
            throw new InputException(
                $"The clock stands at {parts.Calendar.Show(now):yyyy-MM-ddTHH:mm:ssK}.",
                "Give a time in the two days after that.");
        }

        if (request.Speed is < 0 or > SimulatedClock.MostSpeed)
        {
            throw new InputException($"speed is {request.Speed}.", $"Give a number from 0 to {SimulatedClock.MostSpeed}.");
        }

        clock.Set(wanted, request.Speed);
        var status = parts.Status();
        events.Publish("clock", new { status.Now, status.Speed });
        return status;
    }

    internal sealed record StatusParts(
        ServiceSetup Setup, SlotCalendar Calendar, IClock Clock, Database Database, BookingDesk Bookings, SlotViews Views)
    {
        public ServiceStatus Status()
        {
            var now = Clock.GetCurrentInstant();
            var held = Database.Read(session => session.SlotsUnderWay()).FindAll(slot => slot.State == SlotState.Held);
            return new ServiceStatus(
                Setup.Scenario.Name,
                Setup.Source,
                Calendar.Zone.Id,
                Columns.Text(Calendar.Today(now)),
                Calendar.Show(now),
                (Clock as SimulatedClock)?.Speed,
                Setup.Settings.HeldPlans,
                Setup.Scenario.Planning.Horizon == Horizon.Slot ? Bookings.NextOpen(now) : null,
                held.ConvertAll(slot => Views.One(slot.Key)),
                Setup.Scenario.Planning.Horizon);
        }
    }
}
