using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Turns the timed halts of all modules into the runs and journeys of a plan.</summary>
/// <param name="agreed">Gives the incentive of a booking's change, where that is no longer open to choice.</param>
internal sealed class DayPlanBuilder(DayProblem problem, Func<int, double>? agreed = null)
{
    private readonly int dwell = problem.Places.DwellSeconds;
    private readonly List<Run> runs = [];
    private readonly Dictionary<int, int> busesInSlot = [];
    private readonly Dictionary<int, (int Module, int Place, Visit Visit, int Seconds)> doors = [];
    private readonly TransferOffers offers = new(problem);
    private readonly HashSet<Halt> left = [];

    /// <param name="starts">The first halt of each module.</param>
    public DayPlan Build(IEnumerable<Halt> starts)
    {
        foreach (var halt in starts.SelectMany(Moves).OrderBy(halt => halt.DepartSeconds).Where(halt => !left.Contains(halt)))
        {
            AddRun(halt.LeavesWith ?? [halt]);
        }

        var served = problem.Requests.Where(request => doors.ContainsKey(request.Pickup.Id));
        Journey[] journeys = [.. served.OrderBy(request => request.Booking).SelectMany(JourneysOf)];
        return new DayPlan([])
        {
            Horizon = Horizon.Day,
            Runs = runs,
            Journeys = journeys,
            Belief = journeys.Any(journey => journey.Rides.Count > 1) ? problem.Belief : null,
        };
    }

    private static IEnumerable<Halt> Moves(Halt halt)
    {
        for (; halt.Next is not null; halt = halt.Next)
        {
            yield return halt;
        }
    }

    private static IEnumerable<Node> Boarding(IEnumerable<Halt> halts) => halts.SelectMany(halt => halt.Doors).Where(door => !door.IsDropoff);

    private void AddRun(IReadOnlyList<Halt> bus)
    {
        var (station, departure) = (bus[0].Station, bus[0].DepartSeconds);
        var isBus = bus.Count > 1 || bus[0].LeavesLoaded;
        List<Stop> stops = [];
        Note(bus, stops, new Stop(station, Boarding(bus).Select(door => door.Early).Append(departure).Min(), departure), door => !door.IsDropoff);
        while (true)
        {
            left.UnionWith(bus);
            bus = [.. bus.Select(halt => halt.Next!)];
            if (EndsAt(bus))
            {
                break;
            }

            Note(bus, stops, new Stop(bus[0].Station, bus[0].ArriveSeconds, bus[0].DepartSeconds), _ => true);
        }

        Note(bus, stops, new Stop(bus[0].Station, bus[0].ArriveSeconds, EmptiedSeconds(bus)), door => door.IsDropoff);
        var slot = problem.Scenario.SlotDuring(departure).Seconds;
        int? number = isBus ? busesInSlot[slot] = busesInSlot.GetValueOrDefault(slot) + 1 : null;
        runs.Add(new Run(slot, number, [.. bus.Select(halt => halt.Module).Order()], stops));
    }

    private void Note(IReadOnlyList<Halt> bus, List<Stop> stops, Stop stop, Func<Node, bool> belongs)
    {
        foreach (var halt in bus)
        {
            foreach (var door in halt.Doors.Where(belongs))
            {
                doors[door.Id] = (halt.Module, door.Place, new Visit(runs.Count, stops.Count), door.Early);
            }
        }

        stops.Add(stop);
    }

    /// <summary>A run ends where its formation changes, and where it is empty between one rider and the next.</summary>
    private bool EndsAt(IReadOnlyList<Halt> bus)
    {
        var onward = bus[0].LeavesWith ?? [bus[0]];
        if (bus.Any(halt => halt.Next is null || halt.Pauses) || onward.Count != bus.Count || !bus.All(onward.Contains))
        {
            return true;
        }

        static bool KeepsRiders(Halt halt) => halt.Doors.Count == 0
            ? halt.LeavesLoaded
            : halt.Doors[0].Load - halt.Doors[0].Change + halt.Doors.Where(door => door.IsDropoff).Sum(door => door.Change) != 0;
        return bus.Any(halt => halt.Doors.Count > 0) && !bus.Any(KeepsRiders) && Boarding(bus).All(door => door.Early >= EmptiedSeconds(bus));
    }

    private int EmptiedSeconds(IReadOnlyList<Halt> bus) => bus.SelectMany(halt => halt.Doors).Where(door => door.IsDropoff)
        .Select(door => door.Early + door.ServiceSeconds + dwell).Append(bus[0].ArriveSeconds).Max();

    private IEnumerable<Journey> JourneysOf(Request request)
    {
        var (booking, fleet, id) = (problem.Scenario.Bookings[request.Booking], problem.Scenario.Fleet, request.Pickup.Id);
        if (request.Modules == 1)
        {
            double Incentive() => agreed?.Invoke(request.Booking)
                ?? offers.At(request, doors[id + 2].Place, doors[id + 2].Seconds - doors[id + 1].Seconds).Incentive;
            Ride[] rides = request.Legs == 2 && doors.ContainsKey(id + 2)
                ? [RideFrom(id) with { Incentive = Incentive() }, RideFrom(id + 2)]
                : [RideFrom(id)];
            return [new Journey(request.Booking, booking.Riders, rides) { Wheelchairs = booking.Wheelchairs }];
        }

        // A large party's wheelchairs are dealt out first, and each other rider then takes the emptiest module.
        var parts = new (int Riders, int Wheelchairs)[request.Modules];
        for (var rider = 0; rider < booking.Riders; rider++)
        {
            ref var part = ref parts[rider < booking.Wheelchairs
                ? rider % parts.Length
                : parts.Index().MinBy(each => (fleet.SeatsFor(each.Item.Riders, each.Item.Wheelchairs), each.Item.Riders)).Index];
            part = (part.Riders + 1, part.Wheelchairs + (rider < booking.Wheelchairs ? 1 : 0));
        }

        return parts.Select((part, leg) =>
            new Journey(request.Booking, part.Riders, [RideFrom(id + (2 * leg))]) { Wheelchairs = part.Wheelchairs });
    }

    private Ride RideFrom(int pickup)
    {
        var (board, alight) = (doors[pickup], doors[pickup + 1]);
        return new Ride(board.Module, board.Visit, alight.Visit, board.Seconds, alight.Seconds);
    }
}
