using Google.OrTools.Graph;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A bus's need for modules at the start of its route.</summary>
internal readonly record struct ModuleNeed(int Station, int Modules);

/// <summary>The modules that earlier slots leave to this one, and the stations that each can reach in time.</summary>
internal sealed class ModuleSupply
{
    private readonly Scenario scenario;

    public ModuleSupply(Scenario scenario, int slotSeconds, FleetState fleet)
    {
        this.scenario = scenario;
        var times = scenario.RunningTimesAt(slotSeconds);
        var latest = slotSeconds - RunningTimes.WholeSeconds(scenario.Fleet.TurnaroundSlackMinutes);
        Pools =
        [
            .. from module in Enumerable.Range(1, scenario.Fleet.Modules)
               group module by fleet.LastStop(scenario, module) into together
               let reach = Enumerable.Range(0, scenario.Network.Stations.Count)
                   .Select(station => together.Key is not { } last || FleetState.ReadySeconds(scenario, times, last, station) <= latest)
                   .ToArray()
               where reach.Contains(true)
               select new Pool([.. together], together.Key, reach),
        ];
        Count = Pools.Sum(pool => pool.Modules.Length);
        Unrestricted = Pools.Where(pool => !pool.Reaches.Contains(false)).Sum(pool => pool.Modules.Length);
    }

    public Pool[] Pools { get; }

    /// <summary>The modules that can reach some station.</summary>
    public int Count { get; }

    /// <summary>The modules that can reach every station.</summary>
    public int Unrestricted { get; }

    /// <summary>The stations that some module can reach.</summary>
    public IEnumerable<int> Starts =>
        Enumerable.Range(0, scenario.Network.Stations.Count).Where(station => Pools.Any(pool => pool.Reaches[station]));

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

    /// <summary>The modules for each bus, chosen for the fewest empty km and then for the most time in hand.</summary>
    public IReadOnlyList<int>[] Choose(IReadOnlyList<ModuleNeed> needs)
    {
        using var flow = new MinCostFlow();
        var arcs = new List<(int Arc, int Pool, int Need)>();
        var byRest = Pools.Index()
            .OrderBy(pool => pool.Item.LastStop?.ArriveSeconds ?? int.MaxValue)
            .Select(pool => pool.Index)
            .ToList();
        foreach (var (index, pool) in Pools.Index())
        {
            flow.SetNodeSupply(index, pool.Modules.Length);
            foreach (var (bus, need) in needs.Index().Where(need => pool.Reaches[need.Item.Station]))
            {
                var km = pool.LastStop is { } last ? scenario.Network.FastestFrom(last.Station).KmTo(need.Station)!.Value : 0;
                var cost = ((long)Math.Min(1e9, km * 100) * Pools.Length) + byRest.IndexOf(index);
                arcs.Add((flow.AddArcWithCapacityAndUnitCost(index, Pools.Length + bus, need.Modules, cost), index, bus));
                flow.SetNodeSupply(Pools.Length + bus, -need.Modules);
            }
        }

        flow.SolveMaxFlowWithMinCost();
        var left = Pools.Select(pool => new Queue<int>(pool.Modules)).ToList();
        var chosen = arcs
            .SelectMany(
                arc => Enumerable.Range(0, (int)flow.Flow(arc.Arc)), (arc, _) => (arc.Need, Module: left[arc.Pool].Dequeue()))
            .ToLookup(choice => choice.Need, choice => choice.Module);
        return [.. Enumerable.Range(0, needs.Count).Select(bus => chosen[bus].Order().ToList())];
    }

    /// <summary>Modules that end their latest route together, or that have not run yet.</summary>
    /// <param name="Reaches">By station.</param>
    internal sealed record Pool(int[] Modules, Stop? LastStop, bool[] Reaches);
}
