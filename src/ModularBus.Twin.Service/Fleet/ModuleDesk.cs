using System.ComponentModel;

namespace ModularBus.Twin.Service;

internal sealed record ArrivalReport(
    [property: Station] string Station,
    [property: Description("08:21:30, or a date and time. By default, now. Give it, and a retry is safe.")] string? Time = null);

internal sealed record FaultReport(
    [property: Description("When the module stopped. By default, now.")] string? Time = null,
    [property: Description("When it is expected back. By default it is out for the rest of the service day.")] string? Until = null);

/// <summary>What became of a report, and the module's work as it now stands.</summary>
internal sealed record ReportReceipt(ReportOutcome Outcome, ModuleView Module);

/// <summary>What a module is to do.</summary>
internal sealed record ModuleView(
    int Module,
    [property: Description("Null while it is in service.")] OutageView? Out,
    [property: Description("Its buses that are running or about to. In a whole day, its duty.")] IReadOnlyList<BusView> Buses);

internal sealed record OutageView(
    int Module, DateTimeOffset Since, [property: Description("Null for the rest of the service day.")] DateTimeOffset? Until)
{
    public static OutageView Of(Outage outage, SlotCalendar calendar) =>
        new(outage.Module, calendar.Show(outage.From), outage.Until is { } until ? calendar.Show(until) : null);
}

/// <summary>Reads modules' reports, under either horizon. One that is refused changes nothing.</summary>
internal sealed class ModuleDesk(
    IFleet fleet,
    Database database,
    ServiceSetup setup,
    SlotCalendar calendar,
    IClock clock,
    LiveMap map,
    EventFeed events,
    ServiceMetrics metrics)
{
    private static readonly Duration ClockSkew = Duration.FromMinutes(2);
    private static readonly Duration OldestReport = Duration.FromHours(6);
    private static readonly Duration LongestOutage = Duration.FromDays(1);

    public ModuleView View(int module)
    {
        var now = clock.GetCurrentInstant();
        var runs = fleet.RunsAround(now).Where(run => run.Modules.Contains(module) && !run.HasEnded(now)).ToList();
        var outage = database.Read(session => session.OutagesOn(calendar.Today(now)))
            .Find(each => each.Module == module && each.Lasts(now));
        return new ModuleView(
            runs.Count > 0 ? module : Known(module), outage is null ? null : OutageView.Of(outage, calendar), runs.ConvertAll(map.View));
    }

    public Task<ReportReceipt> ArriveAsync(int module, ArrivalReport report) => TakeAsync("arrival", module, () =>
    {
        var network = setup.Scenario.Network;
        return fleet.ArriveAsync(module, network.Stations[Trips.Station(network, report.Station, "station")], Past(report.Time));
    });

    public Task<ReportReceipt> FailAsync(int module, FaultReport report) => TakeAsync("fault", module, () =>
    {
        var from = Past(report.Time);
        return fleet.TakeOutAsync(Known(module), from, End(report.Until, from));
    });

    public Task<ReportReceipt> ReturnAsync(int module) =>
        TakeAsync("return", module, () => fleet.BringBackAsync(Known(module), clock.GetCurrentInstant()));

    /// <summary>When something that starts at an instant is to end; null where no end is given.</summary>
    public Instant? End(string? text, Instant from)
    {
        var until = text is null ? (Instant?)null : Moment(text, from);
        return until <= from || until > from + LongestOutage
            ? throw new InputException(
                $"until is {Refusal.Quote(text!)}, which is not in the 24 hours after {calendar.Show(from):yyyy-MM-dd HH:mm:ss}.",
                "Give a later time, as 24:30 past midnight, or leave it out for the rest of the day.")
            : until;
    }

    private async Task<ReportReceipt> TakeAsync(string kind, int module, Func<Task<ReportOutcome>> take)
    {
        try
        {
            var outcome = await (setup.Demo ? throw FeedbackDesk.NotInDemo() : take());
            metrics.Reported(kind, Json.Name(outcome));
            if (outcome != ReportOutcome.Repeated)
            {
                events.Publish("module", new { Module = module, Report = kind });
            }

            return new ReportReceipt(outcome, View(module));
        }
        catch (Exception failure) when (failure is Refusal or InputException)
        {
            metrics.Reported(kind, "refused");
            throw;
        }
    }

    private int Known(int module) => module >= 1 && module <= setup.Scenario.Fleet.Modules
        ? module
        : throw Refusal.NotFound($"There is no module {module}. They are numbered from 1 to {setup.Scenario.Fleet.Modules}.");

    private Instant Past(string? text)
    {
        var now = clock.GetCurrentInstant();
        var at = text is null ? now : Moment(text, now);
        var standing = $"It is now {calendar.Show(now):yyyy-MM-ddTHH:mm:ssK}";
        return at > now + ClockSkew
                ? throw Refusal.Conflict("in-future", $"{standing}, before the time reported. Check the module's clock and zone.")
            : at < now - OldestReport
                ? throw Refusal.Conflict("too-late", $"{standing}, over six hours after the time reported. Check the date and zone.")
            : at;
    }

    // Around midnight, a time with no date is the nearer of yesterday's and today's.
    private Instant Moment(string text, Instant near)
    {
        var date = near.InZone(calendar.Zone).Date;
        var today = TimeText.Moment(text, calendar.Day(date));
        return today - near > Duration.FromHours(18) ? TimeText.Moment(text, calendar.Day(date.PlusDays(-1))) : today;
    }
}
