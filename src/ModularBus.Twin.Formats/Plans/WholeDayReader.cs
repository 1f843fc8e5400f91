using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads the decisions of a whole-day plan file. Figures that follow from them are allowed, and ignored.</summary>
internal sealed class WholeDayReader
{
    private readonly Scenario scenario;
    private readonly TrafficClock traffic;
    private readonly RunList runs;
    private readonly Dictionary<string, int> bookings;

    private WholeDayReader(PlanValue root, Scenario scenario)
    {
        (this.scenario, traffic) = (scenario, new TrafficClock(scenario));
        runs = new RunList(root.Get("runs"), scenario, traffic);
        bookings = scenario.Bookings.Index().ToDictionary(booking => booking.Item.Id, booking => booking.Index);
    }

    /// <param name="seed">Fixes the draws of a plan that has transfers and states no belief.</param>
    public static LoadedPlan Read(PlanValue root, Scenario scenario, long seed)
    {
        root.WithKeys(
            "format", "scenario", "date", "zone", "complete", "day", "slack", "horizon", "status", "bound", "cutShort", "cost",
            "costParts", "riders", "served", "transfers", "modules", "km", "belief", "refused", "runs", "journeys", "opening");
        var reader = new WholeDayReader(root, scenario);
        var (plan, violations) = reader.Decisions(root, root, seed);
        if (root.Find("opening") is { } listed)
        {
            var (opening, broken) = new WholeDayReader(listed.WithKeys("runs", "journeys"), scenario).Decisions(listed, root, seed);
            plan = plan with { Opening = opening };
            violations.AddRange(broken.Select(violation => violation with { Message = $"In the opening: {violation.Message}" }));
        }

        return new LoadedPlan(plan, violations, [.. reader.Unmentioned(root, plan.Journeys)]);
    }

    private (DayPlan Plan, List<Violation> Violations) Decisions(PlanValue listed, PlanValue root, long seed)
    {
        var journeys = listed.Get("journeys").Items().Select(ReadJourney).ToList();
        var believes = root.Find("belief") is not null || journeys.Exists(journey => journey.Rides.Count > 1);
        var plan = new DayPlan([])
        {
            Horizon = Horizon.Day,
            Runs = runs.Numbered(journeys),
            Journeys = journeys,
            Belief = believes ? root.Find("belief").Belief(scenario, seed) : null,
            CutShort = root.Find("cutShort")?.Flag() ?? false,
        };
        return (plan, [.. PlanCheck.Violations(scenario, plan).Select(runs.WithIds)]);
    }

    // They may have been booked since planning, or lost in an edit.
    private IEnumerable<string> Unmentioned(PlanValue root, IReadOnlyList<Journey> journeys)
    {
        var mentioned = journeys.Select(journey => scenario.Bookings[journey.Booking].Id)
            .Concat(root.Find("refused")?.Items().Select(refused => refused.Find("booking")?.Text() ?? "") ?? []);
        if (scenario.Bookings.Select(booking => booking.Id).Except(mentioned).ToList() is { Count: > 0 } others)
        {
            yield return $"The plan has no journey for {Spelling.Count(others.Count, "booking")} beyond those that "
                + $"it lists as refused, so it refuses {Spelling.Some(others.Select(Spelling.Quote))} too.";
        }
    }

    private Journey ReadJourney(PlanValue journey)
    {
        var id = journey.WithKeys("booking", "riders", "wheelchairs", "rides").Get("booking");
        if (!bookings.TryGetValue(id.Text(), out var index))
        {
            throw id.Fault(
                $"The scenario has no booking with the id {Spelling.Quote(id.Text())}.",
                "Remove this journey, or give the scenario that the plan was made for.");
        }

        var (booking, listed, rides) = (scenario.Bookings[index], journey.Get("rides").Items(), new List<Core.Ride>());
        var promise = Promise.Of(scenario, traffic, booking);
        var change = Math.Max(RunningTimes.WholeSeconds(scenario.Transfers.MinTransferMinutes), booking.AlightingSeconds);
        foreach (var ride in listed)
        {
            var isLast = rides.Count == listed.Count - 1;
            rides.Add(ReadRide(
                ride.WithKeys("run", "lastRun", "module", "from", "to", "board", "alight", "incentive"),
                rides is [.., var feeder]
                    ? (runs[feeder.Alight.Run].Stops[feeder.Alight.Stop].Station, feeder.AlightSeconds + change)
                    : (booking.Origin, promise.BoardFrom),
                isLast ? (booking.Destination, promise.ArriveFrom) : (ride.Get("to").Station(scenario), 0)));
        }

        var riders = journey.Find("riders")?.Count() ?? booking.Riders;
        return new Journey(index, riders, rides)
        {
            Wheelchairs = journey.Find("wheelchairs")?.Count() ?? (riders == booking.Riders ? booking.Wheelchairs : 0),
        };
    }

    /// <param name="start">Where the party boards and from when it can, for a ride that does not say.</param>
    /// <param name="end">Where it alights and from when it may, likewise.</param>
    private Core.Ride ReadRide(PlanValue ride, (int Station, int Seconds) start, (int Station, int Seconds) end)
    {
        var first = runs.IndexOf(ride.Get("run"));
        var last = ride.Find("lastRun") is { } id ? runs.IndexOf(id) : first;
        var (board, boards) = Call(ride, "from", "board", first, ..^1, start);
        var (alight, alights) = Call(ride, "to", "alight", last, (first == last ? board.Stop + 1 : 1).., end);
        return new Core.Ride(
            ride.Find("module")?.Count() ?? runs[first].Modules.Intersect(runs[last].Modules).FirstOrDefault(),
            board,
            alight,
            boards,
            alights,
            ride.Find("incentive")?.Number(0, 1e6) ?? 0);
    }

    /// <summary>
    /// Of a run's calls at a station, the nearest to the time given, or else the first that is late enough. One that the ride
    /// cannot use is taken only where there is no other, and then the check says why.
    /// </summary>
    private (Visit Visit, int Seconds) Call(
        PlanValue ride, string stationKey, string timeKey, int run, Range usable, (int Station, int Seconds) usual)
    {
        var (stops, given) = (runs[run].Stops, ride.Find(timeKey)?.Time(scenario));
        var station = ride.Find(stationKey)?.Station(scenario) ?? usual.Station;
        var (from, count) = usable.GetOffsetAndLength(stops.Count);
        int Distance(Stop stop) =>
            Math.Max(0, Math.Max((given ?? usual.Seconds) - stop.DepartSeconds, stop.ArriveSeconds - given ?? 0));
        var calls = Enumerable.Range(0, stops.Count).Where(stop => stops[stop].Station == station).ToList();
        if (calls.Count == 0)
        {
            throw (ride.Find(stationKey) ?? ride).Fault(
                $"Run {runs.IdOf(run)} does not stop at {Spelling.Quote(scenario.StationId(station))}.",
                "Add the stop, name another run, or remove this journey to refuse the booking.");
        }

        var call = calls.MinBy(stop => (stop < from || stop >= from + count, Distance(stops[stop])));
        return (new Visit(run, call), given ?? Math.Max(stops[call].ArriveSeconds, usual.Seconds));
    }
}
