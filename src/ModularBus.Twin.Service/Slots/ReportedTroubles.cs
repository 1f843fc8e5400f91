namespace ModularBus.Twin.Service;

/// <summary>Puts what modules have reported into a slot's scenario, as disruptions that the simulator knows.</summary>
internal static class ReportedTroubles
{
    // Traffic before a link moves the time at which a simulated bus enters it.
    private const int EntrySeconds = 300;
    private const double MostFactor = 100;

    /// <summary>The scenario with these outages. It is the same one where there are none.</summary>
    public static Scenario With(Scenario scenario, IEnumerable<Outage> outages) => Add(
        scenario,
        [
            .. from outage in outages
               where outage.Module <= scenario.Fleet.Modules && outage.Lasts(scenario.Day.ToInstant(scenario.Slots[0].Seconds))
               let start = Math.Max(0, scenario.Day.ToSeconds(outage.From))
               let end = outage.Until is { } until ? scenario.Day.ToSeconds(until) : (int?)null
               where !(end <= start)
               select Out(scenario.Day, [outage.Module], start, end),
        ],
        []);

    /// <summary>
    /// The scenario in which buses start as late as expected, and lose on each link the time that they were seen to. A bus that a
    /// fault has stopped for good does not run at all.
    /// </summary>
    public static Scenario With(Scenario scenario, IReadOnlyList<LiveRun> runs)
    {
        var day = scenario.Day;
        var lateStarts = runs.Where(run => run.Stops[0].ExpectedArriveSeconds > run.Stops[0].Planned.DepartSeconds).ToList();
        var troubled = Add(
            scenario,
            [
                .. lateStarts.Select(run => Out(day, run.Modules, 0, run.Stops[0].ExpectedArriveSeconds)),
                .. runs.Where(run => run.Stops[^1].IsLost).Select(run => Out(day, run.Modules, 0, null)),
            ],
            [
                .. from run in runs
                   from way in run.Stops.Zip(run.Stops.Skip(1))
                   let planned = way.Second.Planned.ArriveSeconds - way.First.Planned.DepartSeconds
                   let taken = way.Second.ExpectedArriveSeconds - way.First.ExpectedDepartSeconds
                   where taken > planned && !way.Second.IsLost
                   select new LinkIncident
                   {
                       From = run.StationOf(way.First).Id,
                       To = run.StationOf(way.Second).Id,
                       Oneway = true,
                       Factor = Math.Min(MostFactor, (double)taken / planned),
                       Start = day.Format(way.First.Planned.DepartSeconds),
                       End = day.Format(way.First.ExpectedDepartSeconds + EntrySeconds),
                   },
            ]);

        // A bus that was seen to start has waited for its modules, however long that took.
        var longest = lateStarts.Max(run => (double?)Math.Ceiling(run.Stops[0].LateSeconds / 60.0));
        return longest > scenario.Operations.MaxModuleWaitMinutes
            ? troubled with { Operations = troubled.Operations with { MaxModuleWaitMinutes = longest.Value } }
            : troubled;
    }

    private static ModuleOutage Out(ServiceDay day, IReadOnlyList<int> modules, int start, int? end) =>
        new() { Modules = modules, Start = day.Format(start), End = end is null ? null : day.Format(end.Value) };

    private static Scenario Add(Scenario scenario, List<ModuleOutage> outages, List<LinkIncident> incidents) =>
        outages.Count + incidents.Count == 0 ? scenario : scenario with
        {
            Operations = scenario.Operations with
            {
                ModulesOut = [.. scenario.Operations.ModulesOut, .. outages],
                Incidents = [.. scenario.Operations.Incidents, .. incidents],
            },
        };
}
