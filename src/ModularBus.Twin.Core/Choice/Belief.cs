using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace ModularBus.Twin.Core;

/// <summary>What the planner takes riders' willingness to be. A plan carries it, so its predictions can be recomputed.</summary>
/// <param name="Seed">Fixes the draws.</param>
public sealed record Belief(ChoiceModel Model, Draws Draws, long Seed)
{
    private const int DrawsWorthKeeping = 5_000;

    // A large sample takes milliseconds, and the planner, the check and every prediction ask for the same ones.
    private static readonly ConditionalWeakTable<Belief, ConcurrentDictionary<(RandomKey, double Incentive), double>> Kept = [];

    /// <summary>
    /// P̂ of (31): the accepting share of the draws for one slot, bus and station, which all incentive levels share.
    /// With exact willingness it is the model's probability.
    /// </summary>
    public double Willingness(int slotSeconds, int busNumber, Station station, double incentive) =>
        WillingnessByLevel(slotSeconds, busNumber, station, [incentive])[0];

    /// <summary>P̂ for several incentives, in one pass through the draws.</summary>
    public double[] WillingnessByLevel(int slotSeconds, int busNumber, Station station, double[] incentives)
    {
        if (Draws.Count is not { } count)
        {
            return Array.ConvertAll(incentives, Model.Probability);
        }

        var sample = Sample(slotSeconds, busNumber, station);
        if (count < DrawsWorthKeeping)
        {
            return Shares(sample, count, incentives);
        }

        var (kept, shares) = (Kept.GetOrCreateValue(this), (double[]?)null);
        return
        [
            .. incentives.Select((incentive, level) =>
                kept.GetOrAdd((sample, incentive), _ => (shares ??= Shares(sample, count, incentives))[level])),
        ];
    }

    /// <summary>The belief about a transfer that adds these minutes, on the same draws.</summary>
    internal Belief WithExtraMinutes(int minutes) =>
        Model.PerExtraMinute == 0 ? this : this with { Model = Model.WithExtraMinutes(minutes) };

    /// <summary>The key under which the draws of one slot, bus and station are numbered from 0.</summary>
    public RandomKey Sample(int slotSeconds, int busNumber, Station station) =>
        RandomKey.For(Seed, "planner draws").With(slotSeconds).With(busNumber).With(station.Id);

    private double[] Shares(RandomKey sample, int count, double[] incentives)
    {
        var accepting = new int[incentives.Length];
        for (var draw = 0; draw < count; draw++)
        {
            var key = sample.With(draw);
            Model.CountAccepted(incentives, key, key, accepting);
        }

        return Array.ConvertAll(accepting, riders => (double)riders / count);
    }
}
