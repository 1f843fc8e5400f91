using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

/// <summary>Random scenarios of one slot, in whole minutes, in which seats are scarce and transfers pay.</summary>
internal static class RandomSlot
{
    /// <summary>Small enough for brute force.</summary>
    public static Scenario Tiny(int seed, OfferKind offers, bool synchronize)
    {
        var random = new Random(seed);
        var scenario = Of(random, stations: 4, extraLinks: random.Next(3), groups: 0, mostRiders: 0);

        // All ride the same way, so that they compete for seats. The longest trip often needs two buses.
        (int From, int To)[] trips = [(0, 2), (1, 3), (1, 2), (2, 3), (0, 1)];
        random.Shuffle(trips);
        var longest = scenario.Network.FastestFrom(0).MinutesTo(3).Value;
        scenario = scenario with
        {
            Slots = [new Slot(Relay.SlotSeconds, [.. trips.Take(2).Append((From: 0, To: 3)).Order().Select(trip => new RiderGroup(trip.From, trip.To, random.Next(1, 4)))])],
            Fleet = new()
            {
                Buses = 2,
                Modules = random.Next(2, 4),
                SeatsPerModule = random.Next(2, 5),
                CostPerKm = [1, 3],
                MaxRouteMinutes = Math.Max(2, longest + random.Next(-2, 2)),
            },
            Transfers = new()
            {
                Offers = offers,
                Incentives = [0, 0.5, 3],
                Constant = random.Next(-1, 2),
                Draws = new(random.Next(2) == 0 ? null : random.Next(2, 6)),
                Confidence = offers == OfferKind.Onboard && random.Next(5) == 0 ? 0.8 : null,
                Synchronize = synchronize,
                MaxStartDelayMinutes = random.Next(1, 6),
                MaxHoldMinutes = random.Next(2),
                MaxTransferWaitMinutes = random.Next(1, 4),
            },
        };
        return offers == OfferKind.Onboard && seed % 2 == 0 ? WithShortCut(scenario, random) : scenario;
    }

    /// <summary>
    /// A tiny slot with what may stand in a plan's way: slack, stations that forbid something, links of no time, and modules
    /// that are still out.
    /// </summary>
    public static (Scenario Scenario, FleetState Fleet) Hindered(int seed, OfferKind offers, bool synchronize)
    {
        var (scenario, random) = (Tiny(seed, offers, synchronize), new Random(-seed * 7919));
        var stations = scenario.Network.Stations.Select(station => station with
        {
            AllowsBoarding = random.Next(16) > 0,
            AllowsAlighting = random.Next(16) > 0,
            ForbidsTransfers = random.Next(6) == 0,
        });
        var links = scenario.Network.Links.Select(link => random.Next(12) == 0 ? link with { Minutes = 0 } : link);
        var earlier = Enumerable.Range(1, scenario.Fleet.Modules)
            .Where(_ => random.Next(4) > 0)
            .Select(module => Relay.Bus(module, (random.Next(4), random.Next(-6, 2))));
        scenario = scenario with
        {
            Network = new Network([.. stations], [.. links]),
            Fleet = scenario.Fleet with { TurnaroundSlackMinutes = random.Next(2) },
            Transfers = scenario.Transfers with { SlackMinutes = random.Next(2), MaxStartDelayMinutes = random.Next(2, 7) },
        };
        return (scenario, FleetState.StartOfDay.After(Relay.Plan with { Buses = [.. earlier] }));
    }

    /// <summary>Small enough to be proven, with three buses and a dozen groups.</summary>
    public static Scenario Small(int seed, OfferKind offers, bool synchronize)
    {
        var random = new Random(seed);
        return Of(random, stations: 6, extraLinks: random.Next(3), groups: 12, mostRiders: 6) with
        {
            Fleet = new() { Buses = 3, Modules = random.Next(3, 7), SeatsPerModule = 5, MaxRouteMinutes = random.Next(5, 9) },
            Transfers = new() { Offers = offers, Draws = new(seed % 2 == 0 ? null : 10), Synchronize = synchronize, MaxStartDelayMinutes = 3 },
        };
    }

    /// <summary>Too large to be proven.</summary>
    public static Scenario Large(int seed, OfferKind offers) =>
        Of(new Random(seed), stations: 14, extraLinks: 5, groups: 50, mostRiders: 5) with
        {
            Fleet = new() { Buses = 7, Modules = 12, SeatsPerModule = 6, MaxRouteMinutes = 10 },
            Transfers = new() { Offers = offers },
        };

    /// <summary>
    /// A line with a short cut, where it can pay for only some of a group to change bus. Few random networks have that.
    /// </summary>
    private static Scenario WithShortCut(Scenario scenario, Random random) => scenario with
    {
        Network = new Network(
            scenario.Network.Stations,
            [.. new[] { (0, 1), (1, 2), (2, 3), (1, 3) }.Select(road => new Link(road.Item1, road.Item2, random.Next(1, 5), random.Next(1, 3)))]),
        Slots = [new Slot(Relay.SlotSeconds, [new(0, 2, random.Next(1, 3)), new(0, 3, random.Next(2, 4)), new(1, 3, 1), new(2, 3, random.Next(2, 5))])],
        Fleet = scenario.Fleet with { SeatsPerModule = random.Next(3, 6), MaxRouteMinutes = 6 },
    };

    private static Scenario Of(Random random, int stations, int extraLinks, int groups, int mostRiders)
    {
        var pairs = Enumerable.Range(0, stations)
            .SelectMany(from => Enumerable.Range(0, stations).Where(to => to != from).Select(to => (from, to)))
            .ToArray();
        random.Shuffle(pairs);
        var roads = Enumerable.Range(1, stations - 1).Select(to => (from: random.Next(Math.Max(0, to - 2), to), to)).ToList();
        roads.AddRange([.. pairs.Where(pair => pair.from < pair.to).Except(roads).Take(extraLinks)]);
        var links = roads.SelectMany(road =>
        {
            var link = new Link(road.from, road.to, random.Next(1, 5), random.Next(1, 4));
            return random.Next(8) == 0 ? [link] : new[] { link, link with { From = road.to, To = road.from } };
        }).ToList();
        random.Shuffle(pairs);
        return Relay.Scenario with
        {
            Network = new Network([.. Enumerable.Range(1, stations).Select(id => new Station($"{id}", $"{id}"))], links),
            Slots = [new Slot(Relay.SlotSeconds, [.. pairs.Take(groups).Order().Select(pair => new RiderGroup(pair.from, pair.to, random.Next(1, mostRiders + 1)))])],
            Costs = new() { UnservedRider = random.Next(10, 40), RidingPerHour = random.Next(0, 30) },
        };
    }
}
