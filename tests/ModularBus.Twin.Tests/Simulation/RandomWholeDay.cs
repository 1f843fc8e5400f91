using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>
/// A random whole-day plan that is valid but careless: modules wander, couple and part, parties board and alight in any order,
/// spread over modules and change. The moves are made first, and the bookings are then fitted to them.
/// </summary>
internal sealed class RandomWholeDay
{
    private const int Start = 8 * 3600;

    private readonly Random random;
    private readonly List<Run> runs = [];
    private readonly List<Booking> bookings = [];
    private readonly List<Journey> journeys = [];

    public RandomWholeDay(int seed)
    {
        random = new Random(seed);
        var network = random.Network(random.Next(3, 7));
        Scenario = Relay.Scenario with
        {
            Network = network,
            Planning = new() { Horizon = Horizon.Day },
            Slots = [.. Enumerable.Range(0, 3).Select(index => new Slot(Start + (index * 3600), []))],
            Fleet = new()
            {
                Modules = 4,
                SeatsPerModule = random.Next(3, 9),
                SeatsPerWheelchair = 2,
                WheelchairPlaces = 1,
                CostPerKm = [0.6, 0.85, 1.1],
                EmptyCostPerKm = 0.4,
                CostPerModuleDay = 7,
                CoupleMinutes = random.Next(3),
                UncoupleMinutes = random.Next(3),
                Depots = ["1", "2"],
                BreakAfterMinutes = random.Chance(0.5) ? 6000 : null,
                BreakMinutes = 8,
                RangeKm = random.Chance(0.5) ? 1e5 : null,
                RechargeMinutes = 5,
            },
            Transfers = new() { Draws = Draws.Exact, MinTransferMinutes = random.Next(2), MaxTransferWaitMinutes = 30 },
            Operations = new()
            {
                DwellSecondsPerStop = Some(20),
                MaxConnectionWaitMinutes = Some(5),
                MaxCouplingWaitMinutes = Some(5),
                MaxModuleWaitMinutes = Some(20),
                Traffic = new()
                {
                    ByHour = random.Chance(0.5) ? [.. Enumerable.Range(0, 24).Select(_ => 0.5 + random.NextDouble())] : null,
                },
            },
        };
        MakeRuns();
        var moves = new GeneralPlan(Scenario, Plan);
        for (var attempt = 0; attempt < 40; attempt++)
        {
            TryBooking(moves);
        }

        bookings.Add(new Booking("refused", 0, 1, 2, Start) { TimeSeconds = Start });
        Scenario = WholeDays.Booked(Scenario, bookings);
        Disrupted = Scenario with { Operations = random.Disruptions(Scenario) with { MaxCouplingWaitMinutes = Some(8) } };
    }

    public Scenario Scenario { get; }

    public Scenario Disrupted { get; }

    public DayPlan Plan => new([])
    {
        Horizon = Horizon.Day,
        Runs = runs,
        Journeys = journeys,
        Belief = new Belief(Scenario.BelievedRiders, Draws.Exact, 1),
    };

    private int Some(int most) => random.Chance(0.5) ? random.Next(most + 1) : 0;

    private int OtherThan(int station) =>
        (station + random.Next(1, Scenario.Network.Stations.Count)) % Scenario.Network.Stations.Count;

    private void MakeRuns()
    {
        var last = Enumerable.Range(1, 4).ToDictionary(
            module => module, module => new Run(Start, null, [module], [new(random.Next(2), Start - 600, Start)]));
        for (var count = random.Next(1, 14); count > 0; count--)
        {
            int[] modules =
                [.. last.Keys.OrderBy(module => last[module].Stops[^1].DepartSeconds + random.Next(900)).Take(1 + Some(2))];
            var station = random.Chance(0.7) ? last[modules[0]].Stops[^1].Station : OtherThan(0);
            Array.ForEach(modules, module => Send(module, station));
            List<int> stations = [station, OtherThan(station)];
            while (random.Chance(0.6))
            {
                stations.Add(OtherThan(stations[^1]));
            }

            Add(runs.Count + 1, modules, stations);
        }

        foreach (var module in runs.SelectMany(run => run.Modules).Distinct().ToList())
        {
            Send(module, random.Next(2));
        }

        void Send(int module, int station)
        {
            if (last[module].Stops[^1].Station is var from && from != station)
            {
                Add(null, [module], [from, station]);
            }
        }

        void Add(int? bus, int[] modules, List<int> stations)
        {
            var before = modules.Select(module => (last[module].Modules, End: last[module].Stops[^1])).ToList();
            var arrive = before.Max(run => run.End.ArriveSeconds) + Some(900);
            var ready = before.Max(run => Math.Max(
                run.End.DepartSeconds, run.End.ArriveSeconds + Formation.SecondsToChange(Scenario.Fleet, run.Modules, modules)));
            List<Stop> stops = [new(stations[0], arrive, Math.Max(ready, arrive + Stand()))];
            foreach (var station in stations.Skip(1))
            {
                var way = Way.Between(Scenario.Network, stops[^1].Station, station)!.Value;
                arrive = new TrafficClock(Scenario).Arrival(stops[^1].DepartSeconds, way.Seconds) + Some(30);
                stops.Add(new Stop(station, arrive, arrive + Stand()));
            }

            runs.Add(new Run(Scenario.SlotDuring(stops[0].DepartSeconds).Seconds, bus, modules, stops));
            Array.ForEach(modules, module => last[module] = runs[^1]);

            int Stand() => bus is null ? Some(60) : random.Chance(0.8) ? 60 * random.Next(1, 4) : 0;
        }
    }

    private void TryBooking(GeneralPlan moves)
    {
        var calls = (
            from run in runs.Index()
            where run.Item.Bus is not null
            from stop in Enumerable.Range(0, run.Item.Stops.Count - 1)
            select new Visit(run.Index, stop)).ToList();
        var size = random.Chance(0.3) ? 2 : 1;
        List<Ride[]> rides = [RidesFrom(moves, calls[random.Next(calls.Count)], size)];
        var end = moves[rides[0][0].Alight];
        if (random.Chance(0.5) && calls.FindAll(call => moves[call].Station == end.Station
            && (moves[call].DepartSeconds - end.ArriveSeconds) is >= 0 and < 1800) is [_, ..] onward)
        {
            rides[0] = [.. rides[0].Select(ride => ride with { Incentive = 2 })];
            rides.Add(RidesFrom(moves, random.Pick(onward), size));
        }

        List<Journey> parts =
        [
            .. Enumerable.Range(0, rides.Min(ride => ride.Length)).Select(part =>
                new Journey(bookings.Count, random.Next(1, 3), [.. rides.Select(ride => ride[part])])
                {
                    Wheelchairs = random.Chance(0.2) ? 1 : 0,
                }),
        ];
        var (first, final) = (rides[0][0], rides[^1][0]);
        var booking = new Booking(
            $"b{bookings.Count}",
            moves[first.Board].Station,
            moves[final.Alight].Station,
            parts.Sum(part => part.Riders),
            Scenario.SlotDuring(first.BoardSeconds).Seconds)
        {
            TimeSeconds = random.Chance(0.8) ? first.BoardSeconds - Some(600) : null,
            ArriveBySeconds = final.AlightSeconds + Some(600),
            BoardingSeconds = 20 * Some(2),
            AlightingSeconds = 20 * Some(2),
            Wheelchairs = parts.Sum(part => part.Wheelchairs),
        };
        if (booking.Origin != booking.Destination && (rides.Count == 1 || end.Station != booking.Destination)
            && DayReview.Violations(
                Scenario with { Bookings = [.. bookings, booking] }, Plan with { Journeys = [.. journeys, .. parts] }) is [])
        {
            bookings.Add(booking);
            journeys.AddRange(parts);
        }
    }

    /// <summary>The same ride in up to this many modules. Times fall on a coarse grid, so that many coincide.</summary>
    private Ride[] RidesFrom(GeneralPlan moves, Visit board, int size)
    {
        var modules = runs[board.Run].Modules.OrderBy(_ => random.Next()).Take(size).ToList();
        var alight = board with { Stop = board.Stop + 1 };
        while (random.Chance(0.6))
        {
            alight = alight.Stop < runs[alight.Run].Stops.Count - 1 ? alight with { Stop = alight.Stop + 1 }
                : moves.NextRun(modules[0], alight.Run) is { } next && runs[next].Bus is not null ? new Visit(next, 1)
                : alight;
        }

        int During(Stop stop) => stop.ArriveSeconds + (20 * random.Next(1 + ((stop.DepartSeconds - stop.ArriveSeconds) / 20)));
        var (boards, alights) = (During(moves[board]), During(moves[alight]));
        return [.. modules.Select(module => new Ride(module, board, alight, boards, alights))];
    }
}
