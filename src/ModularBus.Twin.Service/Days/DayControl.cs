using System.ComponentModel;

namespace ModularBus.Twin.Service;

/// <summary>A module to take out, or a link to close, from now on.</summary>
internal sealed record DisruptionRequest
{
    public int? Module { get; init; }

    [Description("Whether the module goes no further than its next stop. If not, it first delivers those aboard.")]
    public bool BrokeDown { get; init; }

    [Station]
    public string? From { get; init; }

    [Station]
    public string? To { get; init; }

    [Description("Whether the link's opposite direction stays open.")]
    public bool Oneway { get; init; }

    [Description("When it ends. By default it lasts for the rest of the service day.")]
    public string? Until { get; init; }
}

/// <summary>Both outcomes meet the same simulated riders and traffic.</summary>
internal sealed record DayWhatIf(DayOutcome Baseline, DayOutcome Changed);

/// <param name="Totals">Of the plan, once the dispatcher has mended it.</param>
internal sealed record DayOutcome(DayTotals Totals, IReadOnlyList<RiskView> AtRisk, DayForecast Forecast);

/// <summary>What the operator sees of a whole day, and does to it.</summary>
internal sealed class DayControl(DayLoop loop, Database database, DayTwins twins, ServiceSetup setup, SlotCalendar calendar)
{
    // As far as the real plan is improved within a moment of a change.
    private const int StepsOfImprovement = 100;

    public Task<DayView> ViewAsync(LocalDate date) => loop.RunAsync(turn => database.Read(session => session.TotalsOn(date)) is { } totals
        ? new DayView(Columns.Text(date), totals, [], [], [], [])
        : DayView.Of(turn.Day(date), calendar));

    public Task<DayView> DisruptAsync(LocalDate date, DisruptionRequest request) => ChangeAsync(date, day => Apply(day, request));

    public Task<DayView> BringBackAsync(LocalDate date, int module) => ChangeAsync(date, day => day.BringBack(module));

    public Task<DayView> OpenAsync(LocalDate date, int number) => ChangeAsync(date, day =>
    {
        var closure = day.Closures.FirstOrDefault(each => each.Number == number)
            ?? throw Refusal.NotFound($"The day has no closure {number}.");
        if (closure.Lasts(day.Now))
        {
            day.Close(closure with { Until = day.Now });
        }
    });

    public async Task<DayOutcome> ForecastAsync(LocalDate date, CancellationToken cancellation)
    {
        var copy = await loop.RunAsync(turn => Live(turn, date).Copier());
        return await SlotPlanning.Apart(() => Outcome(copy(), cancellation), cancellation);
    }

    /// <summary>Works on copies, away from the dispatcher's thread, so that bookings are answered meanwhile.</summary>
    public async Task<DayWhatIf> WhatIfAsync(LocalDate date, DisruptionRequest request, CancellationToken cancellation)
    {
        var copy = await loop.RunAsync(turn => Live(turn, date).Copier());
        return await SlotPlanning.Apart(
            () =>
            {
                var changed = copy();
                Apply(changed, request);
                return new DayWhatIf(Outcome(copy(), cancellation), Outcome(changed, cancellation));
            },
            cancellation);
    }

    private DayOutcome Outcome(RunningDay day, CancellationToken cancellation)
    {
        while (day.StepsTaken < StepsOfImprovement * Math.Min(1, setup.Planning.Effort))
        {
            cancellation.ThrowIfCancellationRequested();
            day.Improve();
        }

        var prospects = Prospect.In(day);
        return new DayOutcome(
            DayTotals.Of(day, prospects), DayView.RisksIn(day, prospects, calendar), twins.Forecast(day, cancellation));
    }

    private Task<DayView> ChangeAsync(LocalDate date, Action<RunningDay> change) => loop.RunAsync(turn =>
    {
        var day = Live(turn, date);
        change(day);
        return DayView.Of(day, calendar);
    });

    private RunningDay Live(Turn turn, LocalDate date)
    {
        var today = turn.Now.InZone(calendar.Zone).Date;
        return setup.Scenario.Planning.Horizon != Horizon.Day
                ? throw Refusal.Conflict("horizon", "The service plans slots. This route needs planning.horizon=day.")
            : date < today.PlusDays(-1) || date > today.PlusDays(setup.Settings.BookingDays)
                ? throw Refusal.Conflict("not-running", $"{Columns.Text(date)} is over, or cannot be booked yet. Name another day.")
            : turn.Day(date);
    }

    private void Apply(RunningDay day, DisruptionRequest request)
    {
        var (network, until) = (day.Scenario.Network, calendar.EndOf(request.Until, day.Now));
        if (request is { Module: { } module, From: null, To: null })
        {
            day.TakeOut(new Outage(module, day.Now, until, request.BrokeDown));
            return;
        }

        if (request is not { Module: null, From: { } first, To: { } second })
        {
            throw new InputException("The request must name one module or one link.", "Give either module, or from and to.");
        }

        var (from, to) = (Trips.Station(network, first, "from"), Trips.Station(network, second, "to"));
        var (start, end) = (network.Stations[from], network.Stations[to]);
        if (network.FindLink(from, to) is null)
        {
            throw new InputException($"No link leads from {start.Name} to {end.Name}.", "Name the two ends of one link.");
        }

        // To close a closed link again only moves its end.
        day.Close(day.Closures.FirstOrDefault(each => (each.From, each.To) == (start.Id, end.Id) && each.Lasts(day.Now)) is { } standing
            ? standing with { Oneway = request.Oneway, Until = until }
            : new Closure(day.Closures.Count + 1, start.Id, end.Id, request.Oneway, day.Now, until));
    }
}
