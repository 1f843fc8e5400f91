using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

/// <summary>
/// One service day in memory: its dispatcher, what has been reported, and the changes that are not yet on disk. It belongs to one
/// thread at a time.
/// </summary>
internal sealed class RunningDay(
    Scenario scenario, IDispatcher dispatcher, List<CallReport> calls, List<Outage> outages, List<Closure> closures)
{
    // No duty lasts beyond this.
    private const int LastSeconds = 72 * 3600;
    private const int MostEarlySeconds = 1800;

    private readonly Dictionary<int, DutyProgress> duties = [];

    public Scenario Scenario => scenario;

    public LocalDate Date => scenario.Day.Date;

    /// <summary>For reading. What changes it goes through <see cref="Change"/>.</summary>
    public IDispatcher Dispatcher => dispatcher;

    public TrafficClock Traffic { get; } = new(scenario);

    public IReadOnlyList<Outage> Outages => outages;

    public IReadOnlyList<Closure> Closures => closures;

    public Instant Now => scenario.Day.ToInstant(dispatcher.NowSeconds);

    /// <summary>Whether the database has the day's scenario.</summary>
    public bool IsStored { get; set; }

    /// <summary>Whether the dispatcher knows anything that the database does not.</summary>
    public bool IsDirty { get; set; }

    /// <summary>The rows that are to be written with the dispatcher's next save.</summary>
    public List<Action<Session>> Unsaved { get; } = [];

    /// <summary>The steps of improvement since a booking or a trouble last changed the plan.</summary>
    public int StepsTaken { get; set; }

    /// <summary>Null where the day has not begun, or has been forgotten.</summary>
    public static RunningDay? Load(Session session, LocalDate date) =>
        session.DispatcherOn(date) is { } saved && session.ScenarioOn(date) is { } scenario
            ? new(scenario, DayTwin.Restore(scenario, saved), session.CallsOn(date), session.OutagesOn(date), session.ClosuresOn(date))
            {
                IsStored = true,
            }
            : null;

    /// <summary>Gives what makes copies of the day as it now stands, on any thread.</summary>
    public Func<RunningDay> Copier()
    {
        var (saved, known, taken, closed) = (dispatcher.Save(), calls.ToArray(), outages.ToArray(), closures.ToArray());
        return () => new(scenario, DayTwin.Restore(scenario, saved), [.. known], [.. taken], [.. closed]);
    }

    public DutyProgress DutyOf(int module) => duties.TryGetValue(module, out var duty)
        ? duty
        : duties[module] = new DutyProgress(this, module, calls.Where(call => call.Module == module).ToDictionary(call => call.Order));

    /// <summary>Changes the dispatcher, and notes the rows that go with the change.</summary>
    public void Change(Action<IDispatcher> change, Action<Session>? write = null)
    {
        Touch();
        StepsTaken = 0;
        change(dispatcher);
        if (write is not null)
        {
            Unsaved.Add(write);
        }
    }

    public void Improve()
    {
        StepsTaken++;
        if (dispatcher.Improve())
        {
            Touch();
        }
    }

    /// <summary>Lets the day go as expected up to an instant, and opens each closed link on time.</summary>
    public void Follow(Instant now)
    {
        foreach (var opening in closures.Select(closure => closure.Until).Where(until => until > Now && until <= now).Order().ToList())
        {
            Advance(opening!.Value);
            Change(_ => dispatcher.Close(ClosedLinks()));
        }

        Advance(now);
    }

    /// <summary>The time on this day, in whole seconds that are no earlier than the dispatcher's.</summary>
    public int SecondsAt(Instant instant) =>
        Math.Max(dispatcher.NowSeconds, (int)Math.Clamp(Math.Floor((instant - scenario.Day.Start).TotalSeconds), 0, LastSeconds));

    /// <exception cref="Refusal">The report does not fit the module's calls, or its earlier reports.</exception>
    public ReportOutcome Arrive(int module, Station station, Instant at, int? sequence)
    {
        var duty = DutyOf(ModuleDesk.Known(module, scenario));
        var match = ArrivalMatch.Of(duty.Run is { } run ? [run] : [], module, station, at, sequence);
        if (match.Outcome == ReportOutcome.Repeated)
        {
            return match.Outcome;
        }

        var (order, stop) = (duty.OrderTo(match.Stop), match.Run.Stops[match.Stop]);
        var late = match.Seconds - stop.ExpectedArriveSeconds;
        if (order >= duty.Sent && !(order == duty.Sent && -late <= MostEarlySeconds && SetsOffEarly(module, order, stop.Station)))
        {
            throw Refusal.Conflict(
                "out-of-order",
                $"Module {module} is due at {station.Name} at {scenario.Day.Format(stop.ExpectedArriveSeconds)}, and has not been "
                + $"sent there yet. /api/modules/{module} lists its stops.");
        }

        // The clock may have sent the module further than it has come. A delay is then passed on to its last order.
        var isLast = order >= duty.Sent - 1 && order >= 0;
        var report = new CallReport(
            module,
            order,
            new Stop(stop.Station, stop.ExpectedArriveSeconds, stop.ExpectedDepartSeconds),
            match.Seconds,
            duty.TripAt(match.Stop),
            match.Stop + 1,
            match.Outcome == ReportOutcome.Taken && (isLast || late > 0) ? late : 0);
        calls.Add(report);
        Change(_ => Tell(module, report, isLast), session => session.SaveCall(Date, report));
        return match.Outcome;
    }

    /// <summary>Takes a module out, or moves the end of its outage. One that is already over goes only into the record.</summary>
    public ReportOutcome TakeOut(Outage reported)
    {
        ModuleDesk.Known(reported.Module, scenario);
        if (OutageTable.After(outages, reported, Now) is not { } outage)
        {
            return ReportOutcome.Repeated;
        }

        var wasOut = outages.RemoveAll(each => (each.Module, each.From) == (outage.Module, outage.From)) > 0;
        outages.Add(outage);
        Change(
            _ =>
            {
                if (wasOut || outage.Lasts(Now))
                {
                    dispatcher.TakeOut(outage.Module, outage.Until is { } end ? SecondsAt(end) : DutyLimits.Never, outage.BrokeDown);
                }
            },
            session => session.SaveOutage(Date, outage));
        return ReportOutcome.Taken;
    }

    public ReportOutcome BringBack(int module) => outages.Find(each => each.Module == module && each.Lasts(Now)) is { } open
        ? TakeOut(open with { Until = Now })
        : ReportOutcome.Repeated;

    /// <summary>Adds a closure, or replaces the one with its number.</summary>
    public void Close(Closure closure)
    {
        closures.RemoveAll(each => each.Number == closure.Number);
        closures.Add(closure);
        Change(_ => dispatcher.Close(ClosedLinks()), session => session.SaveClosure(Date, closure));
    }

    private void Touch()
    {
        IsDirty = true;
        duties.Clear();
    }

    private void Advance(Instant until)
    {
        var seconds = SecondsAt(until);
        if (seconds > dispatcher.NowSeconds)
        {
            IsDirty |= dispatcher.NextDue(_ => true)?.Seconds < seconds;
            duties.Clear();
            dispatcher.Follow(seconds);
        }
    }

    /// <summary>Sends a module its next order before it is due, and tells whether that is still the one to this station.</summary>
    private bool SetsOffEarly(int module, int order, int station)
    {
        Change(_ => dispatcher.Send(module));
        return DutyOf(module) is var duty && duty.Sent == order + 1 && duty.Orders[order].Station == station;
    }

    private void Tell(int module, CallReport report, bool isLast)
    {
        if (isLast)
        {
            dispatcher.Arrive(module, report.ArriveSeconds);
        }
        else if (dispatcher.LastOrder(module) is { } last && DutyOf(module) is var duty
            && duty.Orders[duty.Sent - 1].ArriveSeconds is var expected && expected > last.ArriveSeconds)
        {
            dispatcher.Arrive(module, expected);
        }

        duties.Clear();
    }

    private int[] ClosedLinks()
    {
        var stations = scenario.Network.Stations;
        var closed = closures.Where(closure => closure.Lasts(Now))
            .SelectMany(each => each.Oneway ? [(each.From, each.To)] : new[] { (each.From, each.To), (each.To, each.From) })
            .ToHashSet();
        return
        [
            .. from link in scenario.Network.Links.Index()
               where closed.Contains((stations[link.Item.From].Id, stations[link.Item.To].Id))
               select link.Index,
        ];
    }
}
