using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads the decisions of one slot of a plan file. Figures that follow from them are allowed, and ignored.</summary>
/// <param name="seed">Fixes the draws of a slot that states no belief.</param>
internal sealed class SlotPlanReader(Scenario scenario, long seed)
{
    public SlotPlan Read(PlanValue slot)
    {
        slot.WithKeys(
            "slot", "status", "cost", "bound", "gap", "cutShort", "riders", "served", "transfers", "km", "costParts", "offerKind",
            "belief", "buses", "itineraries", "offers", "unplanned", "emptyRuns", "fingerprint");
        var seconds = Time(slot.Get("slot"));
        var buses = slot.Get("buses").Items();
        var unusedNumbers = new Queue<int>(
            Enumerable.Range(1, buses.Count).Except(buses.Select(bus => bus.Find("bus")?.Count() ?? 0)));
        return new SlotPlan
        {
            SlotSeconds = seconds,
            OfferKind = slot.Find("offerKind")?.Choice<OfferKind>() ?? scenario.Transfers.Offers,
            Belief = ReadBelief(slot.Find("belief")),
            Buses = [.. buses.Select(bus => ReadBus(bus, seconds, unusedNumbers))],
            Itineraries = [.. slot.Find("itineraries")?.Items().Select(ReadItinerary) ?? []],
            Offers = [.. slot.Find("offers")?.Items().Select(ReadOffer) ?? []],
            Status = slot.Find("status")?.Choice<PlanStatus>() ?? PlanStatus.Feasible,
            Bound = slot.Find("bound")?.Number(double.MinValue, double.MaxValue) ?? 0,
            CutShort = slot.Find("cutShort")?.Flag() ?? false,
        };
    }

    private Belief ReadBelief(PlanValue? belief)
    {
        belief?.WithKeys("constant", "perIncentive", "constantSd", "perIncentiveSd", "draws", "seed");
        var usual = scenario.BelievedRiders;
        return new Belief(
            new ChoiceModel(
                belief?.Find("constant")?.Number(-100, 100) ?? usual.Constant,
                belief?.Find("perIncentive")?.Number(-100, 100) ?? usual.PerIncentive,
                belief?.Find("constantSd")?.Number(0, 100) ?? usual.ConstantSd,
                belief?.Find("perIncentiveSd")?.Number(0, 100) ?? usual.PerIncentiveSd),
            belief?.Find("draws") is not { } draws ? scenario.Transfers.Draws
                : draws.Text() == Draws.Exact.ToString() ? Draws.Exact
                : new Draws((int)draws.Whole(1, Draws.Most)),
            belief?.Find("seed")?.Whole(long.MinValue, long.MaxValue) ?? seed);
    }

    private Bus ReadBus(PlanValue bus, int slotSeconds, Queue<int> unusedNumbers)
    {
        bus.WithKeys("bus", "modules", "moduleIds", "stops");
        var stops = new List<Stop>();
        var listed = bus.Get("stops").Items();
        foreach (var stop in listed)
        {
            stops.Add(ReadStop(stop, slotSeconds, stops.Count > 0 ? stops[^1] : null, isLast: stops.Count == listed.Count - 1));
        }

        return new Bus(bus.Find("bus")?.Count() ?? unusedNumbers.Dequeue(), bus.Get("modules").Count(), stops)
        {
            ModuleIds = [.. bus.Find("moduleIds")?.Items().Select(module => module.Count()) ?? []],
        };
    }

    /// <summary>A time that is left out is the earliest possible.</summary>
    private Stop ReadStop(PlanValue stop, int slotSeconds, Stop? previous, bool isLast)
    {
        var station = Station(stop.IsObject ? stop.WithKeys("station", "arrive", "depart").Get("station") : stop);
        int? Given(string key) => stop.Find(key) is { } time ? Time(time) : null;
        if (previous is not { } before)
        {
            var start = Given("arrive") ?? Given("depart") ?? slotSeconds;
            return new Stop(station, start, Given("depart") ?? start);
        }

        var link = scenario.Network.FindLink(before.Station, station);
        var arrive = Given("arrive")
            ?? before.DepartSeconds + (link is null ? 0 : scenario.RunningTimesAt(slotSeconds).Seconds(link));
        return new Stop(station, arrive, Given("depart") ?? arrive + (isLast ? 0 : scenario.Operations.DwellSecondsPerStop));
    }

    private Itinerary ReadItinerary(PlanValue itinerary) =>
        new(itinerary.WithKeys("riders", "legs").Get("riders").Count(), [.. itinerary.Get("legs").Items().Select(ReadLeg)]);

    private Leg ReadLeg(PlanValue leg) =>
        new(leg.WithKeys("bus", "from", "to").Get("bus").Count(), Station(leg.Get("from")), Station(leg.Get("to")));

    private Offer ReadOffer(PlanValue offer) => new(
        offer.WithKeys("bus", "station", "incentive", "willingness").Get("bus").Count(),
        Station(offer.Get("station")),
        offer.Get("incentive").Number(0, 1e6));

    private int Station(PlanValue id)
    {
        var (text, stations) = (id.Text().Trim(), scenario.Network.Stations);
        return scenario.Network.FindStation(text) ?? throw id.Fault(
            $"The scenario has no station with the id \"{text}\".",
            stations.FirstOrDefault(station => string.Equals(station.Name, text, StringComparison.OrdinalIgnoreCase)) is { } named
                ? $"Write its id, \"{named.Id}\"."
                : $"Use one of its ids, such as \"{stations[0].Id}\", or give the scenario that the plan was made for.");
    }

    private int Time(PlanValue time)
    {
        var text = time.Text();
        try
        {
            return scenario.Day.Parse(text);
        }
        catch (InputException mistake)
        {
            throw time.Fault(mistake.Cause, mistake.Remedy);
        }
    }
}
