using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

/// <summary>Begins whole days from the scenario, and simulates what is left of them. It stores nothing.</summary>
internal sealed class DayTwins(ServiceSetup setup, SlotCalendar calendar, Twin twin)
{
    // Each simulated day plans again as it goes, so few are made, and fewer where there are many bookings.
    private const int MostDays = 100;
    private const int LeastDays = 8;
    private const int MostBookingsSimulated = 20_000;

    /// <summary>A day with no booking. Its riders are as now believed, and stay so all day.</summary>
    public RunningDay Begin(LocalDate date)
    {
        var (whole, stations) = (setup.Scenario, setup.Scenario.Network.Stations);
        var scenario = twin.ScenarioOf(new SlotKey(date, 0), []) with
        {
            Slots = [.. calendar.SlotsOn(date).DefaultIfEmpty().Select(slot => new Slot(slot.Seconds, []))],
            Bookings = [],

            // By default the depot follows from the scenario's bookings.
            Fleet = whole.Fleet with { Depots = [.. new DutyLimits(whole).Depots.Select(depot => stations[depot].Id)] },
        };
        return new RunningDay(scenario, DayTwin.Dispatcher(scenario, twin.SeedOn(date)), [], [], []);
    }

    /// <summary>The whole day's totals, with the rest of it simulated for the bookings made so far.</summary>
    public DayForecast Forecast(RunningDay day, CancellationToken cancellation)
    {
        var (scenario, calendarDay) = (day.Scenario, day.Scenario.Day);
        var closed = day.Closures.Where(closure => closure.Lasts(day.Now)).Select(closure => new LinkIncident
        {
            From = closure.From,
            To = closure.To,
            Oneway = closure.Oneway,
            Closed = true,
            End = closure.Until is { } until ? calendarDay.Format(day.SecondsAt(until)) : null,
        });
        var days = Math.Min(
            setup.Replications,
            Math.Clamp(MostBookingsSimulated / Math.Max(1, day.Dispatcher.Reservations.Count), LeastDays, MostDays));
        var result = DayTwin.Forecast(
            scenario with { Operations = scenario.Operations with { Incidents = [.. closed] } },
            day.Dispatcher.Save(),
            new SimulationOptions
            {
                Seed = twin.SeedOn(day.Date),
                Threads = setup.Planning.Threads,
                Replications = days,
                KeepReplications = true,
            },
            cancellation);
        return new DayForecast(
            days,
            Twin.RangeOf(result, Measure.Served),
            Twin.RangeOf(result, Measure.PromiseKept),
            Twin.RangeOf(result, Measure.Stranded),
            Twin.RangeOf(result, Measure.Cost));
    }
}
