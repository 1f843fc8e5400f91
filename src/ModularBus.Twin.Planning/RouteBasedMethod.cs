using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A plan, and a cost that no plan undercuts.</summary>
internal readonly record struct Solution(Draft Draft, double Bound);

/// <summary>The default method.</summary>
internal static class RouteBasedMethod
{
    public static Solution Solve(SlotProblem problem, RandomKey key, Budget budget)
    {
        var best = Draft.NoService(problem);
        if (problem.Groups.Length == 0)
        {
            return new Solution(best, best.Cost);
        }

        var routes = RouteList.Of(problem, 20000);
        var exact = routes is not null && ExactMethod.IsAffordable(problem, routes.Length, budget.Effort);
        var moves = (long)(Tuning.Moves * (exact ? 0.25 : 1) * budget.Effort * Math.Min(5e6, 1500 * problem.MostBuses * Math.Sqrt(problem.Groups.Sum(group => group.Riders)))) + 1;
        foreach (var draft in budget.InParallel(2, chain => Annealing.Run(problem, key.With(chain), moves, budget, 0.9)))
        {
            best = best.OrBetter(draft);
        }

        return exact ? new ExactMethod(problem, routes!, budget, 0.95).Solve(best) : new Solution(best, SeatMinuteBound.Of(problem));
    }
}
