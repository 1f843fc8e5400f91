using System.ComponentModel;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

/// <summary>A page of one service day's slots.</summary>
internal sealed record SlotList(
    string Date,
    IReadOnlyList<SlotView> Slots,
    int Total,
    [property: Description("The address of the next page; null on the last.")] string? Next,
    [property: Description("For the whole day; null while realized transfers keep to their forecasts.")] Drift? Drift);

internal sealed record DecisionRequest(
    [property: Description("Refuses the decision if the slot has another plan by now.")] int? Revision = null);

internal sealed record ReplanRequest(
    [property: Description("Each KEY=VALUE changes a setting for this slot, as --set does.")] IReadOnlyList<string>? Set = null);

/// <summary>The routes of an operator.</summary>
internal static class SlotRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/slots", List).WithTags("Slots").OpenTo(Role.Booking)
            .Named("listSlots", "A service day's slots and their state. By default, today's.");
        var routes = api.MapGroup("/slots/{date}/{slot}").WithTags("Slots").ProducesProblem(404);
        routes.MapGet("", ([AsParameters] SlotAddress at) => at.View())
            .Named("getSlot", "One slot, with its forecast and its gate's verdict.");
        routes.MapGet("/plan", Plan).Named("getPlan", "The slot's plan, in the form of one of the slots of plan.json.");
        routes.MapGet("/forecast", Forecast).RequireRateLimiting(RateLimits.Pages)
            .Named("getForecast", "The simulation of the slot's plan with the delays reported, in the form of summary.json.");
        routes.MapGet("/report", Report).Produces<string>(contentType: "text/html").RequireRateLimiting(RateLimits.Pages)
            .Named("getReport", "The report on the slot's plan and forecast, as one page.");
        routes.MapPost(
            "/release",
            ([AsParameters] SlotAddress at, DecisionRequest? request, SlotDesk desk) => DecideAsync(
                at, SlotState.Released, request, desk))
            .Named("releasePlan", "Releases a held plan.", 409);
        routes.MapPost(
            "/cancel",
            ([AsParameters] SlotAddress at, DecisionRequest? request, SlotDesk desk) => DecideAsync(
                at, SlotState.Cancelled, request, desk))
            .Named("cancelSlot", "Cancels the departure of a held plan.", 409);
        routes.MapPost("/replan", ReplanAsync).Named("replan", "Plans a held or failed slot again, with other settings.", 409);
        routes.MapPost("/remedies/{name}", RemedyAsync)
            .Named("applyRemedy", "Replaces a held plan with one of its tested remedies.", 409);
        routes.MapPost("/what-if", WhatIfAsync).RequireRateLimiting(RateLimits.WhatIf)
            .Named("whatIf", "Plans and simulates the slot with other settings or more riders. It changes nothing.", 409, 422);
        routes.MapPost("/observations", ObserveAsync)
            .Named("observe", "Records observed answers, arrival times and transfers.", 409);
    }

    private static SlotList List(
        string? date, [AsParameters] Paging paging, SlotViews views, SlotCalendar calendar, IClock clock, ServiceSetup setup)
    {
        var day = date is null ? calendar.Today(clock.GetCurrentInstant()) : TimeText.Date(date);
        var slots = views.Day(day);
        var (page, next) = paging.Of(slots, $"/api/slots?date={Columns.Text(day)}&");
        return new SlotList(Columns.Text(day), page, slots.Count, next, Drift.In(slots, setup.Source));
    }

    // Alone, a slot has no empty runs, and its fingerprint would claim a fleet that it did not start with.
    private static JsonObject Plan([AsParameters] SlotAddress at)
    {
        var run = at.Run();
        var plan = PlanDocument.Of(run.Scenario, run.Plan)["slots"]![0]!.DeepClone().AsObject();
        plan.Remove("emptyRuns");
        plan.Remove("fingerprint");
        return plan;
    }

    private static JsonObject Forecast([AsParameters] SlotAddress at, Twin twin)
    {
        var forecast = SummaryDocument.Of(twin.AsReported(at.Run(), at.Reported())).AsObject();
        forecast["source"] = Json.Name(Source.Simulated);
        return forecast;
    }

    private static ContentHttpResult Report([AsParameters] SlotAddress at, Twin twin, HttpResponse response)
    {
        // The report speaks of what riders did, so its title says that this is not yet so.
        var run = twin.AsReported(at.Run(), at.Reported());
        var page =
            RunReport.Render(run with { Scenario = run.Scenario with { Name = $"Simulated forecast: {run.Scenario.Name}" } });

        // The page carries its own policy, which allows its one script.
        response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        return TypedResults.Text(page, "text/html; charset=utf-8");
    }

    private static async Task<SlotView> DecideAsync(SlotAddress at, SlotState state, DecisionRequest? request, SlotDesk desk)
    {
        await desk.DecideAsync(at.Key(), state, request?.Revision);
        return at.View();
    }

    private static async Task<Accepted<SlotView>> ReplanAsync(
        [AsParameters] SlotAddress at, ReplanRequest? request, SlotDesk desk)
    {
        await desk.ReplanAsync(at.Key(), Overrides.Checked(request?.Set));
        return at.Accepted();
    }

    private static async Task<Accepted<SlotView>> RemedyAsync(
        [AsParameters] SlotAddress at, string name, DecisionRequest? request, SlotDesk desk)
    {
        await desk.RemedyAsync(at.Key(), name, request?.Revision);
        return at.Accepted();
    }

    private static async Task<WhatIfAnswer> WhatIfAsync(
        [AsParameters] SlotAddress at,
        WhatIfRequest question,
        WhatIf whatIf,
        IHostApplicationLifetime lifetime,
        CancellationToken left)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(left, lifetime.ApplicationStopping);
        return await whatIf.AskAsync(at.Key(), question, ending.Token);
    }

    private static async Task<SlotView> ObserveAsync(
        [AsParameters] SlotAddress at, ObservationsRequest request, FeedbackDesk desk)
    {
        await desk.ObserveAsync(at.Key(), request);
        return at.View();
    }

    /// <summary>The slot that a route names.</summary>
    internal sealed record SlotAddress(
        string Date, string Slot, SlotViews Views, Database Database, PlanShelf Shelf, SlotFleet Fleet)
    {
        public SlotKey Key() => Views.Find(Date, Slot);

        public SlotView View() => Views.One(Key());

        public Accepted<SlotView> Accepted()
        {
            var view = View();
            return TypedResults.Accepted($"/api/slots/{view.Date}/{view.Slot}", view);
        }

        public DayRun Run() => Planned((session, slot) => Shelf.Of(session, slot).Run);

        public Scenario Reported() => Planned(Fleet.AsReported);

        private T Planned<T>(Func<Session, SlotRow, T> read)
        {
            var key = Key();
            return Database.Read(session => session.FindSlot(key) is { Summary: not null } slot
                ? read(session, slot)
                : throw new Refusal(
                    404, "no-plan", "The slot has no plan. It gets one after its cut-off, if anyone has booked it."));
        }
    }
}
