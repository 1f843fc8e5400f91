namespace ModularBus.Twin.Planning;

/// <summary>
/// Improves a plan with the assignment MILP, on its routes and in its timetable. A large plan is taken a few buses at a time:
/// the groups that could ride them are seated afresh, and the others keep their seats.
/// </summary>
internal static class Reseating
{
    private const int PathwaysListed = 300_000;
    private const int PathwaysInStep = 1200;
    private const int NodesInStep = 20;

    /// <param name="mostPathways">The budget of work: the pathways of all steps together.</param>
    public static Draft Improve(SlotProblem problem, Draft draft, double mostPathways, Budget budget, double untilShare)
    {
        if (budget.IsPast(untilShare))
        {
            return draft;
        }

        var (routes, sizes) = (draft.Routes, draft.Sizes);
        var list = new PathwayList(problem, routes, draft.Schedule(problem).Delays);

        // Many buses on one line offer millions of pathways that hardly differ.
        var most = PathwaysListed / problem.Groups.Length;
        var inUse = draft.Seats.ToLookup(held => held.Pathway.Group, held => held.Pathway);
        List<Pathway>[] pathways =
        [
            .. problem.Groups
                .TakeWhile(_ => !budget.IsPast(untilShare))
                .Select((_, group) => list.Of(group, mostChanges: 1).Take(most).Union(inUse[group]).ToList()),
        ];
        if (budget.IsPast(untilShare))
        {
            return draft;
        }

        var groupsOn = pathways.SelectMany(ofGroup => ofGroup)
            .SelectMany(pathway => pathway.Hops, (pathway, hop) => (hop.Bus, pathway.Group))
            .Distinct()
            .ToLookup(use => use.Bus, use => use.Group);

        var waiting = groupsOn.Select(bus => bus.Key).ToList();
        while (waiting.Count > 0 && mostPathways > 0 && !budget.IsPast(untilShare))
        {
            var groups = new HashSet<int>();
            for (var count = 0; waiting.Count > 0 && count < PathwaysInStep;)
            {
                // Buses that share the most groups have the most to gain from being seated together.
                var bus = waiting.MaxBy(other => groupsOn[other].Count(groups.Contains));
                waiting.Remove(bus);
                foreach (var group in groupsOn[bus].TakeWhile(_ => count < 2 * PathwaysInStep).Where(groups.Add))
                {
                    count += pathways[group].Count;
                }
            }

            var task = new AssignmentTask(routes, sizes, [.. groups.Order().SelectMany(group => pathways[group])])
            {
                Kept = new Draft(problem, routes, sizes, draft.Seats.Where(held => !groups.Contains(held.Pathway.Group))),
                MostNodes = NodesInStep,
            };
            draft = draft.OrBetter(task.Solve(problem, draft.Cost, budget, untilShare).Draft);
            mostPathways -= task.Pathways.Count;
        }

        return Trimming.Of(problem, draft, budget, untilShare);
    }
}
