namespace ModularBus.Twin.Planning;

/// <summary>Buses with their routes and sizes, by number, that seat prices could not rule out.</summary>
internal sealed record OpenFleet(double Bound, Route?[] Routes, int[] Sizes);

/// <summary>
/// Branches on the sizes of a set of routes and then, where buses have their own draws, on which bus runs which.
/// </summary>
internal sealed class FleetBranching
{
    private const int StepsAtBranch = 12;
    private const int StepsAtLeaf = 60;

    private readonly SlotProblem problem;
    private readonly double cutoff;
    private readonly long mostWork;
    private readonly Func<bool> timeIsUp;
    private readonly PathwayGraph graph;
    private readonly SeatPrices seatPrices;
    private FleetBus[] fleet = [];
    private int[] sizes = [];
    private bool graphIsCurrent;

    /// <param name="cutoff">Fleets that cannot cost less are dropped.</param>
    public FleetBranching(SlotProblem problem, double cutoff, long mostWork, Func<bool> timeIsUp)
    {
        (this.problem, this.cutoff, this.mostWork, this.timeIsUp) = (problem, cutoff, mostWork, timeIsUp);
        graph = new PathwayGraph(problem);
        seatPrices = new SeatPrices(problem, graph);
    }

    public List<OpenFleet> Open { get; } = [];

    /// <summary>The lowest bound of any branch that was left for want of budget.</summary>
    public double Unexplored { get; private set; } = double.PositiveInfinity;

    public long Work => seatPrices.Work;

    /// <param name="stops">For each route, the places of the stations on it.</param>
    public void Explore(int[] chosen, Route[] routes, int[][] stops, double bound)
    {
        (fleet, sizes, graphIsCurrent) = (new FleetBus[chosen.Length], new int[chosen.Length], false);
        var stopCount = 0;
        for (var bus = 0; bus < fleet.Length; bus++)
        {
            fleet[bus] = new FleetBus(routes[chosen[bus]], stops[chosen[bus]], stopCount, -1);
            stopCount += fleet[bus].Route.Calls.Length;
        }

        Branch(0, stackalloc double[stopCount], bound);
    }

    /// <param name="depth">The sizes settled, and after them the numbers.</param>
    private void Branch(int depth, ReadOnlySpan<double> startPrices, double bound)
    {
        if (Work > mostWork || timeIsUp())
        {
            Unexplored = Math.Min(Unexplored, bound);
            return;
        }

        if (!graphIsCurrent)
        {
            graph.Build(fleet);
            graphIsCurrent = true;
        }

        Span<double> prices = stackalloc double[startPrices.Length];
        startPrices.CopyTo(prices);
        var isLeaf = depth == fleet.Length * (problem.BusesDiffer ? 2 : 1);
        var largest = Math.Min(problem.LargestBus, problem.Supply.Count - sizes.Sum() - Math.Max(0, fleet.Length - depth - 1));
        bound = Math.Max(bound, seatPrices.Raise(fleet, sizes, largest, prices, cutoff, isLeaf ? StepsAtLeaf : StepsAtBranch));
        if (bound >= cutoff)
        {
            return;
        }

        if (isLeaf)
        {
            Keep(bound);
        }
        else if (depth < fleet.Length)
        {
            ChooseSize(depth, largest, prices, bound);
        }
        else
        {
            ChooseNumber(depth, prices, bound);
        }
    }

    private void ChooseSize(int bus, int largest, ReadOnlySpan<double> prices, double bound)
    {
        // Of two buses on one route, the first is not the larger.
        for (sizes[bus] = bus > 0 && fleet[bus].Route == fleet[bus - 1].Route ? sizes[bus - 1] : 1; sizes[bus] <= largest; sizes[bus]++)
        {
            if (bus < fleet.Length - 1 || problem.Supply.Meets(
                [.. fleet.Zip(sizes, (each, size) => new ModuleNeed(each.Route.Start, size, problem.Timing.MaxStartDelay))]))
            {
                Branch(bus + 1, prices, bound);
            }
        }

        sizes[bus] = 0;
    }

    private void ChooseNumber(int depth, ReadOnlySpan<double> prices, double bound)
    {
        var bus = depth - fleet.Length;
        foreach (var number in Enumerable.Range(0, problem.BusCount).Except([.. fleet.Select(each => each.Number)]))
        {
            (fleet[bus], graphIsCurrent) = (fleet[bus] with { Number = number }, false);
            Branch(depth + 1, prices, bound);
        }

        (fleet[bus], graphIsCurrent) = (fleet[bus] with { Number = -1 }, false);
    }

    private void Keep(double bound)
    {
        var open = new OpenFleet(bound, new Route?[problem.BusCount], new int[problem.BusCount]);
        foreach (var (index, bus) in fleet.Index())
        {
            var number = problem.BusesDiffer ? bus.Number : index;
            (open.Routes[number], open.Sizes[number]) = (bus.Route, sizes[index]);
        }

        Open.Add(open);
    }
}
