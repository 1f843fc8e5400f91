namespace ModularBus.Twin.Planning;

/// <summary>Buses whose routes and sizes are settled, and the pathways among which their seats are to be shared.</summary>
/// <param name="Pathways">The groups that appear here are seated afresh.</param>
internal sealed record AssignmentTask(Route?[] Routes, int[] Sizes, IReadOnlyList<Pathway> Pathways)
{
    private const int MostPathways = 5_000;

    /// <summary>The budget of work, in branch-and-bound nodes.</summary>
    public int MostNodes { get; init; } = 5_000;

    /// <summary>Whether the buses must also be timed. Otherwise all the pathways' connections hold in one timetable.</summary>
    public bool NeedsTiming { get; init; }

    /// <summary>The seats of other groups, which stay as they are, with their incentive levels.</summary>
    public Draft? Kept { get; init; }

    /// <summary>The task of seating and timing everything afresh, or null where there are too many pathways.</summary>
    public static AssignmentTask? ForAllGroups(SlotProblem problem, Route?[] routes, int[] sizes)
    {
        var list = new PathwayList(problem, routes, delays: null);
        var pathways = Enumerable.Range(0, problem.Groups.Length)
            .SelectMany(group => list.Of(group))
            .Take(MostPathways + 1)
            .ToList();
        return pathways.Count > MostPathways
            ? null
            : new AssignmentTask(routes, sizes, pathways) { NeedsTiming = problem.Timing.Synchronize };
    }

    /// <summary>The incentive levels that may be chosen at one stop of a bus.</summary>
    public IEnumerable<int> LevelsAt(SlotProblem problem, (int Bus, int Stop) place) =>
        Kept is not null && Kept.Levels.TryGetValue(place, out var level)
            ? [level]
            : Enumerable.Range(0, problem.IncentiveCosts.Length);

    /// <summary>
    /// The best seating that costs less than <paramref name="cutoff"/>, if one is found, and a bound on all seatings.
    /// </summary>
    public (Draft? Draft, double Bound) Solve(SlotProblem problem, double cutoff, Budget budget, double untilShare)
    {
        cutoff -= SlotProblem.Tolerance;
        var (draft, bound) = Solve(problem, cutoff, relaxed: true, budget, untilShare);
        if (bound >= cutoff || draft?.Cost <= bound + SlotProblem.Tolerance)
        {
            return (draft, bound);
        }

        var (whole, wholeBound) = Solve(problem, cutoff, relaxed: false, budget, untilShare);
        return (whole ?? draft, Math.Max(bound, Math.Min(cutoff, wholeBound)));
    }

    private (Draft? Draft, double Bound) Solve(SlotProblem problem, double cutoff, bool relaxed, Budget budget, double untilShare)
    {
        using var milp = new Milp(relaxed ? MilpKind.Relaxed : MilpKind.Light);
        var model = new AssignmentModel(problem, this, milp);
        if (!relaxed)
        {
            milp.CutOffAt(cutoff);
        }

        var (found, bound) = milp.Solve(budget, untilShare, MostNodes);
        var draft = found && bound < cutoff && model.Seating() is { } seats
            ? new Draft(problem, Routes, Sizes, [.. seats, .. Kept?.Seats ?? []])
            : null;
        var holds = draft?.Cost < cutoff && draft.CanRun(problem);
        return (holds ? draft : null, bound);
    }
}
