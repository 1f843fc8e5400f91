using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A plan, and a cost that no plan undercuts.</summary>
internal sealed record Solution(Draft Draft, double Bound);

/// <summary>The default method: prove the optimum where that is within reach, and otherwise search for a plan and bound it.</summary>
internal sealed class RouteBasedMethod
{
    private const int MostRoutesListed = 20_000;
    private const double ProofShare = 0.9;

    private readonly SlotProblem problem;
    private readonly RandomKey key;
    private readonly Budget budget;
    private readonly WorkShares work;
    private readonly Route[]? routes;

    /// <summary>The earlier plan's routes with their riders seated again, which no answer may be dearer than.</summary>
    private readonly Draft? kept;

    private RouteBasedMethod(SlotProblem problem, RandomKey key, Budget budget)
    {
        (this.problem, this.key, this.budget, work) = (problem, key, budget, new WorkShares(problem, budget.Effort));
        routes = RouteList.Of(problem, MostRoutesListed);
        kept = problem.Earlier is null ? null : Reseated(problem.Earlier.AsDraft(), untilShare: 0.2);
    }

    public static Solution Solve(SlotProblem problem, RandomKey key, Budget budget) => problem.Groups.Length == 0
        ? new Solution(Draft.NoService(problem), problem.CostOfNoService)
        : new RouteBasedMethod(problem, key, budget).Solve();

    private Solution Solve()
    {
        if (routes is null || !ExactMethod.IsAffordable(problem, routes.Length, budget.Effort))
        {
            var (draft, bound) = budget.SideBySide(Search, Bound);
            return new Solution(draft, bound);
        }

        var first = Anneal(work.SearchBeforeProof, table: null, untilShare: 0.3);
        var proof = budget.IsPast(ProofShare)
            ? new Solution(first, 0)
            : new ExactMethod(problem, routes, budget, ProofShare).Solve(first);
        var best = Better(first, proof.Draft);
        if (proof.Bound >= proof.Draft.Cost - SlotProblem.Tolerance)
        {
            return new Solution(best, proof.Bound);
        }

        var (improved, priced) = budget.SideBySide(share => Better(best, Reseated(best, share)), Bound);
        return new Solution(improved, Math.Max(proof.Bound, priced));
    }

    private Draft Search(double untilShare)
    {
        var table = routes is null || budget.IsPast(0.1) ? null : RouteTable.Of(problem, routes);
        var draft = Anneal(work.Search(redraws: table is not null), table, 0.88 * untilShare);
        return Better(draft, Reseated(draft, untilShare));
    }

    private Draft Anneal(Population population, RouteTable? table, double untilShare)
    {
        var start = kept is null ? null : Snapshot.Of(problem, kept);
        var end = Annealing.Run(problem, key, start, table, population, budget, untilShare);
        return Better(kept ?? Draft.NoService(problem), end.ToDraft(problem));
    }

    private double Bound(double untilShare)
    {
        var bound = SeatMinuteBound.Of(problem, budget);
        return !budget.IsPast(untilShare) && work.Bound(routes?.Length ?? RouteList.Estimate(problem)) is { } rounds
            ? RouteBound.Of(problem, rounds, budget, untilShare, known: bound)
            : bound;
    }

    private Draft Reseated(Draft draft, double untilShare) =>
        Reseating.Improve(problem, draft, work.PathwaysReseated, budget, untilShare);

    private Draft Better(Draft first, Draft second) => second.Cost > kept?.Cost ? first : first.OrBetter(second);
}
