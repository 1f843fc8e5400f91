namespace ModularBus.Twin.Planning;

/// <summary>One bus with its direct riders, as a column of the route relaxation.</summary>
/// <param name="Cost">Its running cost less what its riders save.</param>
/// <param name="SpareSeats">By link, the seats left to riders who change bus.</param>
internal sealed record LoadedBus(Route Route, int Modules, double Cost, (int Group, int Riders)[] Riders, int[] SpareSeats);

/// <summary>What buses gain at given prices. It builds routes link by link, and loads only the promising ones.</summary>
internal sealed class RoutePricing
{
    private const int RoutesBetweenChecks = 1024;

    private readonly SlotProblem problem;
    private readonly Roads roads;
    private readonly Prices prices;
    private readonly double[] costPerKm;

    /// <summary>By group, after a first entry for station pairs that have none.</summary>
    private readonly (double Worth, double Riders)[] demand;
    private readonly List<Candidate> candidates = [];
    private readonly SeatLoading loading;
    private readonly Reached[] path;
    private readonly bool[] onPath;
    private long stopsPriced;

    public RoutePricing(SlotProblem problem, Prices prices)
    {
        (this.problem, roads, this.prices, costPerKm) = (problem, problem.Roads, prices, problem.CostPerKm);
        var riders = problem.Groups.Select(group => (double)Math.Min(group.Riders, problem.MostSeats));
        demand = [(0, 0), .. prices.Rider.Select(price => problem.UnservedCost - price).Zip(riders)];
        loading = new SeatLoading(roads.StationCount, candidates);
        (path, onPath) = (new Reached[roads.StationCount], new bool[roads.StationCount]);
    }

    public long Work => stopsPriced + loading.Work;

    /// <summary>What a route gains at its best size, or null where that is no more than is needed.</summary>
    public double? GainOf(Route route, double needed) => BestSize(Follow(route), needed) is ( > 0, var gain) ? gain : null;

    /// <summary>A route at its best size, with its best riders.</summary>
    public LoadedBus Load(Route route)
    {
        var last = Follow(route);
        var (size, _) = BestSize(last, double.NegativeInfinity);
        ListCandidates(last);
        loading.Fill(size * problem.SeatsPerModule);
        var carried = candidates.Zip(loading.Carried.ToArray(), (rider, count) => rider with { Riders = count })
            .Where(rider => rider.Riders > 0)
            .ToList();
        var saving = carried.Sum(rider => rider.Riders * (problem.UnservedCost - route.RideCost(rider.Board, rider.Alight)));
        return new LoadedBus(
            route,
            size,
            (route.Km * costPerKm[size]) - saving,
            [.. carried.Select(rider => (rider.Group, rider.Riders))],
            [.. Enumerable.Range(0, last).Select(loading.EmptyOn)]);
    }

    /// <summary>Goes through every route from a station, and gives those that gain most, if anything.</summary>
    public (Route Route, double Gain)[] BestFrom(int station, int count, Func<bool> mustStop)
    {
        var (best, needed, tried, stopped) = (new PriorityQueue<Route, double>(), 0.0, 0L, false);

        void Extend(int last)
        {
            stopped = stopped || (++tried % RoutesBetweenChecks == 0 && mustStop());
            onPath[path[last].Station] = true;
            foreach (ref readonly var road in roads.From[path[last].Station].AsSpan())
            {
                if (stopped || onPath[road.To] || roads.SpareSeconds(path[last].Minutes + road.Minutes, last + 2) < 0)
                {
                    continue;
                }

                Append(last, road);
                if (BestSize(last + 1, needed) is ( > 0, var gain))
                {
                    best.Enqueue(roads.RouteThrough([.. path.Take(last + 2).Select(stop => stop.Station)])!, gain);
                    _ = best.Count > count && best.TryDequeue(out _, out needed);
                }

                Extend(last + 1);
            }

            onPath[path[last].Station] = false;
        }

        path[0] = new Reached { Station = station };
        Extend(0);
        return [.. best.UnorderedItems];
    }

    private int Follow(Route route)
    {
        path[0] = new Reached { Station = route.Start };
        for (var stop = 0; stop < route.LinkCount; stop++)
        {
            Append(stop, roads.All[roads.Between(route.Calls[stop].Station, route.Calls[stop + 1].Station)]);
        }

        return route.LinkCount;
    }

    private void Append(int last, in Road road)
    {
        ref var stop = ref path[last + 1];
        stop = path[last];
        stop.Station = road.To;
        stop.Minutes += road.Minutes;
        stop.Km += road.Km;
        stop.SeatWorth += prices.Seat[road.Index];
        stop.Fare += prices.Seat[road.Index] + (road.Minutes * roads.RideCostPerMinute);
        stopsPriced += last + 1;

        // Twice the gains above 0, without a branch: they are too hard to predict.
        var (groups, fare, twice) = (problem.GroupBetween[road.To], stop.Fare, 0.0);
        foreach (ref readonly var board in path.AsSpan(0, last + 1))
        {
            var (worth, riders) = demand[groups[board.Station] + 1];
            var gain = worth - fare + board.Fare;
            twice += (gain + Math.Abs(gain)) * riders;
        }

        stop.UnlimitedGain += twice / 2;
    }

    /// <returns>A size of 0 where none gains more than is needed.</returns>
    private (int Size, double Gain) BestSize(int last, double needed)
    {
        var (best, listed) = (0, false);

        // From the largest down: it often has room for all, and then sets a mark that the smaller ones seldom reach.
        for (var size = costPerKm.Length - 1; size > 0; size--)
        {
            ref readonly var end = ref path[last];
            var emptyGain = (size * ((problem.SeatsPerModule * end.SeatWorth) - prices.Module)) - (end.Km * costPerKm[size]);
            var gain = emptyGain + end.UnlimitedGain;
            if (gain <= needed)
            {
                continue;
            }

            if (!listed)
            {
                ListCandidates(last);
                listed = true;
            }

            var seats = size * problem.SeatsPerModule;
            if (seats < loading.Peak && (gain -= loading.LeastLoss(seats)) > needed)
            {
                gain = emptyGain + loading.Fill(seats);
            }

            (best, needed) = gain > needed ? (size, gain) : (best, needed);
        }

        return (best, needed);
    }

    /// <summary>The direct riders who gain more than leaving their seat to riders who change bus.</summary>
    private void ListCandidates(int last)
    {
        candidates.Clear();
        for (var alight = 1; alight <= last; alight++)
        {
            for (var (board, groups) = (0, problem.GroupBetween[path[alight].Station]); board < alight; board++)
            {
                if (groups[path[board].Station] is >= 0 and var group
                    && demand[group + 1].Worth - path[alight].Fare + path[board].Fare is > 0 and var gain)
                {
                    candidates.Add(new Candidate(group, board, alight, (int)demand[group + 1].Riders, gain));
                }
            }
        }

        loading.Reset(last + 1);
    }

    /// <summary>A stop, with sums from the start of the route.</summary>
    private struct Reached
    {
        public int Station;
        public double Minutes;
        public double Km;
        public double SeatWorth;
        public double Fare;
        public double UnlimitedGain;
    }
}
