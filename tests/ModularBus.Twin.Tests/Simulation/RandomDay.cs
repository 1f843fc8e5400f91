using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>
/// A random scenario with a valid but careless plan: wandering routes, full buses and connections that may not connect.
/// </summary>
internal sealed class RandomDay
{
    private readonly Random random;

    public RandomDay(int seed)
    {
        random = new Random(seed);
        var network = random.Network(random.Next(3, 8));
        Scenario = Relay.Scenario with
        {
            Network = network,
            Slots = [.. Enumerable.Range(0, random.Next(1, 7))
                .Select(index => new Slot(Relay.SlotSeconds + (index * 1200), Groups(network)))],
            Fleet = new()
            {
                Buses = 4,
                Modules = 10,
                SeatsPerModule = random.Next(2, 9),
                MaxRouteMinutes = 200,
                CarryOver = random.Chance(0.8),
            },
            Transfers = new()
            {
                Offers = random.Chance(0.5) ? OfferKind.Advance : OfferKind.Onboard,
                Draws = Draws.Exact,
                Synchronize = false,
            },
            Operations = new() { DwellSecondsPerStop = random.Next(40) },
        };
        var fleet = FleetState.StartOfDay;
        var slots = new List<SlotPlan>();
        foreach (var slot in Scenario.Slots)
        {
            slots.Add(PlanOf(slot, fleet));
            fleet = fleet.After(slots[^1]);
        }

        Plan = new DayPlan(slots);
        Disrupted = Scenario with { Operations = random.Disruptions(Scenario) };
    }

    public Scenario Scenario { get; }

    public Scenario Disrupted { get; }

    public DayPlan Plan { get; }

    private List<RiderGroup> Groups(Network network) =>
    [
        .. from origin in Enumerable.Range(0, network.Stations.Count)
           from destination in Enumerable.Range(0, network.Stations.Count)
           where origin != destination && random.Chance(0.6)
           select new RiderGroup(origin, destination, random.Next(1, 7)),
    ];

    private SlotPlan PlanOf(Slot slot, FleetState fleet)
    {
        var buses = new List<Bus>();
        foreach (var number in Enumerable.Range(1, random.Next(5)))
        {
            var stops = Route(slot.Seconds);
            var modules = Enumerable.Range(1, 10).Except(buses.SelectMany(bus => bus.ModuleIds))
                .Where(module => fleet.LastStop(Scenario, module) is not { } last
                    || FleetState.ReadySeconds(Scenario, new RunningTimes(1), last, stops[0].Station) <= slot.Seconds)
                .Take(random.Next(1, 4)).ToList();
            buses.AddRange(modules.Count > 0 ? [new Bus(number, modules.Count, stops) { ModuleIds = modules }] : []);
        }

        var plan = Relay.Plan with
        {
            SlotSeconds = slot.Seconds,
            OfferKind = Scenario.Transfers.Offers,
            Buses = buses,
            Itineraries = [],
            Offers = [.. buses.SelectMany(bus => bus.Stops, (bus, stop) => new Offer(bus.Number, stop.Station, random.Next(4)))],
        };
        for (var attempt = 0; attempt < 40 && buses.Count > 0; attempt++)
        {
            // Overcounting on volunteers is let through, since a sample of draws can do it.
            var more = plan with { Itineraries = [.. plan.Itineraries, RandomItinerary(buses)] };
            plan = PlanCheck.Violations(Scenario, more, fleet).All(violation => violation.Rule == PlanRule.Willingness)
                ? more
                : plan;
        }

        return plan;
    }

    private List<Stop> Route(int slotSeconds)
    {
        var start = slotSeconds + random.Next(600);
        List<Stop> stops = [new(random.Next(Scenario.Network.Stations.Count), start, start)];
        while (Scenario.Network.LinksFrom(stops[^1].Station)
                .Where(link => stops.All(stop => stop.Station != link.To)).ToList() is [_, ..] links
            && (stops.Count < 2 || random.Chance(0.8)))
        {
            var link = random.Pick(links);
            var arrive = stops[^1].DepartSeconds + RunningTimes.WholeSeconds(link.Minutes);
            stops.Add(new Stop(link.To, arrive, arrive + Scenario.Operations.DwellSecondsPerStop + (int)random.Maybe(200)));
        }

        return stops;
    }

    private Itinerary RandomItinerary(List<Bus> buses)
    {
        Leg LegOn(Bus bus, int board) =>
            new(bus.Number, bus.Stops[board].Station, bus.Stops[random.Next(board + 1, bus.Stops.Count)].Station);
        var first = random.Pick(buses);
        List<Leg> legs = [LegOn(first, random.Next(first.Stops.Count - 1))];
        while (legs.Count < 4 && random.Chance(0.6) && random.Pick(buses) is var next
            && next.IndexOf(legs[^1].To) is var board and >= 0 && board < next.Stops.Count - 1)
        {
            legs.Add(LegOn(next, board));
        }

        return new Itinerary(random.Next(1, 4), legs);
    }
}
