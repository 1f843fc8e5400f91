namespace ModularBus.Twin.Service;

/// <summary>What became of a report that was not refused.</summary>
internal enum ReportOutcome
{
    Taken,

    /// <summary>It is in the record, but a later stop was already reported, so no expected time moves.</summary>
    Late,

    /// <summary>It was already known, and changes nothing.</summary>
    Repeated,
}

/// <summary>The modules on the road, under one horizon. A change ends once it is on disk.</summary>
internal interface IFleet
{
    /// <summary>Those that are running or about to, and perhaps some that have ended, in order of time.</summary>
    Task<IReadOnlyList<LiveRun>> RunsAroundAsync(Instant now);

    /// <summary>A day's trips with their timetables and reported arrivals.</summary>
    IReadOnlyList<LiveRun> RecordOf(LocalDate date);

    /// <summary>The trips that a static feed of this day can list.</summary>
    (Scenario Scenario, DayPlan Plan) TimetableOn(LocalDate date);

    /// <exception cref="Refusal">The report does not fit the module's stops, or its earlier reports.</exception>
    Task<ReportOutcome> ArriveAsync(int module, Station station, Instant at, int? sequence);

    /// <summary>Takes a module out of service, or changes when it is expected back.</summary>
    /// <param name="until">Null for the rest of the service day.</param>
    Task<ReportOutcome> TakeOutAsync(int module, Instant from, Instant? until);

    Task<ReportOutcome> BringBackAsync(int module, Instant now);
}
