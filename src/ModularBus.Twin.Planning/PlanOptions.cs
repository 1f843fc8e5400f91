namespace ModularBus.Twin.Planning;

/// <summary>How a slot is optimized.</summary>
public enum PlanMethod
{
    /// <summary>Route-based: exact on small slots, and a search with MILP steps on large ones.</summary>
    Auto,

    /// <summary>The paper's MILP (1)-(45). It is the reference, and is practical only for tiny slots.</summary>
    Published,
}

/// <summary>How hard the planner works, and on which draws.</summary>
public sealed record PlanOptions
{
    /// <summary>Fixes the route search and, unless <see cref="DrawSeed"/> is set, the draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Fixes the draws alone, so that a study can vary them and nothing else.</summary>
    public long? DrawSeed { get; init; }

    public PlanMethod Method { get; init; }

    /// <summary>A multiple of the default budget, which counts work rather than seconds.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>The most time for one slot. A plan that it cuts short says so, and may differ from run to run.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most threads used at once. The plan does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
