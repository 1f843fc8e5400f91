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
        var kept = problem.Earlier is null
            ? null
            : Reseating.Improve(problem, problem.Earlier.AsDraft(), work.PathwaysReseated, budget, untilShare: 0.2);
        var rounds = kept is not null ? work.SearchAgain : provable ? work.SearchBeforeProof : work.Search;
        var start = kept is null ? null : Snapshot.Of(problem, kept);
        var drafts = Annealing.Run(problem, key, start, rounds, budget, provable ? 0.3 : boundByRoutes ? 0.72 : 0.85)
            .Take(DraftsImproved)
            .Select(end => end.ToDraft(problem))
            .ToArray();
        Draft Better(Draft first, Draft second) => second.Cost > kept?.Cost ? first : first.OrBetter(second);
        var (best, bound) = (drafts.Aggregate(kept ?? none, Better), 0.0);
        if (provable && !budget.IsPast(ProofShare))
        {
            var proof = new ExactMethod(problem, RouteList.Of(problem), budget, ProofShare).Solve(best);
            (best, bound) = (Better(best, proof.Draft), proof.Bound);
            if (bound >= proof.Draft.Cost - SlotProblem.Tolerance)
            {
                return new Solution(best, bound);
            }
        }

        bound = Math.Max(bound, SeatMinuteBound.Of(problem, budget));
        List<Action<double>> steps =
            boundByRoutes ? [share => bound = Math.Max(bound, RouteBound.Of(problem, work.Bound, budget, share))] : [];
        steps.AddRange(Enumerable.Range(0, drafts.Length).Select<int, Action<double>>(index =>
            share => drafts[index] = Reseating.Improve(problem, drafts[index], work.PathwaysReseated, budget, share)));
        budget.InParallel(steps, untilShare: 0.97);
        return new Solution(drafts.Aggregate(best, Better), bound);
    }
}
