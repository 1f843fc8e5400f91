namespace ModularBus.Twin.Planning;

/// <summary>
/// A lower bound by column generation. Any prices give a Lagrangian bound, once every route has been gone through at them. Where
/// that can be afforded only once, the rounds before it hunt for their columns instead.
/// </summary>
internal sealed class RouteBound
{
    private const int ColumnsInRound = 45;
    private const double FirstPriceShare = 0.8;

    // In unserved riders.
    private const double FirstTemperature = 0.3;

    private readonly SlotProblem problem;
    private readonly Func<bool> timeIsUp;
    private readonly int[] starts;
    private readonly TransferPricing transfers;
    private readonly RouteMaster master;
    private readonly RouteHunt hunt;

    private RouteBound(SlotProblem problem, Func<bool> timeIsUp)
    {
        (this.problem, this.timeIsUp, starts) = (problem, timeIsUp, [.. problem.Supply.Starts]);
        (transfers, hunt) = (new TransferPricing(problem), new RouteHunt(problem));
        master = new RouteMaster(problem, transfers.HasTransfers, problem.MostSaving.Select(saving => FirstPriceShare * saving));
    }

    /// <returns>0 where time ran out before any round had gone through all routes.</returns>
    public static double Of(SlotProblem problem, BoundWork work, Budget budget, double untilShare) =>
        budget.IsPast(untilShare) ? 0 : new RouteBound(problem, () => budget.IsPast(untilShare)).Raise(work);

    private double Raise(BoundWork work)
    {
        // Prices that must hold against routes not yet seen are better left smooth.
        var lastTemperature = Math.Max(0.005, 0.05 / work.FullRounds);
        var bound = 0.0;
        for (var left = work.Rounds; left > 1 && !timeIsUp(); left--)
        {
            if (left <= work.FullRounds)
            {
                bound = Math.Max(bound, Price(work.MostRoutes));
            }
            else
            {
                Hunt(work.HuntsInRound);
            }

            var temperature = problem.UnservedCost * lastTemperature * Math.Pow(FirstTemperature / lastTemperature, (left - 2.0) / work.Rounds);
            master.Improve(temperature, stride: 0.4 * temperature / Math.Sqrt(work.Rounds));
        }

        return Math.Max(bound, Price(work.MostRoutes));
    }

    private void Hunt(int chains)
    {
        var (pricing, known) = (new RoutePricing(problem, PricesAfterTransfers()), master.Routes);
        for (var chain = 0; chain < chains && !timeIsUp(); chain++)
        {
            if (hunt.Find(pricing, known) is { } route)
            {
                master.Add(pricing.Load(route));
            }
        }
    }

    /// <summary>The master's prices, raised to where no rider gains by changing bus. It adds the paths on which one did.</summary>
    private Prices PricesAfterTransfers()
    {
        var prices = master.Prices;
        foreach (var path in transfers.Best(prices.Seat, timeIsUp).OfType<TransferPath>())
        {
            master.Add(path);
            prices.Rider[path.Group] = Math.Max(prices.Rider[path.Group], path.Gain);
        }

        return prices;
    }

    /// <summary>The bound at the master's prices. It adds the best columns from each start, which differ more than the best of all.</summary>
    private double Price(double mostRoutes)
    {
        var prices = PricesAfterTransfers();
        var pricing = new RoutePricing(problem, prices);

        // Once true it stays so, and then some routes have not been tried.
        bool MustStop() => pricing.RoutesTried > mostRoutes || timeIsUp();
        var (each, mostGain) = (Math.Max(1, ColumnsInRound / starts.Length), 0.0);
        foreach (var (route, gain) in starts.TakeWhile(_ => !MustStop()).SelectMany(station => pricing.BestFrom(station, each, MustStop)))
        {
            master.Add(pricing.Load(route));
            mostGain = Math.Max(mostGain, gain);
        }

        var charged = problem.Groups.Zip(prices.Rider, (group, price) => group.Riders * price).Sum() + (problem.Supply.Count * prices.Module);
        return MustStop() ? 0 : problem.CostOfNoService - charged - (problem.MostBuses * mostGain);
    }
}
