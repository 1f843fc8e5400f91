using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Studies;

/// <summary>How thoroughly each setting of a sweep is tried.</summary>
public sealed record SweepOptions
{
    /// <summary>
    /// How many seeds, counted up from that of <see cref="Planning"/>. Each has its own demand sample, draws, search and riders.
    /// With one, an interval's unit is a simulated day of that plan; with more, it is a seed.
    /// </summary>
    public int Seeds { get; init; } = 1;

    /// <summary>How many days each plan is simulated.</summary>
    public int Replications { get; init; } = 1000;

    public PlanOptions Planning { get; init; } = new();
}
