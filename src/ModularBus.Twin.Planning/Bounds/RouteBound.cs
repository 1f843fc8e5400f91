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

    // In unserved riders. Prices that must hold against routes not yet seen are better left smooth.
    private const double FirstTemperature = 0.3;
    private const double HuntedTemperature = 0.05;
    private const double LastTemperature = 0.005;

    private readonly SlotProblem problem;
    private readonly Func<bool> timeIsUp;
    private readonly int[] starts;
    private readonly TransferPricing transfers;
    private readonly RouteMaster master;
    private readonly RouteHunt hunt;
    private long pricingWork;

    private RouteBound(SlotProblem problem, Func<bool> timeIsUp)
    {
        (this.problem, this.timeIsUp, starts) = (problem, timeIsUp, [.. problem.Supply.Starts]);
        (transfers, hunt) = (new TransferPricing(problem), new RouteHunt(problem));
        master = new RouteMaster(problem, transfers.HasTransfers, problem.MostSaving.Select(saving => FirstPriceShare * saving));
    }

    private long Work => pricingWork + master.Work + transfers.Work;

    /// <summary>The higher of this bound and a known one. It adds nothing unless a round has gone through all routes.</summary>
    public static double Of(SlotProblem problem, BoundWork work, Budget budget, double untilShare, double known = 0) =>
        budget.IsPast(untilShare) ? known : new RouteBound(problem, () => budget.IsPast(untilShare)).Raise(known, work);

    private double Raise(double bound, BoundWork work)
    {
        var (hunts, surveys, counted) = (0, 1, 0L);
        for (var left = work.Rounds - 1.0; left > 0 && !timeIsUp();)
        {
            if (left >= work.FullRounds)
            {
                hunts += work.HuntsInRound;
                Hunt(work.HuntsInRound);
            }
            else if (GoThroughAll(ColumnsInRound, work.ForSurvey) is { } survey)
            {
                (bound, surveys) = (Math.Max(bound, survey.Bound), surveys + 1);
            }
            else
            {
                return bound;
            }

            // A round that takes the work of several counts as so many.
            var rounds = Math.Max(1, work.Rounds * (Work - counted) / work.ForRounds);
            var coldest = hunts == 0 ? LastTemperature : HuntedTemperature;
            var temperature = problem.UnservedCost * coldest * Math.Pow(FirstTemperature / coldest, (left - 1) / work.Rounds)
                / Math.Sqrt(hunts == 0 ? 1 : surveys);
            (left, counted) = (left - rounds, Work);
            master.Improve(temperature, stride: 0.4 * temperature * Math.Sqrt(Math.Min(1, rounds / work.Rounds)));
        }

        // More routes can only lower what the known ones promise.
        if (BoundAt(PricesAfterTransfers(), master.Routes, leastGain: 0) <= bound
            || GoThroughAll(ColumnsInRound + (hunts / 2), work.ForSurvey) is not { } last)
        {
            return bound;
        }

        return Math.Max(bound, hunts == 0 ? last.Bound : Level(last, problem.UnservedCost * HuntedTemperature / Math.Sqrt(surveys)));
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

        pricingWork += pricing.Work;
    }

    /// <summary>The master's prices, raised until no rider gains by changing bus. It adds the paths found.</summary>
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
    private Survey? GoThroughAll(int kept, double mostWork)
    {
        var prices = PricesAfterTransfers();
        var (pricing, each) = (new RoutePricing(problem, prices), Math.Max(1, kept / starts.Length));
        List<(Route Route, double Gain)[]> found = [];
        foreach (var station in starts)
        {
            // It gives up as soon as the first starts show that all would take far too long.
            var allowed = mostWork * Math.Min(1, (3.0 + (2 * found.Count)) / starts.Length);
            bool MustStop() => pricing.Work > allowed || timeIsUp();
            found.Add(pricing.BestFrom(station, each, MustStop));
            if (MustStop())
            {
                return null;
            }
        }

        pricingWork += pricing.Work;
        var others = found.Select(best => best.Length < each ? 0 : best.Min(route => route.Gain)).DefaultIfEmpty().Max();
        Route[] routes = [.. found.SelectMany(best => best, (_, route) => route.Route)];
        return new Survey(prices, routes, others, BoundAt(prices, routes, leastGain: 0));
    }

    /// <summary>
    /// The hunts miss a few routes, which then stand far ahead and lower the bound for every bus. Higher prices bring them back,
    /// and need no further survey, since they raise no route's gain.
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
