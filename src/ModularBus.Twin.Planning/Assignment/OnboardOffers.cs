using Google.OrTools.LinearSolver;

namespace ModularBus.Twin.Planning;

/// <summary>The part of the assignment MILP that finds volunteers on board.</summary>
internal static class OnboardOffers
{
    public static void Add(SlotProblem problem, AssignmentTask task, Milp milp, List<Allotment> allotments)
    {
        var byGroup = allotments.ToLookup(allotment => allotment.Pathway.Group);
        var exits = allotments.SelectMany(
            allotment => allotment.Pathway.Interchanges, (allotment, change) => (Place: (change.Feeder, change.Alight), allotment));
        foreach (var leaving in exits.GroupBy(exit => exit.Place, exit => exit.allotment))
        {
            var (bus, stop) = leaving.Key;
            var willingness = problem.Willingness.At(bus, task.Routes[bus]!.Calls[stop].Station);
            var levels = task.LevelsAt(problem, leaving.Key)
                .Select(level => new Level(willingness[level], problem.IncentiveCosts[level], milp.Binary()))
                .ToList();

            // (14)
            milp.AtMost(levels.Select(level => new Term(level.Chosen)), 1);
            foreach (var group in leaving.GroupBy(allotment => allotment.Pathway.Group))
            {
                var mostAboard = Math.Min(problem.Groups[group.Key].Riders, task.Sizes[bus] * problem.SeatsPerModule);
                var aboard = byGroup[group.Key].Where(allotment => allotment.Pathway.ArrivesAt(bus, stop));
                KeepTransfersWithinVolunteers(problem.Willingness, milp, levels, [.. group], aboard, mostAboard);
            }
        }
    }

    /// <summary>
    /// (12) and (41)-(44). One binary for each level and number of transfers asks for the smallest group that yields them,
    /// which keeps the rounding of (12) exact, with or without a confidence.
    /// </summary>
    private static void KeepTransfersWithinVolunteers(
        WillingnessTable table, Milp milp, List<Level> levels, List<Allotment> leaving, IEnumerable<Allotment> aboard, int mostAboard)
    {
        var transfers = leaving.ConvertAll(allotment => new Term(allotment.Riders));
        var arriving = aboard.Select(allotment => new Term(allotment.Riders)).ToList();
        var mostLeaving = leaving.Sum(allotment => allotment.Most);
        foreach (var level in levels)
        {
            var choices = new List<Term> { new(level.Chosen, -1) };
            for (var (riders, changing) = (1, 1); riders <= mostAboard && changing <= mostLeaving; riders++)
            {
                for (; changing <= table.Quota(riders, level.Willingness); changing++)
                {
                    var choice = milp.Binary();
                    milp.AddCost(choice, changing * (level.Cost + SlotProblem.TransferTieBreak));
                    choices.Add(new Term(choice));
                    transfers.Add(new Term(choice, -changing));
                    arriving.Add(new Term(choice, -riders));
                }
            }

            milp.AtMost(choices, 0);
        }

        milp.Exactly(transfers, 0);
        milp.AtLeast(arriving, 0);
    }

    private sealed record Level(double Willingness, double Cost, Variable Chosen);
}
