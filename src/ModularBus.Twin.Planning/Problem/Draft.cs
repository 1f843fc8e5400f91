using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Routes, sizes and seats, from which the incentive levels and the cost follow.</summary>
internal sealed class Draft
{
    /// <param name="routes">By bus; null for one that does not run.</param>
    /// <param name="sizes">Modules by bus.</param>
    public Draft(SlotProblem problem, Route?[] routes, int[] sizes, IEnumerable<Seats> seats)
    {
        Seats = [.. seats.GroupBy(held => held.Pathway, (pathway, all) => new Seats(pathway, all.Sum(held => held.Riders)))];
        var used = Seats.SelectMany(held => held.Pathway.Hops).Select(hop => hop.Bus).ToHashSet();
        Routes = [.. routes.Select((route, bus) => used.Contains(bus) ? route : null)];
        Sizes = [.. sizes.Select((size, bus) => used.Contains(bus) ? size : 0)];
        var advance = problem.Offers == OfferKind.Advance;
        RiderCost = problem.CostOfNoService
            - Seats.Where(held => !advance || held.Pathway.Hops.Length == 1)
                .Sum(held => held.Riders * (problem.UnservedCost - held.Pathway.RideCost(Routes)));

        var byGroup = Seats.ToLookup(held => held.Pathway.Group);
        var exits =
            Seats.SelectMany(held => held.Pathway.Interchanges, (held, change) => (Place: (change.Feeder, change.Alight), held));
        foreach (var leaving in exits.GroupBy(exit => exit.Place, exit => exit.held))
        {
            var (bus, stop) = leaving.Key;
            var (cost, level) = problem.Willingness.At(bus, Routes[bus]!.Calls[stop].Station)
                .Select((willingness, level) => (Cost: advance
                    ? -leaving.Sum(held => held.Riders * problem.AdvanceSaving(willingness, level, held.Pathway.RideCost(Routes)))
                    : OnboardCost(problem, leaving, byGroup, willingness, level), level))
                .Min();
            Levels[leaving.Key] = level;
            RiderCost += cost;
        }

        Cost = RiderCost + problem.RunningCost(Routes, Sizes);
        Score = Cost + Routes.Select((route, bus) => problem.PriceOfChange(bus, route)).Sum();
    }

    public Route?[] Routes { get; }

    public int[] Sizes { get; }

    public IReadOnlyList<Seats> Seats { get; }

    /// <summary>The best incentive level at each stop where riders leave a bus for another.</summary>
    public Dictionary<(int Bus, int Stop), int> Levels { get; } = [];

    /// <summary>With the tie-break on transfers. Infinite where no level finds enough volunteers on board.</summary>
    public double Cost { get; }

    /// <summary>What drafts are compared by: the cost, and the price of the earlier routes that it changes.</summary>
    public double Score { get; }

    /// <summary>The part of the cost that is not for running buses.</summary>
    public double RiderCost { get; }

    public IEnumerable<Interchange> Interchanges => Seats.SelectMany(held => held.Pathway.Interchanges).Distinct();

    public static Draft NoService(SlotProblem problem) =>
        new(problem, new Route?[problem.BusCount], new int[problem.BusCount], []);

    /// <summary>The other draft if its score is lower, and otherwise this one.</summary>
    public Draft OrBetter(Draft? other) => other?.Score < Score - SlotProblem.Tolerance ? other : this;

    public Draft WithoutTransfers(SlotProblem problem) =>
        new(problem, Routes, Sizes, Seats.Where(held => held.Pathway.Hops.Length == 1));

    /// <summary>Whether some timetable makes all its connections, and starts no bus before its modules are ready.</summary>
    public bool CanRun(SlotProblem problem) =>
        new Timetable(problem.Timing, Routes, Interchanges).Latest() is { } latest && problem.Supply.Meets(NeedsBy(latest));

    /// <summary>By bus, the modules of a draft that can run, and its earliest timetable with them.</summary>
    public (IReadOnlyList<int>[] Modules, int[][] Delays) Schedule(SlotProblem problem)
    {
        var timetable = new Timetable(problem.Timing, Routes, Interchanges);
        var latest = timetable.Latest()
            ?? throw new InvalidOperationException("The planner chose connections that no timetable can make.");
        var chosen = problem.Supply.Choose(NeedsBy(latest), [.. timetable.Earliest(_ => 0)!.Select(bus => bus.FirstOrDefault())]);
        return (Array.ConvertAll(chosen, bus => bus.Modules), timetable.Earliest(bus => chosen[bus].Wait)!);
    }

    private ModuleNeed[] NeedsBy(int[][] delays) =>
        [.. Routes.Select((route, bus) => route is null ? default : new ModuleNeed(route.Start, Sizes[bus], delays[bus][0]))];

    private static double OnboardCost(
        SlotProblem problem, IGrouping<(int Bus, int Stop), Seats> leaving, ILookup<int, Seats> byGroup, double willingness, int level)
    {
        var (bus, stop) = leaving.Key;
        int Aboard(int group) => byGroup[group]
            .Where(held => held.Pathway.ArrivesAt(bus, stop))
            .Sum(held => held.Riders);
        var enough = leaving.GroupBy(held => held.Pathway.Group)
            .All(group => group.Sum(held => held.Riders) <= problem.Willingness.Quota(Aboard(group.Key), willingness));
        return enough
            ? leaving.Sum(held => held.Riders) * (problem.IncentiveCosts[level] + SlotProblem.TransferTieBreak)
            : double.PositiveInfinity;
    }
}
