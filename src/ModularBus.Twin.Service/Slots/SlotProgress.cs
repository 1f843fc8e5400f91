using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Service;

/// <summary>
/// Carries reported delays and faults forward through the slots of one day, which are given in order. A bus keeps its timetabled
/// running times, makes up delay where it was to stand, waits for a late feeder or module as long as the scenario allows, and
/// hands its delay on to its modules' next buses.
/// </summary>
internal sealed class SlotProgress(IReadOnlyList<Outage> outages)
{
    private readonly Dictionary<int, (string Station, int Seconds)> lateModules = [];

    /// <summary>For each module that ends its latest bus late, when it does.</summary>
    public IEnumerable<(int Module, int Seconds)> LateModules => lateModules.Select(each => (each.Key, each.Value.Seconds));

    /// <returns>One for each of the plan's buses, in the order of its runs.</returns>
    public List<LiveRun> Follow(GeneralPlan plan, IReadOnlyList<Arrival> arrivals)
    {
        var reported = arrivals.ToDictionary(arrival => (arrival.Bus, arrival.Station), arrival => arrival.ArriveSeconds);
        var held = new Dictionary<Visit, int>();
        List<LiveRun> runs;

        // Each pass can hold one more bus of a chain of changes.
        do
        {
            runs = [.. plan.Runs.TakeWhile(run => run.Bus is not null).Select((_, index) => Time(plan, index, reported, held))];
        }
        while (HoldForFeeders(plan, runs, held));

        foreach (var (run, module) in runs.SelectMany(run => run.Modules, (run, module) => (run, module)))
        {
            lateModules.Remove(module);
            if (run.Stops[^1] is { LateSeconds: > 0, IsLost: false } end)
            {
                lateModules[module] = (run.StationOf(end).Id, end.ExpectedArriveSeconds);
            }
        }

        return runs;
    }

    private static bool HoldForFeeders(GeneralPlan plan, List<LiveRun> runs, Dictionary<Visit, int> held)
    {
        var (scenario, changed) = (plan.Scenario, false);
        foreach (var (feeder, onward) in plan.Journeys.SelectMany(journey => journey.Connections))
        {
            var coming = runs[feeder.Alight.Run].Stops[feeder.Alight.Stop];
            var ready = coming.ExpectedArriveSeconds + RunningTimes.WholeSeconds(scenario.Transfers.MinTransferMinutes);
            if (coming is { LateSeconds: > 0, IsLost: false } && ready > held.GetValueOrDefault(onward.Board)
                && ready - onward.BoardSeconds <= scenario.Operations.MaxConnectionWaitMinutes * 60)
            {
                (held[onward.Board], changed) = (ready, true);
            }
        }

        return changed;
    }

    private LiveRun Time(GeneralPlan plan, int index, Dictionary<(int, string), int> reported, Dictionary<Visit, int> held)
    {
        var (scenario, run) = (plan.Scenario, plan.Runs[index]);
        var rides = plan.Journeys.SelectMany(journey => journey.Rides, (journey, ride) => (journey.Riders, Ride: ride))
            .Where(each => each.Ride.Board.Run == index).ToList();
        var changes = plan.Journeys.SelectMany(journey => journey.Connections).Select(change => change.Feeder)
            .Where(ride => ride.Alight.Run == index).ToList();
        var (start, modules) = Start(scenario, run);
        var stops = new List<LiveStop>();
        foreach (var (place, stop) in run.Stops.Index())
        {
            var isReported = reported.TryGetValue((run.Bus!.Value, scenario.Network.Stations[stop.Station].Id), out var seen);
            var due = isReported ? seen
                : place == 0 ? start
                : stops[^1].IsLost ? null
                : Drive(scenario.Day, modules, stops[^1], stop.ArriveSeconds - run.Stops[place - 1].DepartSeconds);
            var arrive = due ?? stop.ArriveSeconds;
            var dwell = Math.Min(scenario.Operations.DwellSecondsPerStop, stop.DepartSeconds - stop.ArriveSeconds);
            var depart = Math.Max(Math.Max(stop.DepartSeconds, arrive + dwell), held.GetValueOrDefault(new(index, place)));
            stops.Add(new LiveStop(stop, arrive, depart)
            {
                Sequence = place + 1,
                IsReported = isReported,
                IsLost = due is null,
                SeatsHeld = plan.LoadsOf(index).ElementAtOrDefault(place),
                Boarding = rides.Where(each => each.Ride.Board.Stop == place).Sum(each => each.Riders),
                Alighting = rides.Where(each => each.Ride.Alight.Stop == place).Sum(each => each.Riders),
                Incentive = changes.Where(ride => ride.Alight.Stop == place).Select(ride => (double?)ride.Incentive).FirstOrDefault(),
            });
        }

        // A bus that has reached a stop has left all before it.
        for (var place = stops.FindLastIndex(stop => stop.IsReported) - 1; place >= 0; place--)
        {
            var (stop, next) = (stops[place], stops[place + 1].ExpectedArriveSeconds);
            stops[place] = stop with
            {
                ExpectedArriveSeconds = stop.IsReported ? stop.ExpectedArriveSeconds : Math.Min(stop.ExpectedArriveSeconds, next),
                ExpectedDepartSeconds = Math.Min(stop.ExpectedDepartSeconds, next),
                IsLost = false,
            };
        }

        return new LiveRun(scenario, scenario.Day.BusName(run), run.SlotSeconds, run.Bus!.Value, run.Modules, stops);
    }

    /// <summary>When a bus stands at its first stop, and with which of its modules. With none, it has no time.</summary>
    private (int? Seconds, List<int> Modules) Start(Scenario scenario, Run run)
    {
        var first = run.Stops[0];
        int Ready(int module)
        {
            var ready = scenario.Fleet.CarryOver && lateModules.TryGetValue(module, out var end)
                && scenario.Network.FindStation(end.Station) is { } from
                ? FleetState.ReadySeconds(
                    scenario, scenario.RunningTimesAt(run.SlotSeconds), new Stop(from, end.Seconds, end.Seconds), first.Station)
                : null;
            return Spans(scenario.Day, [module]).Aggregate(
                Math.Max(first.ArriveSeconds, ready ?? 0), (at, span) => span.From <= at && at < span.Until ? span.Until : at);
        }

        var coming = run.Modules.Select(module => (Module: module, Ready: Ready(module)))
            .Where(each => each.Ready - first.DepartSeconds <= scenario.Operations.MaxModuleWaitMinutes * 60).ToList();
        return (coming.Max(each => (int?)each.Ready), coming.ConvertAll(each => each.Module));
    }

    /// <summary>A fault of any of its modules stops a bus where it is.</summary>
    private int? Drive(ServiceDay day, List<int> modules, LiveStop from, int seconds)
    {
        var arrive = from.ExpectedDepartSeconds + seconds;
        foreach (var (start, end) in Spans(day, modules).Where(span => from.ExpectedArriveSeconds <= span.From && span.From < arrive))
        {
            if (end == DutyLimits.Never)
            {
                return null;
            }

            arrive += Math.Max(0, end - Math.Max(start, from.ExpectedDepartSeconds));
        }

        return arrive;
    }

    private IEnumerable<(int From, int Until)> Spans(ServiceDay day, List<int> modules) => outages
        .Where(outage => modules.Contains(outage.Module))
        .Select(outage => (day.ToSeconds(outage.From), outage.Until is { } until ? day.ToSeconds(until) : DutyLimits.Never));
}
