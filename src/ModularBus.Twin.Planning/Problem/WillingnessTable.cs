using System.Collections.Concurrent;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>P̂ for each bus, station and incentive level, worked out on first use. Safe to share between threads.</summary>
internal sealed class WillingnessTable
{
    private const long MostDrawsForHighest = 5_000_000;

    private readonly Scenario scenario;
    private readonly int slotSeconds;
    private readonly Belief belief;
    private readonly int stationCount;
    private readonly double[]? exact;
    private readonly double[]?[] sampled;
    private readonly double[]?[] highestAt;
    private readonly ConcurrentDictionary<(int Riders, double Willingness), int> safeQuotas = [];

    public WillingnessTable(Scenario scenario, int slotSeconds, Belief belief)
    {
        (this.scenario, this.slotSeconds, this.belief) = (scenario, slotSeconds, belief);
        stationCount = scenario.Network.Stations.Count;
        Levels = [.. scenario.Transfers.Incentives.Distinct().Order()];
        exact = belief.Draws.Count is null ? [.. Levels.Select(belief.Model.Probability)] : null;
        sampled = new double[exact is null ? scenario.Fleet.Buses * stationCount : 0][];
        highestAt = new double[stationCount][];
    }

    /// <summary>The incentives, from the lowest.</summary>
    public double[] Levels { get; }

    /// <summary>By level.</summary>
    public double[] At(int bus, int station) => exact ?? (sampled[(bus * stationCount) + station] ??= Sample(bus, station));

    /// <summary>By level, the highest of any bus at a station.</summary>
    public double[] HighestAt(int station) =>
        exact ?? (highestAt[station] ??= HighestOf(Enumerable.Range(0, scenario.Fleet.Buses).Select(bus => At(bus, station))));

    /// <summary>By level, a value that no bus exceeds at any station.</summary>
    public double[] Ceiling() => exact
        ?? ((long)sampled.Length * belief.Draws.Count > MostDrawsForHighest
            ? [.. Levels.Select(_ => 1.0)]
            : HighestOf(Enumerable.Range(0, stationCount).Select(HighestAt)));

    /// <summary>The most of a group on board who may be planned to change bus.</summary>
    public int Quota(int riders, double willingness) => scenario.Transfers.Confidence is { } confidence
        ? safeQuotas.GetOrAdd(
            (riders, willingness), static (key, needed) => Volunteers.Plannable(key.Riders, key.Willingness, needed), confidence)
        : Volunteers.Plannable(riders, willingness, null);

    /// <summary>Whether some level of these lets a whole group on board change bus.</summary>
    public bool IsCertain(double[] willingness) => Quota(1, willingness.Max()) == 1;

    /// <summary>By level, the largest share that may change bus of any group on board with up to this many riders.</summary>
    public double[] LargestShares(int riders, double[] willingness) =>
        [.. willingness.Select(level => Enumerable.Range(1, riders).Max(aboard => (double)Quota(aboard, level) / aboard))];

    private double[] Sample(int bus, int station) =>
        belief.WillingnessByLevel(slotSeconds, bus + 1, scenario.Network.Stations[station], Levels);

    private double[] HighestOf(IEnumerable<double[]> tables) =>
        tables.Aggregate(new double[Levels.Length], (highest, table) => [.. highest.Zip(table, Math.Max)]);
}
