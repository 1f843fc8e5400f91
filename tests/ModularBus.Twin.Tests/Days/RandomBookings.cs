using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Tests;

/// <summary>Seeded whole-day scenarios.</summary>
internal static class RandomBookings
{
    private const int Morning = 8 * 3600;

    /// <summary>A day with steady traffic, no pauses, no coupling and no transfers, which brute force can solve.</summary>
    public static Scenario Plain(int seed, int bookings, int stations = 5, int modules = 2, int spanMinutes = 40)
    {
        var random = new Random(seed);
        var network = Roads(random, stations);
        return With(
            new Scenario
            {
                Name = $"day {seed}",
                Network = network,
                Day = new ServiceDay(new LocalDate(2026, 3, 3), DateTimeZone.Utc),
                Slots = [],
                Planning = new() { Horizon = Horizon.Day },
                Fleet = new()
                {
                    Modules = modules,
                    SeatsPerModule = 4,
                    WheelchairPlaces = 1,
                    SeatsPerWheelchair = random.Next(1, 3),
                    CostPerKm = [1],
                    EmptyCostPerKm = random.Next(2) == 0 ? 1 : 0.5,
                    CostPerModuleDay = random.Next(3) * 4,
                    Depots = random.Next(2) == 0 ? ["s0"] : ["s0", "s1"],
                    MaxDutyMinutes = random.Next(3) == 0 ? spanMinutes + 10 : null,
                    CoupleMinutes = 0,
                    UncoupleMinutes = 0,
                },
                Costs = new()
                {
                    RidingPerHour = 0,
                    UnservedRider = random.Next(2) == 0 ? 100 : 7,
                    Weights = new() { Operator = 1, Riding = 1, Unserved = 1 },
                },
                Transfers = new() { Offers = OfferKind.None, Draws = default },
            },
            [.. Enumerable.Range(0, bookings).Select(index => Booked(random, index, stations, spanMinutes))]);
    }

    /// <summary>A day on which any of the rules may apply, in any mix.</summary>
    public static Scenario Eventful(int seed, int bookings)
    {
        var random = new Random(~seed);
        bool Maybe() => random.Next(2) == 0;
        bool Seldom() => random.Next(4) == 0;
        var plain = Plain(seed, bookings, stations: 8, modules: 2 + (bookings / 8), spanMinutes: 240);
        var couples = Maybe();
        return With(
            plain with
            {
                Fleet = plain.Fleet with
                {
                    CostPerKm = couples ? [1, 1.3, 1.6] : [1],
                    CoupleMinutes = Maybe() ? 0 : 1,
                    UncoupleMinutes = Maybe() ? 0 : 0.5,
                    MaxDutyMinutes = Seldom() ? random.Next(25, 200) : null,
                    BreakAfterMinutes = Seldom() ? 80 : null,
                    BreakMinutes = random.Next(5, 20),
                    RangeKm = Seldom() ? 30 : null,
                    RechargeMinutes = random.Next(5, 20),
                    DepotOpens = Seldom() ? "08:10" : null,
                    DepotCloses = Seldom() ? "11:45" : null,
                },
                Costs = plain.Costs with { RidingPerHour = Maybe() ? 0 : 4 },
                Transfers = Maybe() ? plain.Transfers : new() { Constant = 3, Incentives = [0, 0.2], Draws = Maybe() ? default : new(10) },
                Operations = new()
                {
                    DwellSecondsPerStop = Maybe() ? 0 : 20,
                    Traffic = new() { ByHour = Seldom() ? [.. Enumerable.Range(0, 24).Select(_ => 0.7 + random.NextDouble())] : null },
                },
            },
            [
                .. plain.Bookings.Select(booking => booking with
                {
                    Riders = couples && random.Next(15) == 0 ? random.Next(5, 10) : booking.Riders,
                    MaxRideMinutes = seed % 3 == 0 ? booking.MaxRideMinutes : null,
                }),
            ]);
    }

    public static Scenario With(Scenario scenario, IReadOnlyList<Booking> bookings) => scenario with
    {
        Bookings = bookings,
        Slots =
        [
            new Slot(Morning,
            [
                .. bookings.GroupBy(booking => (booking.Origin, booking.Destination)).OrderBy(pair => pair.Key)
                    .Select(pair => new RiderGroup(pair.Key.Origin, pair.Key.Destination, pair.Sum(booking => booking.Riders))),
            ]),
        ],
    };

    /// <summary>A tree with a few more roads, on which the fastest path is also the shortest.</summary>
    private static Network Roads(Random random, int stations)
    {
        var roads = Enumerable.Range(1, stations - 1).Select(station => (From: random.Next(station), To: station))
            .Concat(Enumerable.Range(0, stations / 4).Select(_ => (From: 0, To: random.Next(1, stations))))
            .Distinct().Select(road => (road.From, road.To, Seconds: random.Next(100, 400))).ToList();
        return new Network(
            [.. Enumerable.Range(0, stations).Select(station => new Station($"s{station}", $"s{station}"))],
            [
                .. roads.SelectMany(road => new Link[]
                {
                    new(road.From, road.To, road.Seconds / 120.0, road.Seconds / 60.0),
                    new(road.To, road.From, road.Seconds / 120.0, road.Seconds / 60.0),
                }),
            ]);
    }

    private static Booking Booked(Random random, int index, int stations, int spanMinutes)
    {
        var (origin, time) = (random.Next(stations), Morning + random.Next(spanMinutes * 60));
        var booking = new Booking($"b{index}", origin, (origin + random.Next(1, stations)) % stations, random.Next(1, 4), Morning)
        {
            Wheelchairs = random.Next(5) == 0 ? 1 : 0,
            BoardingSeconds = random.Next(3) * 30,
            AlightingSeconds = random.Next(2) * 30,
            MaxRideMinutes = random.Next(3) == 0 ? random.Next(8, 20) : null,
        };
        return random.Next(4) switch
        {
            0 => booking with { ArriveBySeconds = time + 1200 },
            1 => booking with { EarliestSeconds = time, LatestSeconds = time + 1500, ArriveAfterSeconds = time + 1200 },
            _ => booking with { TimeSeconds = time },
        };
    }
}
