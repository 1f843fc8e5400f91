namespace ModularBus.Twin.Studies;

/// <summary>What a gate limits. <see cref="Core.GateSettings"/> defines each.</summary>
public enum Limit
{
    ServiceRate,
    DeniedBoarding,
    MissedConnections,
    Lateness,
    CostOverrun,

    /// <summary>Only a whole-day plan promises times, so only its gate has this.</summary>
    PromisesKept,
}

/// <summary>From best to worst. Only <see cref="Passed"/> lets a plan through.</summary>
public enum GateStatus
{
    /// <summary>The whole 95% interval keeps the limit.</summary>
    Passed,

    /// <summary>The interval lies on both sides of the limit: more replications may settle it.</summary>
    Undecided,

    /// <summary>The whole interval breaks the limit.</summary>
    Failed,
}

/// <summary>One limit under one stress. Lateness is in minutes, and the others are shares from 0.</summary>
/// <param name="Allowed">The least service rate or share of promises kept, or the most of the others.</param>
/// <param name="Low">The 95% interval's lower end; infinite where one replication can give none.</param>
/// <param name="WorstReplication">The number of the day that was worst by this limit.</param>
public sealed record LimitCheck(Limit Limit, double Allowed, double Value, double Low, double High, int WorstReplication)
{
    private const double Rounding = 1e-9;

    public GateStatus Status =>
        Keeps(Low) && Keeps(High) ? GateStatus.Passed : Keeps(Low) || Keeps(High) ? GateStatus.Undecided : GateStatus.Failed;

    /// <summary>What test results call the limit, such as "missed connections".</summary>
    public string Name => Limit switch
    {
        Limit.ServiceRate => "service rate",
        Limit.DeniedBoarding => "denied boarding",
        Limit.MissedConnections => "missed connections",
        Limit.Lateness => "lateness",
        Limit.PromisesKept => "promises kept",
        _ => "cost overrun",
    };

    /// <summary>What people call the figure. No figure of a run's report has the same title and another meaning.</summary>
    public string Title => Limit switch
    {
        Limit.ServiceRate => "Served on a bad day",
        Limit.DeniedBoarding => "Days with a seat denied",
        Limit.MissedConnections => "Connections missed",
        Limit.Lateness => "Lateness",
        Limit.PromisesKept => "Promises kept",
        _ => "Cost over plan",
    };

    /// <summary>The scenario's key that sets the limit.</summary>
    public string Key => Limit switch
    {
        Limit.ServiceRate => "gate.minServiceRate",
        Limit.DeniedBoarding => "gate.maxDeniedBoardingChance",
        Limit.MissedConnections => "gate.maxMissedConnectionShare",
        Limit.Lateness => "gate.maxLatenessMinutes",
        Limit.PromisesKept => "gate.minPromisesKept",
        _ => "gate.maxCostOverrun",
    };

    /// <summary>Such as "at most 5%".</summary>
    public string Rule => $"{(IsLeast ? "at least" : "at most")} {Spell(Allowed)}";

    /// <summary>
    /// How much of what the limit allows is used: above 1 it is broken. Where it sets a least share, that is the rest.
    /// </summary>
    public double Strain => IsLeast ? (1 - Value) / Math.Max(1 - Allowed, 1e-3) : Value / Math.Max(Allowed, 1e-3);

    /// <summary>Whether the best estimate breaks the limit, whatever its interval.</summary>
    public bool IsBroken => !Keeps(Value);

    /// <summary>A value of this limit's kind, with its unit.</summary>
    public string Spell(double value) =>
        !double.IsFinite(value) ? "unbounded"
        : Limit == Limit.Lateness ? $"{value:0.0} min"
        : $"{Math.Round(value, 3) + 0.0:0.0%}";

    /// <summary>The finding, as a sentence with no full stop.</summary>
    public override string ToString() =>
        Finding
        + (Status == GateStatus.Undecided && double.IsFinite(High - Low) ? $" (95% interval {Spell(Low)} to {Spell(High)})" : "")
        + $"; {Key} {(IsLeast ? "asks for" : "allows")} {Rule}";

    /// <summary>Whether <see cref="Allowed"/> is the least value, not the most.</summary>
    public bool IsLeast => Limit is Limit.ServiceRate or Limit.PromisesKept;

    /// <summary>The title, within a sentence.</summary>
    internal string Label => Title.ToLowerInvariant();

    private string Finding => Limit switch
    {
        Limit.ServiceRate => $"{Spell(Value)} of the riders who come are served on the worst day in 20",
        Limit.DeniedBoarding => $"someone with a seat finds the bus full on {Spell(Value)} of days",
        Limit.MissedConnections => $"{Spell(Value)} of the riders who change miss their connection",
        Limit.Lateness => $"one rider in 20 arrives {Spell(Value)} late or more",
        Limit.PromisesKept => $"{Spell(Value)} of promises are kept",
        _ => $"the day costs {Spell(Math.Abs(Value))} {(Value < 0 ? "less" : "more")} than planned, no-shows aside",
    };

    private bool Keeps(double value) => IsLeast ? value >= Allowed - Rounding : value <= Allowed + Rounding;
}
