namespace ModularBus.Twin.Core;

/// <summary>
/// A checked plan of either horizon as bookings, runs, journeys and duties, with what follows from them. Whatever replays, prices
/// or shows a plan reads this form, and need not know how the plan was made. Safe to share between threads.
/// </summary>
internal sealed class GeneralPlan
{
    private readonly DayPlan plan;
    private readonly Dictionary<int, int> slotAt;
    private readonly Lazy<Way[][]> ways;
    private readonly Lazy<IReadOnlyList<Duty>> duties;
    private readonly Lazy<Dictionary<(int Module, int Run), (Duty Duty, int Index)>> places;
    private readonly Lazy<int[][]> loads;
    private readonly Lazy<Promise[]> promises;
    private readonly Lazy<IReadOnlyList<PlannedTransfer>[]> transfers;
    private readonly Lazy<DutyLimits> limits;
    private readonly Lazy<TrafficClock> traffic;
    private readonly Dictionary<(int Slot, Offer Offer, int ExtraMinutes), double> willingness = [];

    public GeneralPlan(Scenario scenario, DayPlan plan)
    {
        (Scenario, this.plan) = (scenario, plan);
        if (plan.Horizon == Horizon.Day)
        {
            (Slots, Bookings, Runs, Journeys) = (scenario.Slots, scenario.Bookings, plan.Runs, plan.Journeys);
        }
        else
        {
            var slots = new SlotExpansion(scenario, plan);
            Slots = [.. plan.Slots.Select(slot => scenario.FindSlot(slot.SlotSeconds)!)];
            (Bookings, Runs, Journeys) = (slots.Bookings, slots.Runs, slots.Journeys);
        }

        slotAt = Slots.Index().ToDictionary(slot => slot.Item.Seconds, slot => slot.Index);
        ways = new(() => [.. Runs.Select(run => run.Stops.Zip(run.Stops.Skip(1), (from, to) => WayOf(run, from, to)).ToArray())]);
        duties = new(() => Duty.In(this));
        places = new(() => Duties
            .SelectMany(duty => duty.Runs.Select((run, index) => KeyValuePair.Create((duty.Module, run), (duty, index))))
            .ToDictionary());
        loads = new(CountLoads);
        promises = new(() => [.. Bookings.Select(booking => Promise.Of(scenario, Traffic, booking))]);
        transfers = new(() => Horizon == Horizon.Day
            ? PlannedTransfer.BySlot(this)
            : [.. plan.Slots.Select(slot => PlannedTransfer.In(slot, scenario.Network))]);
        limits = new(() => new DutyLimits(scenario));
        traffic = new(() => new TrafficClock(scenario));
    }

    public Scenario Scenario { get; }

    public Horizon Horizon => plan.Horizon;

    /// <summary>The slots that the plan covers. In a whole-day plan they only divide the day's figures.</summary>
    public IReadOnlyList<Slot> Slots { get; }

    /// <summary>The bookings of those slots, which <see cref="Journey.Booking"/> counts.</summary>
    public IReadOnlyList<Booking> Bookings { get; }

    public IReadOnlyList<Run> Runs { get; }

    public IReadOnlyList<Journey> Journeys { get; }

    /// <summary>In order of module.</summary>
    public IReadOnlyList<Duty> Duties => duties.Value;

    /// <summary>What each booking of a whole-day plan is promised. A slot plan promises nothing beyond its timetable.</summary>
    public IReadOnlyList<Promise> Promises => promises.Value;

    public DutyLimits Limits => limits.Value;

    /// <summary>The running times of a whole-day plan. A slot's are those of <see cref="Scenario.RunningTimesAt"/>.</summary>
    public TrafficClock Traffic => traffic.Value;

    public Stop this[Visit visit] => Runs[visit.Run].Stops[visit.Stop];

    /// <summary>The position in <see cref="Slots"/> of the slot at this time.</summary>
    public int SlotIndex(int slotSeconds) => slotAt[slotSeconds];

    /// <summary>The way from each stop of a run to the next.</summary>
    public IReadOnlyList<Way> WaysOf(int run) => ways.Value[run];

    /// <summary>The riders for whom seats are held on each of those ways.</summary>
    public IReadOnlyList<int> LoadsOf(int run) => loads.Value[run];

    /// <summary>The run that a module makes after this one; null at the end of its duty.</summary>
    public int? NextRun(int module, int run) =>
        places.Value[(module, run)] is var (duty, index) && index < duty.Runs.Count - 1 ? duty.Runs[index + 1] : null;

    /// <summary>When a module has done with one of its runs. Riders may still be alighting from its partners.</summary>
    public int FreeSeconds(int module, int run)
    {
        var (duty, index) = places.Value[(module, run)];
        return duty.FreeSeconds[index];
    }

    /// <summary>
    /// The part of a stop for which one module is there. A bus's first stop may open before all its modules have come, and some
    /// may leave its last stop while riders still alight from the others.
    /// </summary>
    public Stop StayOf(int module, Visit visit)
    {
        var (stop, (duty, index)) = (this[visit], places.Value[(module, visit.Run)]);
        return visit.Stop == 0 && index > 0
            ? stop with { ArriveSeconds = Math.Max(stop.ArriveSeconds, Runs[duty.Runs[index - 1]].Stops[^1].ArriveSeconds) }
            : visit.Stop == Runs[visit.Run].Stops.Count - 1 && NextRun(module, visit.Run) is { } later
            ? stop with { DepartSeconds = Math.Min(stop.DepartSeconds, Runs[later].Stops[0].DepartSeconds) }
            : stop;
    }

    /// <summary>The visits from which the ways of a ride start, in order.</summary>
    public IEnumerable<Visit> Along(Ride ride)
    {
        for (var (run, stop) = ride.Board; run != ride.Alight.Run || stop < ride.Alight.Stop;)
        {
            if (stop == Runs[run].Stops.Count - 1)
            {
                (run, stop) = (NextRun(ride.Module!.Value, run)!.Value, 0);
            }
            else
            {
                yield return new Visit(run, stop++);
            }
        }
    }

    /// <summary>When riders of the slot at this position are asked to change.</summary>
    public OfferKind OffersIn(int slot) =>
        Horizon == Horizon.Slot ? plan.Slots[slot].OfferKind : plan.Belief is null ? OfferKind.None : OfferKind.Advance;

    /// <summary>What the planner took the willingness of that slot's riders to be; null where it offers them nothing.</summary>
    public Belief? BeliefIn(int slot) => Horizon == Horizon.Slot ? plan.Slots[slot].Belief : plan.Belief;

    /// <summary>The transfers of that slot's riders.</summary>
    public IReadOnlyList<PlannedTransfer> TransfersIn(int slot) => transfers.Value[slot];

    /// <summary>The offer made at the end of a ride.</summary>
    public Offer OfferAfter(Ride ride) => new(Runs[ride.Alight.Run].Bus!.Value, this[ride.Alight].Station, ride.Incentive);

    /// <summary>The share of a journey's riders whom the planner expects to travel: P̂ after an advance offer, and else all.</summary>
    public double ShareTravelling(Journey journey)
    {
        var seconds = Bookings[journey.Booking].SlotSeconds;
        if (journey.Rides.Count == 1 || OffersIn(SlotIndex(seconds)) != OfferKind.Advance)
        {
            return 1;
        }

        // A whole-day plan numbers its buses last, so its draws belong to the slot and station alone.
        var offer = OfferAfter(journey.Rides[0]);
        var extra = ExtraMinutes.Of(this, journey);
        var key = (seconds, Offer: Horizon == Horizon.Day ? offer with { Bus = 0 } : offer, extra);
        lock (willingness)
        {
            return willingness.TryGetValue(key, out var share) ? share : willingness[key] = BeliefIn(SlotIndex(seconds))!
                .WithExtraMinutes(extra)
                .Willingness(seconds, key.Offer.Bus, Scenario.Network.Stations[offer.Station], offer.Incentive);
        }
    }

    private Way WayOf(Run run, Stop from, Stop to)
    {
        var network = Scenario.Network;
        if (Horizon == Horizon.Day)
        {
            return Way.Between(network, from.Station, to.Station)!.Value;
        }

        var paths = run.Bus is null ? network.FastestFrom(from.Station) : null;
        return paths is null
            ? Way.Along(network.FindLink(from.Station, to.Station)!)
            : new Way(from.Station, to.Station, paths.KmTo(to.Station)!.Value, paths.MinutesTo(to.Station)!.Value, null);
    }

    private int[][] CountLoads()
    {
        int[][] held = [.. Runs.Select(run => new int[run.Stops.Count - 1])];
        foreach (var journey in Journeys)
        {
            foreach (var (run, stop) in journey.Rides.SelectMany(Along))
            {
                held[run][stop] += journey.Riders;
            }
        }

        return held;
    }
}
