using Google.OrTools.Graph;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A bus's need for modules at the start of its route.</summary>
/// <param name="BySeconds">The latest that the bus may start, after the slot time.</param>
internal readonly record struct ModuleNeed(int Station, int Modules, int BySeconds);

/// <summary>The modules that earlier slots leave to this one, and when each can be ready at each station.</summary>
internal sealed class ModuleSupply
{
    private const int Never = int.MaxValue;

    private readonly Scenario scenario;
    private readonly int[]?[] waitsAt;

    public ModuleSupply(Scenario scenario, int slotSeconds, FleetState fleet, TimingRules timing)
    {
        this.scenario = scenario;
        var times = scenario.RunningTimesAt(slotSeconds);
        var due = slotSeconds - RunningTimes.WholeSeconds(scenario.Fleet.TurnaroundSlackMinutes);
        int Wait(Stop? lastStop, int station) => lastStop is not { } last ? 0
            : FleetState.ReadySeconds(scenario, times, last, station) - due is { } wait && wait <= timing.MaxStartDelay
                ? Math.Max(0, wait)
                : Never;

        Pools =
        [
            .. from module in Enumerable.Range(1, scenario.Fleet.Modules)
               group module by fleet.LastStop(scenario, module) into together
               let waits = Enumerable.Range(0, scenario.Network.Stations.Count)
                   .Select(station => Wait(together.Key, station))
                   .ToArray()
               where waits.Min() < Never
               select new Pool([.. together], together.Key, waits),
        ];
        Count = Pools.Sum(pool => pool.Modules.Length);
        Unrestricted = Pools.Where(pool => pool.Waits.Max() == 0).Sum(pool => pool.Modules.Length);
        waitsAt = new int[scenario.Network.Stations.Count][];
    }

    public Pool[] Pools { get; }

    /// <summary>The modules that can reach some station in time for a bus.</summary>
    public int Count { get; }

    /// <summary>The modules that can be ready at every station by the slot time.</summary>
    public int Unrestricted { get; }

    /// <summary>The stations that some module can reach.</summary>
    public IEnumerable<int> Starts =>
        Enumerable.Range(0, scenario.Network.Stations.Count).Where(station => Pools.Any(pool => pool.Reaches(station)));

    /// <summary>The least that a bus of this size waits for its modules, where no other bus takes any.</summary>
    public int LeastWait(int station, int modules)
    {
        if (modules <= Unrestricted)
        {
            return 0;
        }

        var waits = waitsAt[station] ??= [.. Pools.SelectMany(pool => pool.Modules, (pool, _) => pool.Waits[station]).Order()];
        return waits[modules - 1];
    }

    /// <summary>Whether every bus can have its modules at once.</summary>
    public bool Meets(ReadOnlySpan<ModuleNeed> needs)
    {
        var total = 0;
        foreach (var need in needs)
        {
            total += need.Modules;
        }

        return total <= Unrestricted || (total <= Count && new ModuleMatching(Pools, needs.ToArray()).IsComplete());
    }

    /// <summary>
    /// The modules for each bus, and the seconds that it waits for the last of them. They are chosen for the least lateness, then
    /// for the fewest empty km, and then for the most time in hand.
    /// </summary>
    /// <param name="starts">By bus, when it would start if it waited for no module.</param>
    public (IReadOnlyList<int> Modules, int Wait)[] Choose(ModuleNeed[] needs, int[] starts)
    {
        var byRest = Pools.Index()
            .OrderBy(pool => pool.Item.LastStop?.ArriveSeconds ?? int.MaxValue)
            .Select(pool => pool.Index)
            .ToList();
        var options = (
            from pool in Pools.Index()
            from need in needs.Index()
            where need.Item.Modules > 0 && pool.Item.Meets(need.Item)
            let station = need.Item.Station
            let km = pool.Item.LastStop is { } last ? scenario.Network.FastestFrom(last.Station).KmTo(station)!.Value : 0
            select (Pool: pool.Index, Bus: need.Index, Wait: pool.Item.Waits[station],
                Cost: ((long)Math.Min(1e7, km * 100) * Pools.Length) + byRest.IndexOf(pool.Index))).ToList();

        using var flow = new MinCostFlow();
        var costOfSecond = options.Select(option => option.Cost).DefaultIfEmpty().Max() + 1;
        foreach (var (pool, bus, wait, cost) in options)
        {
            // A second past the slot time counts once, and again where it holds up the bus.
            var late = wait + Math.Max(0, wait - starts[bus]);
            flow.AddArcWithCapacityAndUnitCost(pool, Pools.Length + bus, needs[bus].Modules, (late * costOfSecond) + cost);
            flow.SetNodeSupply(pool, Pools[pool].Modules.Length);
            flow.SetNodeSupply(Pools.Length + bus, -needs[bus].Modules);
        }

        flow.SolveMaxFlowWithMinCost();
        var left = Pools.Select(pool => new Queue<int>(pool.Modules)).ToList();
        var chosen = options
            .SelectMany((option, arc) => Enumerable.Repeat(option, (int)flow.Flow(arc)))
            .ToLookup(option => option.Bus, option => (Module: left[option.Pool].Dequeue(), option.Wait));
        return
        [
            .. needs.Select((_, bus) => (
                chosen[bus].Select(choice => choice.Module).Order().ToList(),
                chosen[bus].Select(choice => choice.Wait).DefaultIfEmpty().Max())),
        ];
    }

    /// <summary>Modules that end their latest route together, or that have not run yet.</summary>
    /// <param name="Waits">By station, the seconds after the slot time that a bus would wait for them.</param>
    internal sealed record Pool(int[] Modules, Stop? LastStop, int[] Waits)
    {
        /// <summary>Whether they can be ready at a station by the latest start that any bus may have.</summary>
        public bool Reaches(int station) => Waits[station] < Never;

        public bool Meets(ModuleNeed need) => Waits[need.Station] <= need.BySeconds;
    }
}
