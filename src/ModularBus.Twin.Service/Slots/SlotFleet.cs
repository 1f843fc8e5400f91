namespace ModularBus.Twin.Service;

/// <summary>The buses of released slots, and what their modules report. A report never changes a released plan.</summary>
internal sealed class SlotFleet(Database database, ServiceSetup setup, SlotCalendar calendar, IClock clock, PlanShelf shelf) : IFleet
{
    // How long after its slot a late bus is still looked for, beyond the longest route.
    private static readonly Duration MostLate = Duration.FromHours(2);

    private Duration Lookback => Duration.FromMinutes(setup.Scenario.Fleet.MaxRouteMinutes) + MostLate;

    public Task<IReadOnlyList<LiveRun>> RunsAroundAsync(Instant now) =>
        Task.FromResult<IReadOnlyList<LiveRun>>(database.Read(session => RunsAround(session, now)));

    public IReadOnlyList<LiveRun> RecordOf(LocalDate date) => database.Read(session => Runs(session, session.SlotsOn(date)));

    public (Scenario Scenario, DayPlan Plan) TimetableOn(LocalDate date)
    {
        var plans = database.Read(session => shelf.Day(session, date)).Where(each => each.Slot.IsReleased)
            .Select(each => each.Plan.On(setup.Scenario.Network)).OfType<(Slot Slot, SlotPlan Plan)>().ToList();
        return (
            setup.Scenario with { Day = calendar.Day(date), Slots = plans.ConvertAll(each => each.Slot) },
            new DayPlan(plans.ConvertAll(each => each.Plan)));
    }

    /// <summary>The buses of one slot's plan, released or not, in the order of its runs.</summary>
    public List<LiveRun> RunsOf(Session session, SlotRow slot) =>
        Before(session, slot.Key).Follow(shelf.Of(session, slot).General, session.ArrivalsOf(slot.Key));

    /// <summary>Where the day's earlier plans leave the modules for a slot, and when, after the delays and faults reported.</summary>
    public FleetState ModulesFor(SlotKey key, Scenario scenario) => database.Read(session =>
    {
        var now = clock.GetCurrentInstant();
        var outages = session.OutagesOn(key.Date).Where(outage => outage.Lasts(now))
            .Select(outage => (outage.Module, outage.Until is { } until ? scenario.Day.ToSeconds(until) : DutyLimits.Never));
        return Before(session, key).LateModules.Concat(outages).Aggregate(
            DayFleet.Before(key.Seconds, shelf.Day(session, key.Date).Select(each => each.Plan), scenario.Network),
            (fleet, late) => DayFleet.Delayed(fleet, scenario, late.Item1, late.Item2));
    });

    /// <summary>The scenario of a slot's plan, with the troubles that reports show or bring.</summary>
    public Scenario AsReported(Session session, SlotRow slot) => ReportedTroubles.With(
        ReportedTroubles.With(shelf.Of(session, slot).Run.Scenario, session.OutagesOn(slot.Key.Date)), RunsOf(session, slot));

    public Task<ReportOutcome> ArriveAsync(int module, Station station, Instant at, int? sequence) => database.WriteAsync(session =>
    {
        var (run, stop, seconds, outcome) = ArrivalMatch.Of(RunsAround(session, at), module, station, at, sequence);
        if (outcome != ReportOutcome.Repeated)
        {
            session.SaveArrival(
                new SlotKey(run.Scenario.Day.Date, run.SlotSeconds),
                new Arrival(run.Bus, station.Id, seconds, seconds - run.Stops[stop].Planned.ArriveSeconds));
        }

        return outcome;
    });

    public Task<ReportOutcome> TakeOutAsync(int module, Instant from, Instant? until) =>
        ChangeAsync(from, known => OutageTable.After(known, new(module, from, until, BrokeDown: true), clock.GetCurrentInstant()));

    public Task<ReportOutcome> BringBackAsync(int module, Instant now) => ChangeAsync(
        now, known => known.Find(each => each.Module == module && each.Lasts(now)) is { } open ? open with { Until = now } : null);

    private Task<ReportOutcome> ChangeAsync(Instant at, Func<List<Outage>, Outage?> change) => database.WriteAsync(session =>
    {
        var date = calendar.Today(at);
        if (change(session.OutagesOn(date)) is not { } outage)
        {
            return ReportOutcome.Repeated;
        }

        session.SaveOutage(date, outage);
        return ReportOutcome.Taken;
    });

    /// <summary>The day as the released slots before this one leave it.</summary>
    private SlotProgress Before(Session session, SlotKey key)
    {
        var outages = session.OutagesOn(key.Date);
        var progress = new SlotProgress(outages);
        if (outages.Count > 0 || session.HasArrivals(key.Date))
        {
            foreach (var slot in calendar.Between(calendar.Departs(key) - Lookback, calendar.Departs(key))
                .Where(slot => slot.Date == key.Date && slot != key).Select(session.FindSlot).Where(slot => slot.IsReleased))
            {
                progress.Follow(shelf.Of(session, slot).General, session.ArrivalsOf(slot.Key));
            }
        }

        return progress;
    }

    private List<LiveRun> RunsAround(Session session, Instant now) => Runs(
        session, calendar.Between(now - Lookback, now + Duration.FromMinutes(setup.Settings.CutOffMinutes)).Select(session.FindSlot));

    private List<LiveRun> Runs(Session session, IEnumerable<SlotRow> slots) =>
    [
        .. from slot in slots
           where slot.IsReleased
           group slot by slot.Key.Date into day
           let progress = new SlotProgress(session.OutagesOn(day.Key))
           from slot in day
           from run in progress.Follow(shelf.Of(session, slot).General, session.ArrivalsOf(slot.Key))
           select run,
    ];
}
