using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Simulated annealing on routes, sizes, times and seats together. A population of chains cools in rounds, and after each round
/// the better chains take the places of the worse, so that little work goes to those that have settled badly.
/// </summary>
internal static class Annealing
{
    private const int MovesBetweenChecks = 64;
    private const int WorkForMove = 30;

    // Most rounds end warm, so a chain is judged by the best that it meets in the last part of one.
    private const double JudgedFrom = 0.7;

    /// <summary>The best state in which a chain ends.</summary>
    /// <param name="start">Null to begin with no bus.</param>
    /// <param name="table">Null where there are too many routes to redraw from them all.</param>
    /// <param name="untilShare">The share of a time limit by which a search that must hurry should have cooled.</param>
    public static Snapshot Run(
        SlotProblem problem, RandomKey key, Snapshot? start, RouteTable? table, Population population, Budget budget, double untilShare)
    {
        var (hope, overrun, counts) = (Repair.HopeIn(problem, budget), new Overrun(budget), population.Chains);
        var all = counts.Sum();

        // Hot enough at first to give up a few riders, and more where they come in groups.
        var hot = population.Heat * problem.UnservedCost * Math.Pow(
            problem.Groups.Average(group => Math.Min(group.Riders, problem.MostSeats)), 0.25);
        Snapshot[] ends = [start ?? new Snapshot(new SearchState(problem))];
        foreach (var (round, count) in counts.Index().TakeWhile(round => round.Index == 0 || !budget.IsPast(1)))
        {
            var (starts, left) = (ends[..Math.Min(ends.Length, (count + 1) / 2)], counts[round..].Sum());
            ends = budget.InParallel(count, index =>
            {
                var from = starts[index % starts.Length];
                if (index > 0 && budget.IsPast(1))
                {
                    return from;
                }

                var schedule = new CoolingSchedule(
                    budget, more => overrun.MustHurryAfter(more, all), untilShare, budget.Turns(left - index, count));
                return new Chain(problem, from.Restore(problem), new Dice(key.With(round).With(index)), table, hope).Cool(
                    work => schedule.Progress(work * all / population.Work),
                    progress => hot * CoolingSchedule.Temperature((round + progress) / counts.Length),
                    budget);
            });
            ends = [.. ends.OrderBy(end => end.Cost)];
        }

        return ends[0];
    }

    private sealed class Chain
    {
        private readonly SlotProblem problem;
        private readonly SearchState state;
        private readonly Dice dice;
        private readonly Repair repair;
        private readonly Moves moves;

        public Chain(SlotProblem problem, SearchState state, Dice dice, RouteTable? table, double hope)
        {
            (this.problem, this.state, this.dice, repair) = (problem, state, dice, new Repair(problem, state, dice, hope));
            moves = new Moves(problem, state, dice, repair, table);
        }

        /// <param name="progressAt">By the work done, from 0 to 1.</param>
        /// <param name="temperatureAt">By progress.</param>
        public Snapshot Cool(Func<double, double> progressAt, Func<double, double> temperatureAt, Budget budget)
        {
            Snapshot? best = null;
            var snapshotEvery = Math.Max(1, problem.Groups.Length / 16);

            // A move that meets new stations works through their draws, which may take longer than all others together.
            var isSlow = problem.Belief.Draws.Count > 1_000;
            for (long made = 0; ;)
            {
                var progress = progressAt(state.Work);
                if ((progress >= 1 && made > 0) || budget.IsOverdue())
                {
                    return best is null || state.Cost < best.Cost ? new Snapshot(state) : best;
                }

                var temperature = temperatureAt(progress);
                for (var until = made + MovesBetweenChecks; made < until && !(isSlow && budget.IsOverdue()); made++)
                {
                    Move(temperature);
                    if (progress > JudgedFrom && made % snapshotEvery == 0 && !(state.Cost >= best?.Cost - SlotProblem.Tolerance))
                    {
                        best = new Snapshot(state);
                    }
                }
            }
        }

        private void Move(double temperature)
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
        }
    }
}
