namespace ModularBus.Twin.Planning;

/// <summary>
/// Improves a plan with the assignment MILP, on its routes and in its timetable. A large plan is taken a few buses at a time:
/// the groups that could ride them are seated afresh, and the others keep their seats.
/// </summary>
internal static class Reseating
{
    private const int JourneysListed = 300_000;
    private const int JourneysInStep = 1200;
    private const int NodesInStep = 20;

    /// <param name="mostJourneys">The budget of work: the journeys of all steps together.</param>
    public static Draft Improve(SlotProblem problem, Draft draft, double mostJourneys, Budget budget, double untilShare)
    {
        if (budget.IsPast(untilShare))
        {
            return draft;
        }

        var (routes, sizes) = (draft.Routes, draft.Sizes);
        var list = new JourneyList(problem, routes, draft.Schedule(problem).Delays);

        // Many buses on one line offer millions of journeys that hardly differ.
        var most = JourneysListed / problem.Groups.Length;
        var inUse = draft.Seats.ToLookup(held => held.Journey.Group, held => held.Journey);
        List<Journey>[] journeys =
        [
            .. problem.Groups
                .TakeWhile(_ => !budget.IsPast(untilShare))
                .Select((_, group) => list.Of(group, mostChanges: 1).Take(most).Union(inUse[group]).ToList()),
        ];
        if (budget.IsPast(untilShare))
        {
            return draft;
        }

        var groupsOn = journeys.SelectMany(ofGroup => ofGroup)
            .SelectMany(journey => journey.Hops, (journey, hop) => (hop.Bus, journey.Group))
            .Distinct()
            .ToLookup(use => use.Bus, use => use.Group);

        var waiting = groupsOn.Select(bus => bus.Key).ToList();
        while (waiting.Count > 0 && mostJourneys > 0 && !budget.IsPast(untilShare))
        {
            var groups = new HashSet<int>();
            for (var count = 0; waiting.Count > 0 && count < JourneysInStep;)
            {
                // Buses that share the most groups have the most to gain from being seated together.
                var bus = waiting.MaxBy(other => groupsOn[other].Count(groups.Contains));
                waiting.Remove(bus);
                foreach (var group in groupsOn[bus].TakeWhile(_ => count < 2 * JourneysInStep).Where(groups.Add))
                {
                    count += journeys[group].Count;
                }
            }

            var task = new AssignmentTask(routes, sizes, [.. groups.Order().SelectMany(group => journeys[group])])
            {
                Kept = new Draft(problem, routes, sizes, draft.Seats.Where(held => !groups.Contains(held.Journey.Group))),
                MostNodes = NodesInStep,
            };
            draft = draft.OrBetter(task.Solve(problem, draft.Cost, budget, untilShare).Draft);
            mostJourneys -= task.Journeys.Count;
        }

        return Trimming.Of(problem, draft, budget, untilShare);
    }
}
