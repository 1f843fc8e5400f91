namespace ModularBus.Twin.Planning;

/// <summary>One stay of one module at one station.</summary>
internal sealed class Halt(int station)
{
    public int Station => station;

    /// <summary>Its pick-ups and drop-offs in order, each with the start of its service as <see cref="Node.Early"/>.</summary>
    public List<Node> Doors { get; } = [];

    public int ArriveSeconds { get; set; }

    public int DepartSeconds { get; set; }

    /// <summary>Whether the module takes a break or recharges here.</summary>
    public bool Pauses { get; set; }

    /// <summary>Whether anybody is aboard on leaving.</summary>
    public bool LeavesLoaded { get; set; }

    /// <summary>The halts, this one among them, of the modules that leave here as one bus; null for a module alone.</summary>
    public IReadOnlyList<Halt>? LeavesWith { get; set; }

    /// <summary>The module's number, from 1.</summary>
    public required int Module { get; init; }

    public Halt? Next { get; set; }

    /// <summary>
    /// The first halt of each timed tour, with modules numbered in order of their start. A module drives on as soon as it can,
    /// and waits where it is next needed.
    /// </summary>
    public static IReadOnlyList<Halt> Starts(DayProblem problem, IEnumerable<Node[]> tours)
    {
        var leaving = new Dictionary<int, (Halt Halt, int Partner)>();
        Halt[] starts = [.. tours.OrderBy(tour => tour[0].Early).Select((tour, index) => Follow(problem, tour, index + 1, leaving))];
        foreach (var (id, (halt, partner)) in leaving)
        {
            List<Halt> bus = [halt];
            for (var other = partner; other != id; other = leaving[other].Partner)
            {
                bus.Add(leaving[other].Halt);
            }

            halt.LeavesWith = bus;
        }

        return starts;
    }

    private static Halt Follow(DayProblem problem, Node[] tour, int module, Dictionary<int, (Halt, int)> leaving)
    {
        var places = problem.Places;
        var first = new Halt(places.Stations[places.DepotBefore(tour[1].Place)]) { Module = module, ArriveSeconds = tour[0].Early };
        var halt = first;
        foreach (var (before, node) in tour.Zip(tour.Skip(1)))
        {
            var station = places.Stations[node.Place == Places.AnyDepot ? places.DepotAfter(before.Place) : node.Place];
            var ready = before.Early + before.ServiceSeconds;
            (halt.DepartSeconds, halt.LeavesLoaded) = (ready + places.DwellSeconds, (before.Load & ~Node.Coupled) != 0);
            if (station != halt.Station)
            {
                var arrival = places.Arrival(ready, before.Gap.Seconds);
                halt = halt.Next = new Halt(station) { Module = module, ArriveSeconds = arrival, DepartSeconds = arrival };
            }

            if (problem.IsDoor(node.Id))
            {
                halt.Doors.Add(node);
            }

            if (node.LeavesCoupled)
            {
                leaving[node.Id] = (halt, node.Partner);
            }

            halt.Pauses |= node.Id >= problem.FirstSpareId && node.Change == 0;
        }

        return first;
    }
}
