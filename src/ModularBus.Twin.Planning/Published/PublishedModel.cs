using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The paper's MILP (1)-(45), as a file for another solver or as a way to plan.</summary>
public static class PublishedModel
{
    private const double NodesTimesVariables = 2e7;

    /// <summary>
    /// The model of one slot with the whole fleet. Its objective is the plan's cost, and its rows are named by equation.
    /// </summary>
    /// <exception cref="InputException">The scenario has advance offers, or the model would be too large.</exception>
    public static string Export(Scenario scenario, Slot slot, PlanOptions options, ModelFormat format) =>
        Export(scenario, slot, options, format, CancellationToken.None);

    /// <inheritdoc cref="Export(Scenario, Slot, PlanOptions, ModelFormat)"/>
    /// <exception cref="OperationCanceledException">The export was cancelled.</exception>
    public static string Export(
        Scenario scenario, Slot slot, PlanOptions options, ModelFormat format, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var budget = new Budget(options with { TimeLimit = null }, cancellation);
        var problem = new SlotProblem(scenario, slot, FleetState.StartOfDay, options.DrawSeed ?? options.Seed, budget);
        PublishedMilp.RefuseWhatItCannotHold(problem);
        return budget.UnlessOverdue(abandoned =>
        {
            using var milp = new Milp(MilpKind.Written, abandoned);
            _ = new PublishedMilp(problem, milp);
            return milp.Export(format);
        })!;
    }

    /// <summary>
    /// The model has no clock and no confidence. Where its seats break either, riders are seated again on its routes, and its
    /// optimum remains a bound.
    /// </summary>
    internal static Solution Solve(SlotProblem problem, Budget budget)
    {
        PublishedMilp.RefuseWhatItCannotHold(problem);
        var best = Draft.NoService(problem);
        var (bound, found) = budget.UnlessOverdue(abandoned => Optimize(problem, budget, abandoned)) ?? new Answer(0, null);
        if (found is var (routes, sizes, seats))
        {
            var draft = new Draft(problem, routes, sizes, seats);
            if (double.IsFinite(draft.Cost) && seats.All(held => !held.Pathway.Loops) && draft.CanRun(problem))
            {
                return new Solution(best.OrBetter(draft), bound);
            }

            best = best.OrBetter(draft.WithoutTransfers(problem));
            best = best.OrBetter(
                AssignmentTask.ForAllGroups(problem, routes, sizes)?.Solve(problem, best.Cost, budget, untilShare: 1.04).Draft);
        }

        return new Solution(best, bound);
    }

    private static Answer Optimize(SlotProblem problem, Budget budget, CancellationToken abandoned)
    {
        var milp = new Milp(MilpKind.Plain, abandoned);
        try
        {
            var model = new PublishedMilp(problem, milp);
            var (found, bound) = milp.Solve(
                budget, untilShare: 1, (long)Math.Clamp(budget.Effort * NodesTimesVariables / milp.VariableCount, 1, 1e15));
            return new Answer(bound, found ? model.Solution() : null);
        }
        finally
        {
            // Freeing a large model takes seconds, for which the answer need not wait.
            _ = Task.Run(milp.Dispose, CancellationToken.None);
        }
    }

    private sealed record Answer(double Bound, (Route?[] Routes, int[] Sizes, Seats[] Seats)? Found);
}
