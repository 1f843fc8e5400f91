using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// One slot as the planner sees it, with every cost already weighted. Buses are numbered from 0 here. A plan's cost is
/// <see cref="CostOfNoService"/>, plus its running costs, less what its riders save by being served.
/// </summary>
internal sealed class SlotProblem
{
    /// <summary>Costs closer than this count as equal.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Added for each transfer while plans are compared, so that the one with fewer wins a tie.</summary>
    public const double TransferTieBreak = 1e-5;

    public SlotProblem(Scenario scenario, Slot slot, FleetState fleet, long drawSeed, Budget budget, SlotPlan? earlier = null)
    {
        Scenario = scenario;
        Slot = slot;
        Belief = new Belief(scenario.BelievedRiders, scenario.Transfers.Draws, drawSeed);
        Roads = new Roads(scenario, slot.Seconds);
        Timing = new TimingRules(scenario.Transfers);
        Supply = new ModuleSupply(scenario, slot.Seconds, fleet, Timing);
        Willingness = new WillingnessTable(scenario, slot.Seconds, Belief);
        Offers = scenario.Transfers.Offers;
        SeatsPerModule = scenario.Fleet.SeatsPerModule;
        UnservedCost = scenario.Costs.Weigh(0, 0, 0, 1).Total;
        IncentiveCosts = [.. Willingness.Levels.Select(incentive => scenario.Costs.Weigh(0, incentive, 0, 0).Total)];
        CostPerKm = [0, .. scenario.Fleet.CostPerKm.Take(Supply.Count).Select(cost => scenario.Costs.Weigh(cost, 0, 0, 0).Total)];
        KeepsNumbers = BusesDiffer || earlier is not null;
        BusCount = Math.Min(scenario.Fleet.Buses, KeepsNumbers ? int.MaxValue : Supply.Count);
        var looked = WhileThereIsTime(slot.Groups, budget).Select(group => (group, Kept: MayBeServed(group))).ToList();
        Groups = [.. looked.Where(each => each.Kept).Select(each => each.group)];
        IsWhole = looked.Count == slot.Groups.Count;
        MostSaving = Array.ConvertAll(Groups, group => UnservedCost - LeastRideCost(group.Origin, group.Destination));
        GroupsFrom = GroupsBy(group => group.Origin);
        GroupsTo = GroupsBy(group => group.Destination);
        int[] none = [.. Enumerable.Repeat(-1, Roads.StationCount)];
        GroupBetween = Array.ConvertAll(GroupsTo, groups => groups.Length == 0 ? none : [.. none]);
        foreach (var (index, group) in Groups.Index())
        {
            GroupBetween[group.Destination][group.Origin] = index;
        }

        Earlier = earlier is null ? null : new EarlierPlan(this, earlier);
    }

    public Scenario Scenario { get; }

    public Slot Slot { get; }

    public Belief Belief { get; }

    public Roads Roads { get; }

    public TimingRules Timing { get; }

    public ModuleSupply Supply { get; }

    public WillingnessTable Willingness { get; }

    public OfferKind Offers { get; }

    /// <summary>The plan to start from, where the slot is planned again.</summary>
    public EarlierPlan? Earlier { get; }

    public int BusCount { get; }

    /// <summary>Whether a bus's number means something: its draws, or its route in an earlier plan.</summary>
    public bool KeepsNumbers { get; }

    public int SeatsPerModule { get; }

    public double UnservedCost { get; }

    /// <summary>By incentive level.</summary>
    public double[] IncentiveCosts { get; }

    /// <summary>By number of modules, from 0 to <see cref="LargestBus"/>.</summary>
    public double[] CostPerKm { get; }

    /// <summary>The groups that some plan might serve. Everything else refers to one by its index here.</summary>
    public RiderGroup[] Groups { get; }

    /// <summary>False where time ran out before all groups were looked at, so that no bound on it holds for the slot.</summary>
    public bool IsWhole { get; }

    /// <summary>By group, what a rider saves on the fastest path.</summary>
    public double[] MostSaving { get; }

    public int[][] GroupsFrom { get; }

    public int[][] GroupsTo { get; }

    /// <summary>By destination and then origin, the group or -1.</summary>
    public int[][] GroupBetween { get; }

    public int LargestBus => CostPerKm.Length - 1;

    public int MostSeats => LargestBus * SeatsPerModule;

    public int MostBuses => Math.Min(BusCount, Supply.Count);

    public double CostOfNoService => UnservedCost * Slot.Riders;

    /// <summary>Each bus has its own draws, so buses are interchangeable only without them.</summary>
    public bool BusesDiffer => Offers != OfferKind.None && Belief.Draws.Count is not null;

    public double PriceOfChange(int bus, Route? route) => Earlier?.PriceOf(bus, route) ?? 0;

    public double RunningCost(Route?[] routes, int[] sizes) =>
        routes.Select((route, bus) => (route?.Km ?? 0) * CostPerKm[sizes[bus]]).Sum();

    /// <summary>The least that one rider's time can cost between two stations; infinite where no path leads there.</summary>
    public double LeastRideCost(int from, int to) =>
        Roads.FastestMinutes(from, to) is var minutes && double.IsFinite(minutes) ? minutes * Roads.RideCostPerMinute : minutes;

    /// <summary>What is saved for each rider who is offered a transfer in advance, at one level.</summary>
    public double AdvanceSaving(double willingness, int level, double rideCost) =>
        willingness * (UnservedCost - IncentiveCosts[level] - rideCost - TransferTieBreak);

    /// <summary>The same at the best level, and never below 0.</summary>
    public double BestAdvanceSaving(double[] willingness, double rideCost)
    {
        var best = 0.0;
        for (var level = 0; level < willingness.Length; level++)
        {
            var saving = AdvanceSaving(willingness[level], level, rideCost);
            best = saving > best ? saving : best;
        }

        return best;
    }

    /// <summary>
    /// Each origin takes a search for paths now and another for the bound. Where that would leave no time to plan, it is better
    /// to serve some groups than none.
    /// </summary>
    private static IEnumerable<RiderGroup> WhileThereIsTime(IReadOnlyList<RiderGroup> groups, Budget budget)
    {
        const int GroupsOfSmallSlot = 200;
        var overrun = new Overrun(budget);
        return groups.TakeWhile((_, done) =>
            !budget.IsOverdue()
            && !(done > GroupsOfSmallSlot && overrun.MustHurry(done, 2 * groups.Count) && budget.IsPast(0.7)));
    }

    private bool MayBeServed(RiderGroup group)
    {
        var routes = Offers switch { OfferKind.None => 1, OfferKind.Advance => 2, _ => MostBuses };
        var minutes = Roads.FastestMinutes(group.Origin, group.Destination);
        return group.Riders > 0 && MostBuses > 0
            && Scenario.Network.Stations[group.Origin].AllowsBoarding
            && Scenario.Network.Stations[group.Destination].AllowsAlighting
            && minutes <= Math.Min(routes, MostBuses) * (Scenario.Fleet.MaxRouteMinutes + Tolerance)
            && minutes * Roads.RideCostPerMinute < UnservedCost;
    }

    private int[][] GroupsBy(Func<RiderGroup, int> station)
    {
        var groups = Enumerable.Range(0, Groups.Length).ToLookup(group => station(Groups[group]));
        return [.. Enumerable.Range(0, Roads.StationCount).Select(index => groups[index].ToArray())];
    }
}
