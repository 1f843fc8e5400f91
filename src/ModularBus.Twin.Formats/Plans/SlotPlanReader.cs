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
        var seconds = slot.Get("slot").Time(scenario);
        var buses = slot.Get("buses").Items();
        var unusedNumbers = new Queue<int>(
            Enumerable.Range(1, buses.Count).Except(buses.Select(bus => bus.Find("bus")?.Count() ?? 0)));
        return new SlotPlan
        {
            SlotSeconds = seconds,
            OfferKind = slot.Find("offerKind")?.Choice<OfferKind>() ?? scenario.Transfers.Offers,
            Belief = slot.Find("belief").Belief(scenario, seed),
            Buses = [.. buses.Select(bus => ReadBus(bus, seconds, unusedNumbers))],
            Itineraries = [.. slot.Find("itineraries")?.Items().Select(ReadItinerary) ?? []],
            Offers = [.. slot.Find("offers")?.Items().Select(ReadOffer) ?? []],
            Status = slot.Find("status")?.Choice<PlanStatus>() ?? PlanStatus.Feasible,
            Bound = slot.Find("bound")?.Number(double.MinValue, double.MaxValue) ?? 0,
            CutShort = slot.Find("cutShort")?.Flag() ?? false,
        };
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
        var (station, arrive, depart) = stop.Stop(scenario);
        if (previous is not { } before)
        {
            var start = arrive ?? depart ?? slotSeconds;
            return new Stop(station, start, depart ?? start);
        }

        var link = scenario.Network.FindLink(before.Station, station);
        arrive ??= before.DepartSeconds + (link is null ? 0 : scenario.RunningTimesAt(slotSeconds).Seconds(link));
        return new Stop(station, arrive.Value, depart ?? arrive.Value + (isLast ? 0 : scenario.Operations.DwellSecondsPerStop));
    }

    private Itinerary ReadItinerary(PlanValue itinerary) =>
        new(itinerary.WithKeys("riders", "legs").Get("riders").Count(), [.. itinerary.Get("legs").Items().Select(ReadLeg)]);

    private Leg ReadLeg(PlanValue leg) => new(
        leg.WithKeys("bus", "from", "to").Get("bus").Count(), leg.Get("from").Station(scenario), leg.Get("to").Station(scenario));

    private Offer ReadOffer(PlanValue offer) => new(
        offer.WithKeys("bus", "station", "incentive", "willingness").Get("bus").Count(),
        offer.Get("station").Station(scenario),
        offer.Get("incentive").Number(0, 1e6));
}
