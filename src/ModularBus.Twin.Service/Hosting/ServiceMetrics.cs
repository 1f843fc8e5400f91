using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prometheus;

namespace ModularBus.Twin.Service;

/// <summary>
/// What <c>/metrics</c> tells Prometheus. Four of the figures are also instruments of the meter <c>ModularBus.Twin.Service</c>,
/// for .NET's own tools. No label holds a caller's text.
/// </summary>
internal sealed class ServiceMetrics
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory factory;
    private readonly (Counter Scraped, Counter<long> Metered) bookings;
    private readonly (Counter Scraped, Counter<long> Metered) changes;
    private readonly (Histogram Scraped, Histogram<double> Metered) planning;
    private readonly Histogram requests;
    private readonly Counter reports;
    private readonly Counter answers;

    public ServiceMetrics(IMeterFactory meters, Database database, SlotCalendar calendar, IClock clock)
    {
        const string Booked = "Bookings stored.";
        const string Changed = "Slots that entered a state.";
        const string Planned = "The time to plan, simulate and gate a slot.";
        const string Waiting = "Plans that wait for the operator.";
        var meter = meters.Create("ModularBus.Twin.Service");
        factory = Metrics.WithCustomRegistry(registry);
        bookings = (
            factory.CreateCounter("bustwin_bookings_total", Booked),
            meter.CreateCounter<long>("bustwin.bookings", "{booking}", Booked));
        changes = (
            factory.CreateCounter("bustwin_slot_changes_total", Changed, "state"),
            meter.CreateCounter<long>("bustwin.slot.changes", "{change}", Changed));
        planning = (
            factory.CreateHistogram(
                "bustwin_plan_duration_seconds",
                Planned,
                new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(0.25, 2, 13) }),
            meter.CreateHistogram<double>("bustwin.plan.duration", "s", Planned));
        requests = factory.CreateHistogram(
            "bustwin_request_duration_seconds",
            "The time to answer a request.",
            ["method", "route", "code"],
            new() { Buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30] });
        reports = factory.CreateCounter("bustwin_reports_total", "Modules' reports, by what became of them.", "kind", "outcome");
        answers = factory.CreateCounter("bustwin_answers_total", "Bookings of a whole day, by their first answer.", "status");

        int Held() => database.Read(session => session.SlotsUnderWay()).Count(slot => slot.State == SlotState.Held);
        meter.CreateObservableGauge("bustwin.slots.held", Held, "{slot}", Waiting);
        Watch("bustwin_slots_held", Waiting, () => Held());
        Watch(
            "bustwin_slots_released_despite_gate",
            "Plans of the current service day that were released although they had not passed their gate.",
            () => database.Read(session => session.SlotsOn(calendar.Today(clock.GetCurrentInstant())))
                .Count(slot => slot.IsReleasedDespiteGate));
        Watch(
            "bustwin_store_healthy",
            "1 while the database takes writes and has shown no damage.",
            () => database is { WriteFault: null, DamageFound: null } ? 1 : 0);
        DotNetStats.Register(registry);
    }

    /// <summary>Adds a figure that is read at each scrape. While damage keeps the store from giving it, it is NaN.</summary>
    private void Watch(string name, string help, Func<double> read)
    {
        var gauge = factory.CreateGauge(name, help);
        registry.AddBeforeCollectCallback(() =>
        {
            var value = double.NaN;
            Damage.CanRead(() => value = read());
            gauge.Set(value);
        });
    }

    /// <summary>Notes the current whole day, which is read just before a scrape.</summary>
    public void Show(DayTotals today)
    {
        var riders = factory.CreateGauge("bustwin_day_riders", "The riders of the current service day.", "state");
        (string, int)[] states =
        [
            ("promised", today.Promised), ("refused", today.Refused), ("withdrawn", today.Withdrawn), ("delivered", today.Delivered),
            ("deliveredLate", today.DeliveredLate), ("atRisk", today.AtRisk), ("withoutSeat", today.WithoutSeat),
        ];
        Array.ForEach(states, state => riders.WithLabels(state.Item1).Set(state.Item2));
        factory.CreateGauge("bustwin_day_modules", "The modules with a duty on the current service day.").Set(today.Modules);
    }

    public Task WriteAsync(Stream to) => registry.CollectAndExportAsTextAsync(to);

    /// <summary>Times each request that reached a route, under the route's pattern.</summary>
    public async Task TimeAsync(HttpContext context, RequestDelegate next)
    {
        var started = Stopwatch.GetTimestamp();
        await next(context);
        if (context.GetEndpoint() is RouteEndpoint { RoutePattern.RawText: { } route and not "/api/events" } endpoint)
        {
            requests.WithLabels(
                    endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods[0] ?? HttpMethods.Get,
                    route.Length > 1 ? route.TrimEnd('/') : route,
                    context.Response.StatusCode.ToString(CultureInfo.InvariantCulture))
                .Observe(Stopwatch.GetElapsedTime(started).TotalSeconds);
        }
    }

    public void Booked()
    {
        bookings.Scraped.Inc();
        bookings.Metered.Add(1);
    }

    public void Answered(BookingStatus status)
    {
        Booked();
        answers.WithLabels(Json.Name(status)).Inc();
    }

    public void Reported(string kind, string outcome) => reports.WithLabels(kind, outcome).Inc();

    public void SlotChanged(string state)
    {
        changes.Scraped.WithLabels(state).Inc();
        changes.Metered.Add(1, new KeyValuePair<string, object?>("state", state));
    }

    public void Planned(TimeSpan time)
    {
        planning.Scraped.Observe(time.TotalSeconds);
        planning.Metered.Record(time.TotalSeconds);
    }
}
