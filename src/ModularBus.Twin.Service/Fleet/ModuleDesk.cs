using System.ComponentModel;

namespace ModularBus.Twin.Service;

internal sealed record ArrivalReport(
    [property: Station] string Station,
    [property: Description("08:21:30, or a date and time. By default, now. Give it, and a retry is safe.")] string? Time = null,
    [property: Description("The stop's sequence. By default, the call at the station that is nearest in time.")] int? Sequence = null);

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

    /// <summary>A whole day's standbys are numbered after its fleet.</summary>
    /// <exception cref="Refusal">The scenario has no such module.</exception>
    public static int Known(int module, Scenario scenario)
    {
        var count = scenario.Fleet.Modules + (scenario.Planning.Horizon == Horizon.Day ? scenario.Operations.StandbyModules : 0);
        return module >= 1 && module <= count
            ? module
            : throw Refusal.NotFound($"There is no module {module}. They are numbered from 1 to {count}.");
    }

    public async Task<ModuleView> ViewAsync(int module)
    {
        var now = clock.GetCurrentInstant();
        var runs = (await fleet.RunsAroundAsync(now)).Where(run => run.Modules.Contains(module) && !run.HasEnded(now)).ToList();
        var outage = database.Read(session => session.OutagesOn(calendar.Today(now)))
            .Find(each => each.Module == module && each.Lasts(now));
        return new ModuleView(
            runs.Count > 0 ? module : Known(module),
            outage is null ? null : OutageView.Of(outage, calendar),
            runs.ConvertAll(run => map.View(run, now, Duration.FromDays(2))));
    }

    public Task<ReportReceipt> ArriveAsync(int module, ArrivalReport report) => TakeAsync("arrival", module, () =>
    {
        var network = setup.Scenario.Network;
        var station = network.Stations[Trips.Station(network, report.Station, "station")];
        return fleet.ArriveAsync(Known(module), station, Past(report.Time), report.Sequence);
    });

    public Task<ReportReceipt> FailAsync(int module, FaultReport report) => TakeAsync("fault", module, () =>
    {
        var from = Past(report.Time);
        return fleet.TakeOutAsync(Known(module), from, calendar.EndOf(report.Until, from));
    });

    public Task<ReportReceipt> ReturnAsync(int module) =>
        TakeAsync("return", module, () => fleet.BringBackAsync(Known(module), clock.GetCurrentInstant()));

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

            return new ReportReceipt(outcome, await ViewAsync(module));
        }
        catch (Exception failure) when (failure is Refusal or InputException)
        {
            metrics.Reported(kind, "refused");
            throw;
        }
    }

    private int Known(int module) => Known(module, setup.Scenario);

    private Instant Past(string? text)
    {
        var now = clock.GetCurrentInstant();
        var at = text is null ? now : calendar.Near(text, now);
        var standing = $"It is now {calendar.Show(now):yyyy-MM-ddTHH:mm:ssK}";
        return at > now + ClockSkew
                ? throw Refusal.Conflict("in-future", $"{standing}, before the time reported. Check the module's clock and zone.")
            : at < now - OldestReport
                ? throw Refusal.Conflict("too-late", $"{standing}, over six hours after the time reported. Check the date and zone.")
            : at;
    }
}
