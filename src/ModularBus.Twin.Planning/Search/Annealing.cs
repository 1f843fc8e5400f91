using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Simulated annealing on routes, sizes, times and seats together.</summary>
internal static class Annealing
{
    private const int MovesBetweenChecks = 64;
    private const int WorkForMove = 30;
    private const double WarmShare = 0.88;

    /// <summary>The best plan met in one cooling.</summary>
    /// <param name="heat">The first temperature, as a share of the cost of an unserved rider.</param>
    /// <param name="untilShare">The share of a time limit by which it must have cooled.</param>
    public static Draft Run(SlotProblem problem, RandomKey key, double mostWork, double heat, Budget budget, double untilShare)
    {
        var (state, dice) = (new SearchState(problem), new Dice(key));
        var repair = new Repair(problem, state, dice);
        var moves = new Moves(problem, state, dice, repair);

        // Hot enough at first to give up a few riders, and more where they come in groups.
        var hot = heat * problem.UnservedCost * Math.Pow(
            problem.Groups.Average(group => Math.Min(group.Riders, problem.MostSeats)), 0.25);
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

            var temperature = hot * Cooling(progress);
            for (var until = made + MovesBetweenChecks; made < until; made++)
            {
                var acceptable = state.Cost - (temperature * Math.Log(dice.Uniform()));
                state.Work += WorkForMove;
                moves.MakeOne(acceptable);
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

    /// <summary>
    /// Routes take their shape while it is still warm, so most of the work goes there. A short quench then settles the seats.
    /// </summary>
    private static double Cooling(double progress) =>
        Math.Pow(0.3, Math.Min(1, progress / WarmShare)) * Math.Pow(0.05, Math.Max(0, progress - WarmShare) / (1 - WarmShare));
}
