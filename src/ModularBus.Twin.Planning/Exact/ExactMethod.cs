namespace ModularBus.Twin.Planning;

/// <summary>
/// Proves the optimum of a small slot by going through every set of routes. Three bounds, each dearer and tighter than the
/// last, rule sets out: unlimited seats, seat prices, and the assignment MILP. Each batch has a fixed size and cutoff,
/// so the result does not depend on the number of threads.
/// </summary>
internal sealed class ExactMethod(SlotProblem problem, Route[] routes, Budget budget, double untilShare)
{
    private const double MostFleets = 2e7;
    private const double MostScreenWork = 4e9;
    private const double MostPairSavings = 4e7;
    private const double MostStretchesValued = 6e8;
    private const double MostAssignments = 1500;
    private const int TasksInBatch = 8;
    private const int FleetsInTask = 256;

    private readonly int[][] stops = Array.ConvertAll(routes, route => route.StopsByStation(problem.Roads.StationCount));
    private Draft best = Draft.NoService(problem);
    private double unproven = double.PositiveInfinity;
    private double assignmentsLeft = MostAssignments * budget.Effort;

    private double Cutoff => best.Cost - SlotProblem.Tolerance;

    public static bool IsAffordable(SlotProblem problem, int routeCount, double effort)
    {
        var fleets = FleetScreen.CountFleets(routeCount, problem.MostBuses);
        return fleets <= MostFleets * Math.Min(effort, 2)
            && fleets * problem.Groups.Length * problem.MostBuses <= MostScreenWork * effort
            && Math.Pow(routeCount + 1, problem.MostBuses) < long.MaxValue
            && (!RouteSavings.NeedsPairs(problem) || FleetScreen.CountFleets(routeCount, 2) * problem.Groups.Length <= MostPairSavings);
    }

    /// <summary>The optimum or, where the budget ends first, the best plan met and a bound.</summary>
    public Solution Solve(Draft start)
    {
        best = start;
        var screen = new FleetScreen(problem, routes, new RouteSavings(problem, routes, stops, budget, untilShare));
        if (screen.Survivors(Cutoff, budget, untilShare) is not { } fleets)
        {
            return new Solution(best, 0);
        }

        var workLeft = (long)(MostStretchesValued * budget.Effort);
        foreach (var batch in InGrowingBatches(fleets).TakeWhile(batch => batch[0].Bound < Cutoff))
        {
            if (workLeft <= 0 || assignmentsLeft <= 0 || budget.IsPast(untilShare))
            {
                unproven = Math.Min(unproven, batch[0].Bound);
                break;
            }

            var parts = budget.InParallel(
                TasksInBatch,
                task => Branch(screen, batch.Where((_, index) => index % TasksInBatch == task), workLeft / TasksInBatch));
            workLeft -= parts.Sum(part => part.Work);
            unproven = Math.Min(unproven, parts.Min(part => part.Unexplored));
            Assign(parts.SelectMany(part => part.Open).OrderBy(open => open.Bound));
        }

        return new Solution(best, Math.Min(best.Cost, unproven));
    }

    /// <summary>The first batches are small, since they are the likeliest to lower the cutoff for all the others.</summary>
    private static IEnumerable<List<ScreenedFleet>> InGrowingBatches(PriorityQueue<long, ScreenedFleet> fleets)
    {
        for (var size = TasksInBatch; fleets.Count > 0; size = Math.Min(2 * size, TasksInBatch * FleetsInTask))
        {
            var batch = new List<ScreenedFleet>(size);
            while (batch.Count < size && fleets.TryDequeue(out _, out var fleet))
            {
                batch.Add(fleet);
            }

            yield return batch;
        }
    }

    private FleetBranching Branch(FleetScreen screen, IEnumerable<ScreenedFleet> fleets, long mostWork)
    {
        var branching = new FleetBranching(problem, Cutoff, mostWork, () => budget.IsPast(untilShare));
        foreach (var fleet in fleets.Where(fleet => fleet.Bound < Cutoff))
        {
            branching.Explore(screen.RoutesOf(fleet), routes, stops, fleet.Bound);
        }

        return branching;
    }

    private void Assign(IEnumerable<OpenFleet> fleets)
    {
        foreach (var batch in fleets.Chunk(4).TakeWhile(batch => batch[0].Bound < Cutoff))
        {
            if (assignmentsLeft <= 0 || budget.IsPast(untilShare))
            {
                unproven = Math.Min(unproven, batch[0].Bound);
                return;
            }

            assignmentsLeft -= batch.Length;
            foreach (var (draft, bound) in budget.InParallel(batch.Length, index => Assign(batch[index])))
            {
                best = draft?.Cost < Cutoff ? draft : best;
                unproven = Math.Min(unproven, bound);
            }
        }
    }

    private (Draft? Draft, double Bound) Assign(OpenFleet fleet)
    {
        if (fleet.Bound >= Cutoff || AssignmentTask.ForAllGroups(problem, fleet.Routes, fleet.Sizes) is not { } task)
        {
            return (null, fleet.Bound);
        }

        var (draft, bound) = task.Solve(problem, best.Cost, budget, untilShare);
        return (draft, Math.Max(fleet.Bound, bound));
    }
}
