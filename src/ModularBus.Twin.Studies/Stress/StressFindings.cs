using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>A broken limit, and the best of the remedies tried for it.</summary>
/// <param name="Remedy">Null where none helped.</param>
/// <param name="After">The same limit under the same stress, with that remedy, on fresh days.</param>
public sealed record Advice(StressResult Stress, LimitCheck Check, Remedy? Remedy, LimitCheck? After);

/// <summary>All that a stress test found.</summary>
public sealed record StressFindings(Scenario Scenario, DayPlan Plan, GateResult Gate)
{
    /// <summary>One for each stress but the ordinary day; empty where they were not looked for.</summary>
    public IReadOnlyList<BreakingPoint> BreakingPoints { get; init; } = [];

    /// <summary>What planning again saves under each stress; empty for slots, and where it is off or was not measured.</summary>
    public IReadOnlyList<ReplanSaving> Savings { get; init; } = [];

    /// <summary>Every remedy tried, whether or not it helped.</summary>
    public IReadOnlyList<Remedy> Remedies { get; init; } = [];

    /// <summary>Whether remedies were looked for. Even then, none may bear on the limits that are broken.</summary>
    internal bool SoughtRemedies { get => field || Remedies.Count > 0; init; }

    /// <summary>What readers should know of the input.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// For each broken limit, worst first, the cheapest remedy that passes it. Failing that, the one that comes nearest, if it
    /// closes a tenth of the gap. It is chosen on the days of <see cref="Gate"/>.
    /// </summary>
    public IReadOnlyList<Advice> Advice => AdviseBy(remedy => (0, Merit(remedy).Cost));

    /// <summary>As <see cref="Advice"/>, but few unpassed checks count before cost.</summary>
    internal IReadOnlyList<Advice> SafestAdvice => AdviseBy(Merit);

    /// <summary>
    /// The remedy that leaves the fewest checks unpassed on the days of <see cref="Gate"/>, and then the cheapest. Null where
    /// none leaves fewer than the plan, or where the fresh days do not bear that one out.
    /// </summary>
    public Remedy? BestRemedy =>
        Remedies.Where(remedy => Trial(remedy).Gate.Concerns.Count < Gate.Concerns.Count)
            .Where(remedy => Advice.Any(advice => Helps(remedy, advice)))
            .MinBy(Merit) is { } best && (best.Gate.Passed || best.Gate.Concerns.Count < WithoutRemedy.Concerns.Count)
            ? best
            : null;

    /// <summary>The unchanged plan, on the fresh days by which the remedies are judged.</summary>
    public GateResult WithoutRemedy => Remedies is [{ Without: { } fresh }, ..] ? fresh : Gate;

    /// <summary>The ten transfers that lose the most riders, each under the stress that is worst for it.</summary>
    public IReadOnlyList<(StressResult Stress, FragileTransfer Transfer)> FragileTransfers =>
        Worst(
            stress => stress.Transfers,
            transfer => (transfer.Lost, transfer.Missed, 0),
            transfer => (transfer.SlotSeconds, transfer.Bus, transfer.Station, transfer.ArriveSeconds, transfer.Incentive));

    /// <summary>The ten buses that lose the most riders, each under the stress that is worst for it.</summary>
    public IReadOnlyList<(StressResult Stress, FragileBus Bus)> FragileBuses =>
        Worst(stress => stress.Buses, bus => bus.Harm(Plan.Horizon), bus => (bus.SlotSeconds, bus.Bus));

    /// <summary>The checks that passed, and no longer do with a remedy.</summary>
    public IReadOnlyList<(StressResult Stress, LimitCheck Check)> SideEffects(Remedy remedy) =>
        [.. remedy.Gate.Concerns.ExceptBy(WithoutRemedy.Concerns.Select(Key), Key)];

    /// <summary>The scenario as it is under one of its stresses. Its simulated days are those that the gate saw.</summary>
    public Scenario Under(StressResult stress) =>
        Stresses.Apply(Stresses.Of(Scenario).First(each => each.Name == stress.Name), Scenario, Plan);

    private static Remedy Trial(Remedy remedy) => remedy.Trial ?? remedy;

    private static (int Unpassed, double Cost) Merit(Remedy remedy) =>
        (Trial(remedy).Gate.Concerns.Count, Math.Round(Trial(remedy).ExtraCost.Mean, 6));

    // A plan that promises less gets a lower default service rate, which must not count as a cure.
    private static bool Helps(Remedy remedy, Advice advice) =>
        !remedy.GivesUpRiders && !Trial(remedy).GivesUpRiders
        && (Trial(remedy).Check(advice.Stress.Name, advice.Check.Limit).Value - advice.Check.Value)
            / (advice.Check.Allowed - advice.Check.Value) >= 0.1;

    private static (string, Limit) Key((StressResult Stress, LimitCheck Check) concern) =>
        (concern.Stress.Name, concern.Check.Limit);

    private List<(StressResult, T)> Worst<T, TKey>(
        Func<StressResult, IEnumerable<T>> ranked, Func<T, (double, double, double)> harm, Func<T, TKey> identity) =>
    [
        .. Gate.Stresses.SelectMany(ranked, (stress, item) => (stress, item))
            .OrderByDescending(each => harm(each.item)).DistinctBy(each => identity(each.item)).Take(Fragility.Listed),
    ];

    private List<Advice> AdviseBy(Func<Remedy, (int, double)> rank) => Remedies.Count == 0
        ? []
        : [.. Gate.Concerns.Where(each => each.Check.IsBroken).Select(each => Advise(each.Stress, each.Check, rank))];

    private Advice Advise(StressResult stress, LimitCheck check, Func<Remedy, (int, double)> rank)
    {
        var advice = new Advice(stress, check, null, null);
        LimitCheck InTrial(Remedy remedy) => Trial(remedy).Check(stress.Name, check.Limit);
        var better = Remedies.Where(remedy => Helps(remedy, advice)).ToList();
        var chosen = better.Where(remedy => InTrial(remedy).Status == GateStatus.Passed).MinBy(rank)
            ?? better.MinBy(remedy => InTrial(remedy).Strain);
        return advice with { Remedy = chosen, After = chosen?.Check(stress.Name, check.Limit) };
    }
}
