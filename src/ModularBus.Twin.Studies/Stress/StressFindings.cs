using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>A broken limit, and the best of the remedies tried for it.</summary>
/// <param name="Remedy">Null where none helped.</param>
/// <param name="After">The same limit under the same stress, with that remedy.</param>
public sealed record Advice(StressResult Stress, LimitCheck Check, Remedy? Remedy, LimitCheck? After);

/// <summary>All that a stress test found.</summary>
public sealed record StressFindings(Scenario Scenario, DayPlan Plan, GateResult Gate)
{
    /// <summary>One for each stress but the ordinary day; empty where they were not looked for.</summary>
    public IReadOnlyList<BreakingPoint> BreakingPoints { get; init; } = [];

    /// <summary>Every remedy tried, whether or not it helped.</summary>
    public IReadOnlyList<Remedy> Remedies { get; init; } = [];

    /// <summary>What readers should know of the input.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// For each broken limit, worst first, the cheapest remedy that passes it. Failing that, the one that comes nearest, if it
    /// closes a tenth of the gap.
    /// </summary>
    public IReadOnlyList<Advice> Advice => AdviseBy(remedy => (0, Merit(remedy).Cost));

    /// <summary>As <see cref="Advice"/>, but few unpassed checks count before cost.</summary>
    internal IReadOnlyList<Advice> SafestAdvice => AdviseBy(Merit);

    /// <summary>
    /// The remedy that leaves the fewest checks unpassed, and then the cheapest; null where none leaves fewer than the plan.
    /// </summary>
    public Remedy? BestRemedy =>
        Remedies.Where(remedy => remedy.Gate.Concerns.Count < Gate.Concerns.Count)
            .Where(remedy => Advice.Any(advice => Helps(remedy, advice)))
            .MinBy(Merit);

    /// <summary>The ten transfers that lose the most riders, each under the stress that is worst for it.</summary>
    public IReadOnlyList<(StressResult Stress, FragileTransfer Transfer)> FragileTransfers =>
        Worst(
            stress => stress.Transfers,
            transfer => (transfer.Lost, transfer.Missed),
            transfer => (transfer.SlotSeconds, transfer.Bus, transfer.Station));

    /// <summary>The ten buses that lose the most riders, each under the stress that is worst for it.</summary>
    public IReadOnlyList<(StressResult Stress, FragileBus Bus)> FragileBuses =>
        Worst(stress => stress.Buses, bus => (bus.Lost, bus.Failed), bus => (bus.SlotSeconds, bus.Bus));

    /// <summary>The checks that passed, and no longer do with a remedy.</summary>
    public IReadOnlyList<(StressResult Stress, LimitCheck Check)> SideEffects(Remedy remedy) =>
        [.. remedy.Gate.Concerns.ExceptBy(Gate.Concerns.Select(Key), Key)];

    /// <summary>The scenario as it is under one of its stresses. Its simulated days are those that the gate saw.</summary>
    public Scenario Under(StressResult stress) =>
        Stresses.Apply(Stresses.Of(Scenario).First(each => each.Name == stress.Name), Scenario, Plan);

    private static (int Unpassed, double Cost) Merit(Remedy remedy) =>
        (remedy.Gate.Concerns.Count, Math.Round(remedy.ExtraCost.Mean, 6));

    // A plan that promises less gets a lower default service rate, which must not count as a cure.
    private static bool Helps(Remedy remedy, Advice advice) =>
        !remedy.GivesUpRiders
        && (remedy.Check(advice.Stress.Name, advice.Check.Limit).Value - advice.Check.Value)
            / (advice.Check.Allowed - advice.Check.Value) >= 0.1;

    private static (string, Limit) Key((StressResult Stress, LimitCheck Check) concern) =>
        (concern.Stress.Name, concern.Check.Limit);

    private List<(StressResult, T)> Worst<T, TKey>(
        Func<StressResult, IEnumerable<T>> ranked, Func<T, (double, double)> harm, Func<T, TKey> identity) =>
    [
        .. Gate.Stresses.SelectMany(ranked, (stress, item) => (stress, item))
            .OrderByDescending(each => harm(each.item)).DistinctBy(each => identity(each.item)).Take(Fragility.Listed),
    ];

    private List<Advice> AdviseBy(Func<Remedy, (int, double)> rank) => Remedies.Count == 0
        ? []
        : [.. Gate.Concerns.Where(each => each.Check.IsBroken).Select(each => Advise(each.Stress, each.Check, rank))];

    private Advice Advise(StressResult stress, LimitCheck check, Func<Remedy, (int, double)> rank)
    {
        var better = Remedies.Select(remedy => new Advice(stress, check, remedy, remedy.Check(stress.Name, check.Limit)))
            .Where(each => Helps(each.Remedy!, each)).ToList();
        return better.Where(each => each.After!.Status == GateStatus.Passed).MinBy(each => rank(each.Remedy!))
            ?? better.MinBy(each => each.After!.Strain)
            ?? new Advice(stress, check, null, null);
    }
}
