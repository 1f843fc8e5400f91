namespace ModularBus.Twin.Planning;

/// <summary>
/// A lower bound by column generation. Any prices give a Lagrangian bound, once every route has been gone through at them. Where
/// that can be afforded only once, the rounds before it hunt for their columns instead.
/// </summary>
internal sealed class RouteBound
{
    private const int ColumnsInRound = 45;
    private const int LevellingRounds = 10;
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
                bound = Math.Max(bound, GoThroughAll(ColumnsInRound, work.MostRoutes)?.Bound ?? 0);
            }
            else
            {
                Hunt(work.HuntsInRound);
            }

            var temperature = problem.UnservedCost * lastTemperature * Math.Pow(FirstTemperature / lastTemperature, (left - 2.0) / work.Rounds);
            master.Improve(temperature, stride: 0.4 * temperature / Math.Sqrt(work.Rounds));
        }

        var hunted = work.Rounds - work.FullRounds;
        var last = GoThroughAll(ColumnsInRound + (hunted * work.HuntsInRound / 2), work.MostRoutes);
        return last is null ? bound : Math.Max(bound, hunted == 0 ? last.Bound : Level(last, problem.UnservedCost * lastTemperature));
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

    /// <summary>The bound at the master's prices, from all routes.</summary>
    /// <param name="kept">How many to keep. They are the best from each start, which differ more than the best of all.</param>
    /// <returns>Null where some routes were not tried.</returns>
    private Survey? GoThroughAll(int kept, double mostRoutes)
    {
        var prices = PricesAfterTransfers();
        var pricing = new RoutePricing(problem, prices);
        bool MustStop() => pricing.RoutesTried > mostRoutes || timeIsUp();
        var each = Math.Max(1, kept / starts.Length);
        var found = starts.TakeWhile(_ => !MustStop()).Select(station => pricing.BestFrom(station, each, MustStop)).ToList();
        if (MustStop())
        {
            return null;
        }

        var others = found.Select(best => best.Length < each ? 0 : best.Min(route => route.Gain)).DefaultIfEmpty().Max();
        Route[] routes = [.. found.SelectMany(best => best, (_, route) => route.Route)];
        return new Survey(prices, routes, others, BoundAt(prices, routes, leastGain: 0));
    }

    /// <summary>
    /// The hunts miss a few routes, which then stand far ahead and lower the bound for every bus. Higher prices bring them back, and
    /// need no further survey, since they raise no route's gain.
    /// </summary>
    private double Level(Survey survey, double temperature)
    {
        master.OnlyRaise(survey.Prices, survey.MostGainOfOthers);
        var bound = survey.Bound;
        for (var round = 0; round < LevellingRounds && !timeIsUp(); round++, temperature *= 0.8)
        {
            master.Improve(temperature, stride: 0.03 * temperature);
            bound = Math.Max(bound, BoundAt(master.Prices, survey.Routes, survey.MostGainOfOthers));
        }

        return bound;
    }

    /// <summary>The bound, where no route but these gains more than the least. It adds the columns of those that do.</summary>
    private double BoundAt(Prices prices, Route[] routes, double leastGain)
    {
        var (pricing, mostGain) = (new RoutePricing(problem, prices), leastGain);
        foreach (var route in routes)
        {
            if (pricing.GainOf(route, leastGain) is { } gain)
            {
                master.Add(pricing.Load(route));
                mostGain = Math.Max(mostGain, gain);
            }
        }

        var riders = problem.Groups.Zip(prices.Rider, (group, price) => group.Riders * price).Sum();
        return problem.CostOfNoService - riders - (problem.Supply.Count * prices.Module) - (problem.MostBuses * mostGain);
    }

    /// <summary>What going through all routes has shown.</summary>
    private sealed record Survey(Prices Prices, Route[] Routes, double MostGainOfOthers, double Bound);
}
