namespace ModularBus.Twin.Simulation;

/// <summary>Which days to simulate, and with how many threads.</summary>
public sealed record SimulationOptions
{
    /// <summary>
    /// Fixes the riders' answers, the traffic and the disruptions. Two plans meet the same ones under one seed.
    /// </summary>
    public long Seed { get; init; } = 1;

    /// <summary>How many days are simulated, numbered from 1.</summary>
    public int Replications { get; init; } = 1000;

    /// <summary>The most threads used at once. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether to keep each day's totals, for percentiles and paired differences. They take 400 bytes a day.</summary>
    public bool KeepReplications { get; init; }
}
