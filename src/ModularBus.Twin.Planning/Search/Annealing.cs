using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Simulated annealing on routes, sizes, times and seats together.</summary>
internal static class Annealing
{
    private const int MovesBetweenChecks = 64;
    private const int WorkForMove = 30;

    /// <summary>The best plan met in one cooling.</summary>
    /// <param name="untilShare">The share of a time limit by which it must have cooled.</param>
    public static Draft Run(SlotProblem problem, RandomKey key, double mostWork, Budget budget, double untilShare)
    {
        var (state, dice) = (new SearchState(problem), new Dice(key));
        var repair = new Repair(problem, state, dice);
        var moves = new Moves(problem, state, dice, repair);
        var (hot, cold) = Temperatures(problem);
        var best = new Snapshot(state);
        var fromShare = budget.ShareUsed;
        var snapshotEvery = Math.Max(1, problem.Groups.Length / 16);
        for (long made = 0; ;)
        {
            // The clock takes over only once it is well ahead of the work, so that a generous limit changes nothing.
            budget.Cancellation.ThrowIfCancellationRequested();
            var byClock = untilShare <= fromShare ? 1 : (((budget.ShareUsed - fromShare) / (untilShare - fromShare)) - 0.2) / 0.8;
            var progress = state.Work / mostWork;
            if (byClock > progress)
            {
                progress = byClock;
                budget.NoteCutShort();
            }

            if (progress >= 1 && made > 0)
            {
                return (state.Cost < best.Cost ? new Snapshot(state) : best).ToDraft(problem);
            }

            var temperature = hot * Math.Pow(cold / hot, progress);
            for (var until = made + MovesBetweenChecks; made < until; made++)
            {
                var acceptable = state.Cost - (temperature * Math.Log(dice.Uniform()));
                state.Work += WorkForMove;
                moves.MakeOne();
                repair.Finish(acceptable);
                if (state.Cost <= acceptable && state.ModulesSuffice())
                {
                    state.Keep();
                }
                else
                {
                    state.TakeBack();
                }

                if (state.Cost < best.Cost - SlotProblem.Tolerance && made % snapshotEvery == 0)
                {
                    best = new Snapshot(state);
                }
            }
        }
    }

    /// <summary>Hot enough at first to give up a group's riders, and cold enough at last to tell one link's cost.</summary>
    private static (double Hot, double Cold) Temperatures(SlotProblem problem)
    {
        var groupSize = problem.Groups.Average(group => Math.Min(group.Riders, problem.MostSeats));
        var hot = 0.4 * problem.UnservedCost * Math.Sqrt(groupSize);
        var linkCost = problem.Roads.All.Average(road => (road.Km * problem.CostPerKm[1]) + (road.Minutes * problem.Roads.RideCostPerMinute));
        return (hot, Math.Clamp(0.1 * linkCost, hot / 1e4, hot / 10));
    }
}
