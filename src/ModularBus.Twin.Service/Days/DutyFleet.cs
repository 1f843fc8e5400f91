namespace ModularBus.Twin.Service;

/// <summary>The duties of whole days, and what their modules report. The dispatcher mends the plan after each report.</summary>
internal sealed class DutyFleet(DayLoop loop, Database database, ServiceSetup setup, SlotCalendar calendar) : IFleet
{
    public Task<IReadOnlyList<LiveRun>> RunsAroundAsync(Instant now) => loop.RunAsync<IReadOnlyList<LiveRun>>(turn =>
        [.. Running(turn).SelectMany(day => day.Dispatcher.Modules.Order().Select(module => day.DutyOf(module).Run)).OfType<LiveRun>()]);

    /// <summary>
    /// A duty has no timetable, so a trip, from an empty module to an empty one, is given the times expected when it began: the
    /// delays that its own reports have since passed on are taken out again.
    /// </summary>
    public IReadOnlyList<LiveRun> RecordOf(LocalDate date) => database.Read<IReadOnlyList<LiveRun>>(session =>
        session.CallsOn(date) is { Count: > 0 } calls && session.ScenarioOn(date) is { } scenario
            ?
            [
                .. from call in calls
                   group call by (call.Module, call.Trip) into trip
                   let module = trip.Key.Module
                   select new LiveRun(scenario, $"module {module}/{trip.Key.Trip}", 0, module, [module], [.. AsBegun(trip)]),
            ]
            : []);

    public (Scenario Scenario, DayPlan Plan) TimetableOn(LocalDate date) =>
        (setup.Scenario with { Day = calendar.Day(date), Bookings = [] }, new DayPlan([]) { Horizon = Horizon.Day });

    public Task<ReportOutcome> ArriveAsync(int module, Station station, Instant at, int? sequence) =>
        loop.RunAsync(turn => DayOf(turn, module, at).Arrive(module, station, at, sequence));

    public Task<ReportOutcome> TakeOutAsync(int module, Instant from, Instant? until) =>
        loop.RunAsync(turn => DayOf(turn, module, from).TakeOut(new Outage(module, from, until, BrokeDown: true)));

    public Task<ReportOutcome> BringBackAsync(int module, Instant now) => loop.RunAsync(turn => DayOf(turn, module, now).BringBack(module));

    private static IEnumerable<LiveStop> AsBegun(IEnumerable<CallReport> trip)
    {
        var carried = 0;
        foreach (var (_, _, (station, due, leave), arrive, _, sequence, passedOn) in trip)
        {
            yield return new LiveStop(new Stop(station, due - carried, leave - carried), arrive, arrive)
            {
                IsReported = true,
                Sequence = sequence,
            };
            carried += passedOn;
        }
    }

    /// <summary>Yesterday, whose duties may run past midnight, and today.</summary>
    private IEnumerable<RunningDay> Running(Turn turn)
    {
        var date = turn.Now.InZone(calendar.Zone).Date;
        return [turn.Day(date.PlusDays(-1)), turn.Day(date)];
    }

    /// <summary>The day whose duty the module is on: today's, unless yesterday's has yet to end.</summary>
    private RunningDay DayOf(Turn turn, int module, Instant at) =>
        Running(turn).FirstOrDefault(day => day.Dispatcher.Modules.Contains(module) && day.DutyOf(module).Run?.HasEnded(at) == false)
        ?? turn.Day(calendar.Today(at));
}
