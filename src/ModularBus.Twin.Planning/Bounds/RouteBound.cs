namespace ModularBus.Twin.Planning;

/// <summary>
/// A lower bound by column generation, for slots whose routes can all be gone through many times. Every round gives a valid
/// Lagrangian bound, so it may stop at any one.
/// </summary>
internal sealed class RouteBound : IDisposable
{
    private const int ColumnsInRound = 45;
    private const int WorkForMatrixEntry = 30;
    private const double CloseEnough = 1e-3;
    private const double FirstPriceShare = 0.4;

    private readonly SlotProblem problem;
    private readonly Budget budget;
    private readonly double untilShare;
    private readonly int[] starts;
    private readonly TransferPricing transfers;
    private readonly RouteMaster master;
    private long work;

    private RouteBound(SlotProblem problem, Budget budget, double untilShare)
    {
        (this.problem, this.budget, this.untilShare, starts) = (problem, budget, untilShare, [.. problem.Supply.Starts]);
        transfers = new TransferPricing(problem);
        master = new RouteMaster(problem, transfers.HasTransfers);
    }

    public static double Of(SlotProblem problem, double mostWork, Budget budget, double untilShare)
    {
        if (budget.IsPast(untilShare))
        {
            return 0;
        }

        using var bound = new RouteBound(problem, budget, untilShare);
        return bound.Raise(mostWork);
    }

    public void Dispose() => master.Dispose();

    /// <summary>Once true, it stays so, and the round in hand bounds nothing.</summary>
    private bool TimeIsUp() => budget.IsPast(untilShare);

    private double Raise(double mostWork)
    {
        var start = problem.Groups.Select(
            group => FirstPriceShare * (problem.UnservedCost - problem.LeastRideCost(group.Origin, group.Destination)));
        var (bound, best) = Price(new Prices([.. start], new double[problem.Roads.All.Length], 0, 0));
        while (work < mostWork && master.Solve(budget, untilShare) is var (reached, prices)
            && reached - bound > CloseEnough * reached)
        {
            // Prices move only part of the way to the program's, which otherwise swing widely.
            work += WorkForMatrixEntry * master.Size;
            var trial = Price(best.Towards(prices, 0.5));
            (bound, best) = trial.Bound > bound ? trial : (bound, best);
        }

        return bound;
    }

    /// <summary>
    /// The bound at some prices. It adds the best columns from each start, which differ more than the best of all.
    /// </summary>
    private (double Bound, Prices Prices) Price(Prices prices)
    {
        var paths = transfers.Best(prices.Seat, TimeIsUp);
        foreach (var path in paths.OfType<TransferPath>().Where(path => path.Gain > prices.Rider[path.Group] + SlotProblem.Tolerance))
        {
            master.Add(path);
        }

        prices = prices with { Rider = [.. prices.Rider.Zip(paths, (price, path) => Math.Max(price, path?.Gain ?? 0))] };
        var mostGain = 0.0;
        foreach (var station in starts)
        {
            var pricing = new RoutePricing(problem, prices, Math.Max(1, ColumnsInRound / starts.Length), TimeIsUp);
            pricing.TryAllFrom(station);
            if (TimeIsUp())
            {
                return (double.NegativeInfinity, prices);
            }

            pricing.Best.ToList().ForEach(master.Add);
            (mostGain, work) = (Math.Max(mostGain, pricing.MostGain), work + pricing.Work);
        }

        var charged = problem.Groups.Zip(
            prices.Rider, (group, price) => group.Riders * price).Sum() + (problem.Supply.Count * prices.Module);
        return (problem.CostOfNoService - charged - (problem.MostBuses * (prices.Bus + mostGain)), prices);
    }
}
