using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Simulated annealing on routes, sizes, times and seats together.</summary>
internal static class Annealing
{
    private const int MovesBetweenChecks = 64;
    private const int WorkForMove = 30;

    /// <summary>The best state that each chain of the last round met, the best first.</summary>
    /// <param name="start">Null to begin with no bus.</param>
    /// <param name="untilShare">The share of a time limit by which a search that must hurry should have cooled.</param>
    public static Snapshot[] Run(
        SlotProblem problem, RandomKey key, Snapshot? start, Chains[] rounds, Budget budget, double untilShare)
    {
        var hope = Repair.HopeIn(problem, budget);
        Snapshot[] best = [start ?? new Snapshot(new SearchState(problem))];
        var (done, all) = (0.0, rounds.Sum(chains => chains.Count * chains.Work));
        foreach (var (round, chains) in rounds.Index())
        {
            done += chains.Count * chains.Work;
            var (starts, share) = (best, untilShare * done / all);
            var ends = budget.InParallel(chains.Count, chain =>
            {
                var from = starts[chain % starts.Length];
                var schedule = new CoolingSchedule(budget, share, budget.TurnsLeft(chain, chains.Count));
                return round + chain > 0 && budget.IsPast(1)
                    ? from
                    : Cool(problem, from, new Dice(key.With(round).With(chain)), chains, hope, schedule, budget);
            });
            best = [.. ends.OrderBy(end => end.Cost)];
        }

        return best;
    }

    private static Snapshot Cool(
        SlotProblem problem, Snapshot best, Dice dice, Chains chains, double hope, CoolingSchedule schedule, Budget budget)
    {
        var state = best.Restore(problem);
        var repair = new Repair(problem, state, dice, hope);
        var moves = new Moves(problem, state, dice, repair);

        // Hot enough at first to give up a few riders, and more where they come in groups.
        var hot = chains.Heat * problem.UnservedCost * Math.Pow(
            problem.Groups.Average(group => Math.Min(group.Riders, problem.MostSeats)), 0.25);
        var snapshotEvery = Math.Max(1, problem.Groups.Length / 16);

        // A move that meets new stations works through their draws, which may take longer than all others together.
        var isSlow = problem.Belief.Draws.Count > 1_000;
        for (long made = 0; ;)
        {
            var progress = schedule.Progress(state.Work / chains.Work);
            if ((progress >= 1 && made > 0) || budget.IsOverdue())
            {
                return state.Cost < best.Cost ? new Snapshot(state) : best;
            }

            var temperature = hot * CoolingSchedule.Temperature(progress);
            for (var until = made + MovesBetweenChecks; made < until && !(isSlow && budget.IsOverdue()); made++)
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
}
