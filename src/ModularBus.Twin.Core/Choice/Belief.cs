namespace ModularBus.Twin.Core;

/// <summary>What the planner takes riders' willingness to be. A plan carries it, so its predictions can be recomputed.</summary>
/// <param name="Seed">Fixes the draws.</param>
public sealed record Belief(ChoiceModel Model, Draws Draws, long Seed)
{
    /// <summary>
    /// P̂ of (31): the accepting share of the draws for one slot, bus and station, which all incentive levels share.
    /// With exact willingness it is the model's probability.
    /// </summary>
    public double Willingness(int slotSeconds, int busNumber, Station station, double incentive)
    {
        if (Draws.Count is not { } count)
        {
            return Model.Probability(incentive);
        }

        var accepting = 0;
        var sample = Sample(slotSeconds, busNumber, station);
        for (var draw = 0; draw < count; draw++)
        {
            accepting += Model.Accepts(incentive, sample.With(draw), sample.With(draw)) ? 1 : 0;
        }

        return (double)accepting / count;
    }

    /// <summary>The key under which the draws of one slot, bus and station are numbered from 0.</summary>
    public RandomKey Sample(int slotSeconds, int busNumber, Station station) =>
        RandomKey.For(Seed, "planner draws").With(slotSeconds).With(busNumber).With(station.Id);
}
