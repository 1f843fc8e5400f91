namespace ModularBus.Twin.Planning;

/// <summary>One bus with its direct riders, as a column of the route relaxation.</summary>
/// <param name="Cost">Its running cost less what its riders save.</param>
/// <param name="SpareSeats">By link, the seats left to riders who change bus.</param>
internal sealed record LoadedBus(Road[] Path, int Modules, double Cost, (int Group, int Riders)[] Riders, int[] SpareSeats);

/// <summary>
/// Finds the buses that gain most at given prices. It builds routes link by link, and loads only the promising ones.
/// </summary>
internal sealed class RoutePricing
{
    private const double Noise = 1e-7;
    private const int RoutesBetweenChecks = 1024;

    private readonly SlotProblem problem;
    private readonly Prices prices;
    private readonly int mostKept;
    private readonly Func<bool> timeIsUp;
    private readonly PriorityQueue<LoadedBus, double> best = new();
    private readonly List<Candidate> candidates = [];
    private readonly SeatLoading loading;
    private readonly Reached[] path;
    private readonly bool[] onPath;
    private double gainNeeded = Noise;
    private long stopsPriced;
    private long routesTried;
    private bool stopped;

    public RoutePricing(SlotProblem problem, Prices prices, int mostKept, Func<bool> timeIsUp)
    {
        (this.problem, this.prices, this.mostKept, this.timeIsUp) = (problem, prices, mostKept, timeIsUp);
        loading = new SeatLoading(problem.Roads.StationCount, candidates);
        (path, onPath) = (new Reached[problem.Roads.StationCount], new bool[problem.Roads.StationCount]);
    }

    /// <summary>The most that any route tried gains, at any size; at least 0.</summary>
    public double MostGain { get; private set; } = Noise;

    public IEnumerable<LoadedBus> Best => best.UnorderedItems.Select(entry => entry.Element);

    public long Work => stopsPriced + loading.Work;

    public void TryAllFrom(int station)
    {
        path[0] = new Reached { Station = station };
        Extend(0);
    }

    private void Extend(int last)
    {
        stopped = stopped || (++routesTried % RoutesBetweenChecks == 0 && timeIsUp());
        onPath[path[last].Station] = true;
        foreach (ref readonly var road in problem.Roads.From[path[last].Station].AsSpan())
        {
            if (!stopped && !onPath[road.To] && problem.Roads.SpareSeconds(path[last].Minutes + road.Minutes, last + 2) >= 0)
            {
                Append(last, road);
                Load(last + 1);
                Extend(last + 1);
            }
        }

        onPath[path[last].Station] = false;
    }

    private void Append(int last, in Road road)
    {
        ref var stop = ref path[last + 1];
        stop = path[last];
        (stop.Station, stop.Road) = (road.To, road.Index);
        stop.Minutes += road.Minutes;
        stop.Km += road.Km;
        stop.SeatWorth += prices.Seat[road.Index];
        stop.Fare += prices.Seat[road.Index] + (road.Minutes * problem.Roads.RideCostPerMinute);
        stopsPriced += last + 1;
        for (var (board, groups) = (0, problem.GroupBetween[road.To]); board <= last; board++)
        {
            if (groups[path[board].Station] is >= 0 and var group && GainOf(group, board, last + 1) is > 0 and var gain)
            {
                stop.UnlimitedGain += gain * Math.Min(problem.Groups[group].Riders, problem.MostSeats);
            }
        }
    }

    /// <summary>What a direct rider gains over leaving the seat to riders who change bus.</summary>
    private double GainOf(int group, int board, int alight) =>
        problem.UnservedCost - prices.Rider[group] - path[alight].Fare + path[board].Fare;

    private double EmptyGain(in Reached end, int size) =>
        (size * ((problem.SeatsPerModule * end.SeatWorth) - prices.Module)) - (end.Km * problem.CostPerKm[size]) - prices.Bus;

    private void Load(int last)
    {
        var loaded = false;
        for (var size = 1; size <= problem.LargestBus; size++)
        {
            var emptyGain = EmptyGain(path[last], size);
            if (emptyGain + path[last].UnlimitedGain <= gainNeeded)
            {
                continue;
            }

            if (!loaded)
            {
                ListCandidates(last);
                loaded = true;
            }

            loading.GrowTo(size * problem.SeatsPerModule);
            if (emptyGain + loading.Gain > gainNeeded)
            {
                Keep(last, size, emptyGain + loading.Gain);
            }
        }
    }

    private void ListCandidates(int last)
    {
        candidates.Clear();
        for (var alight = 1; alight <= last; alight++)
        {
            for (var (board, groups) = (0, problem.GroupBetween[path[alight].Station]); board < alight; board++)
            {
                if (groups[path[board].Station] is >= 0 and var group && GainOf(group, board, alight) is > 0 and var gain)
                {
                    candidates.Add(new Candidate(group, board, alight, problem.Groups[group].Riders, gain));
                }
            }
        }

        loading.Reset(last + 1);
    }

    private void Keep(int last, int size, double gain)
    {
        var carried = candidates.Zip(loading.Carried.ToArray(), (rider, count) => rider with { Riders = count })
            .Where(rider => rider.Riders > 0)
            .ToList();
        var saving = carried.Sum(rider =>
            rider.Riders * (problem.UnservedCost - ((path[rider.Alight].Minutes - path[rider.Board].Minutes) * problem.Roads.RideCostPerMinute)));
        best.Enqueue(
            new LoadedBus(
                [.. path[1..(last + 1)].Select(stop => problem.Roads.All[stop.Road])],
                size,
                (path[last].Km * problem.CostPerKm[size]) - saving,
                [.. carried.Select(rider => (rider.Group, rider.Riders))],
                [.. Enumerable.Range(0, last).Select(loading.EmptyOn)]),
            gain);
        MostGain = Math.Max(MostGain, gain);
        if (best.Count > mostKept)
        {
            best.TryDequeue(out _, out gainNeeded);
        }
    }

    /// <summary>A stop, with sums from the start of the route.</summary>
    private struct Reached
    {
        public int Station;
        public int Road;
        public double Minutes;
        public double Km;
        public double SeatWorth;
        public double Fare;
        public double UnlimitedGain;
    }
}
