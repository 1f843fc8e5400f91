using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A plan, and a cost that no plan undercuts.</summary>
internal sealed record Solution(Draft Draft, double Bound);

/// <summary>The default method: anneal, and then either prove the optimum or improve the plan and bound it.</summary>
internal static class RouteBasedMethod
{
    private const int DraftsImproved = 2;
    private const int MostRoutesForProof = 20_000;
    private const double ProofShare = 0.9;

    public static Solution Solve(SlotProblem problem, RandomKey key, Budget budget)
    {
        var none = Draft.NoService(problem);
        if (problem.Groups.Length == 0)
        {
            return new Solution(none, none.Cost);
        }

        var work = new WorkShares(problem, budget.Effort);
        var routes = RouteList.Count(problem, Math.Max(MostRoutesForProof, work.RoutesForBound), budget);
        var provable = routes <= MostRoutesForProof && ExactMethod.IsAffordable(problem, (int)routes, budget.Effort);
        var boundByRoutes = routes <= work.RoutesForBound;
        var drafts = provable
            ? Annealing.Run(problem, key, work.SearchBeforeProof, budget, untilShare: 0.3)
            : Annealing.Run(problem, key, work.Search, budget, untilShare: boundByRoutes ? 0.72 : 0.85);
        drafts = [.. drafts.OrderBy(draft => draft.Cost)];
        var (best, bound) = (drafts.Aggregate(none, (first, second) => first.OrBetter(second)), 0.0);
        if (provable && !budget.IsPast(ProofShare))
        {
            (best, bound) = new ExactMethod(problem, RouteList.Of(problem), budget, ProofShare).Solve(best);
            if (bound >= best.Cost - SlotProblem.Tolerance)
            {
                return new Solution(best, bound);
            }
        }

        bound = Math.Max(bound, SeatMinuteBound.Of(problem, budget));
        var improved = drafts[..DraftsImproved];
        List<Action<double>> steps =
            boundByRoutes ? [share => bound = Math.Max(bound, RouteBound.Of(problem, work.Bound, budget, share))] : [];
        steps.AddRange(Enumerable.Range(0, DraftsImproved).Select<int, Action<double>>(index =>
            share => improved[index] = Reseating.Improve(problem, drafts[index], work.PathwaysReseated, budget, share)));
        budget.InParallel(steps, untilShare: 0.97);
        return new Solution(improved.Aggregate(best, (first, second) => first.OrBetter(second)), bound);
    }
}
