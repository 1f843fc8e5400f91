using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A plan, and a cost that no plan undercuts.</summary>
internal readonly record struct Solution(Draft Draft, double Bound);

/// <summary>The default method: anneal, and then either prove the optimum or improve the plan and bound it.</summary>
internal static class RouteBasedMethod
{
    private const int DraftsImproved = 2;
    private const int MostRoutesForProof = 20_000;

    public static Solution Solve(SlotProblem problem, RandomKey key, Budget budget)
    {
        var none = Draft.NoService(problem);
        if (problem.Groups.Length == 0)
        {
            return new Solution(none, none.Cost);
        }

        var work = new WorkShares(problem, budget.Effort);
        var routes = RouteList.Count(problem, Math.Max(MostRoutesForProof, work.RoutesForBound));
        var provable = routes <= MostRoutesForProof && ExactMethod.IsAffordable(problem, (int)routes, budget.Effort);
        var chains = provable ? work.SearchBeforeProof : work.Search;
        var drafts = budget.InParallel(
            chains.Count,
            untilShare: provable ? 0.3 : routes <= work.RoutesForBound ? 0.72 : 0.85,
            (chain, share) => Annealing.Run(problem, key.With(chain), chains.Work, chains.Heat, budget, share));
        drafts = [.. drafts.OrderBy(draft => draft.Cost)];
        var (best, bound) = (drafts.Aggregate(none, (first, second) => first.OrBetter(second)), 0.0);
        if (provable)
        {
            (best, bound) = new ExactMethod(problem, RouteList.Of(problem), budget, untilShare: 0.9).Solve(best);
            if (bound >= best.Cost - SlotProblem.Tolerance)
            {
                return new Solution(best, bound);
            }
        }

        var bounding = routes <= work.RoutesForBound ? 1 : 0;
        var steps = budget.InParallel(bounding + DraftsImproved, untilShare: 0.94, (task, share) => task < bounding
            ? new Solution(none, RouteBound.Of(problem, work.Bound, budget, share))
            : new Solution(Reseating.Improve(problem, drafts[task - bounding], work.JourneysReseated, budget, share), 0));
        return new Solution(
            steps.Aggregate(best, (first, second) => first.OrBetter(second.Draft)),
            steps.Select(step => step.Bound).Concat([bound, SeatMinuteBound.Of(problem)]).Max());
    }
}
