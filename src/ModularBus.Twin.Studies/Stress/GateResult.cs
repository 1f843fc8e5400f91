using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>Whether a plan may be released, and why not.</summary>
/// <param name="Stresses">In the order asked for.</param>
public sealed record GateResult(long Seed, int Replications, IReadOnlyList<StressResult> Stresses)
{
    public GateStatus Status => Stresses.Max(stress => stress.Status);

    public bool Passed => Status == GateStatus.Passed;

    /// <summary>Each limit that is not passed, the failed before the undecided and then by how far each is broken.</summary>
    public IReadOnlyList<(StressResult Stress, LimitCheck Check)> Concerns =>
    [
        .. from stress in Stresses
           from check in stress.Limits
           where check.Status != GateStatus.Passed
           orderby check.Status descending, check.Strain descending
           select (stress, check),
    ];

    /// <summary>The answer to the operator's question, as a short sentence.</summary>
    public string Answer => Status switch
    {
        GateStatus.Passed => "You may release this plan.",
        GateStatus.Failed => "Do not release this plan.",
        _ => "Too close to call: do not release this plan yet.",
    };

    /// <summary>The reason for that answer, in plain words.</summary>
    public string Sentence => Concerns switch
    {
        [] => $"The plan passes the gate: it keeps every limit {Where(Stresses)}.",
        [var (stress, check), ..] when Status == GateStatus.Failed =>
            $"The plan fails the gate {Where([.. Stresses.Where(each => each.Status == GateStatus.Failed)])}. "
            + $"At worst, {Under(stress)}, {check}.",
        [var (stress, check), ..] =>
            $"The plan does not pass the gate: {Concerns.Count} of its checks {(Concerns.Count == 1 ? "is" : "are")} "
            + $"undecided after {Replications:N0} simulated {(Replications == 1 ? "day" : "days")}. "
            + $"For one, {Under(stress)}, {check}.",
    };

    private static string Under(StressResult stress) => Where([stress]) + (stress.IsOrdinaryDay ? "" : $" ({stress.Description})");

    private static string Where(IReadOnlyList<StressResult> stresses)
    {
        var bad = stresses.Where(stress => !stress.IsOrdinaryDay).Select(stress => stress.Name).ToList();
        var under = bad.Count switch
        {
            0 => null,
            <= 2 => $"under {string.Join(" and ", bad)}",
            _ => $"under {bad.Count} stresses",
        };
        return string.Join(" and ", new[] { bad.Count < stresses.Count ? "on an ordinary day" : null, under }.OfType<string>());
    }
}

/// <summary>How a plan fares under one stress.</summary>
/// <param name="Description">What the stress does, such as "running times 25% longer".</param>
/// <param name="Limits">One for each <see cref="Limit"/> that the plan's horizon has, in its order.</param>
/// <param name="Day">The day's figures under the stress.</param>
/// <param name="Transfers">The ten most fragile, worst first.</param>
/// <param name="Buses">The ten most fragile, worst first.</param>
public sealed record StressResult(
    string Name,
    string Description,
    IReadOnlyList<LimitCheck> Limits,
    Figures<Estimate> Day,
    IReadOnlyList<FragileTransfer> Transfers,
    IReadOnlyList<FragileBus> Buses)
{
    public GateStatus Status => Limits.Max(check => check.Status);

    public bool IsOrdinaryDay => Name == StressSettings.OrdinaryDay;

    /// <summary>The limit that is furthest broken, or else nearest to breaking.</summary>
    public LimitCheck Tightest => Limits.MaxBy(check => (check.Status, check.Strain))!;

    /// <summary>
    /// On the ordinary day, each replication's cost with empty running, by which remedies are compared day for day.
    /// </summary>
    internal IReadOnlyList<double> Costs { get; init; } = [];
}
