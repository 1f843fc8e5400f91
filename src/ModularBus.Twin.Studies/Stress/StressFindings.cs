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
    /// For each broken limit, worst first: of the remedies that pass it, the one that leaves the fewest other checks unpassed,
    /// and then the cheapest. Failing that, the one that comes nearest, if it closes a tenth of the gap.
    /// </summary>
    public IReadOnlyList<Advice> Advice =>
        Remedies.Count == 0 ? [] : [.. Gate.Concerns.Where(each => each.Check.IsBroken).Select(each => Advise(each.Stress, each.Check))];

    /// <summary>The checks that passed, and no longer do with a remedy.</summary>
    public IReadOnlyList<(StressResult Stress, LimitCheck Check)> SideEffects(Remedy remedy) =>
        [.. remedy.Gate.Concerns.ExceptBy(Gate.Concerns.Select(Key), Key)];

    private static (string, Limit) Key((StressResult Stress, LimitCheck Check) concern) => (concern.Stress.Name, concern.Check.Limit);

    private Advice Advise(StressResult stress, LimitCheck check)
    {
        var tried = Remedies.Select(remedy => new Advice(stress, check, remedy, remedy.Check(stress.Name, check.Limit))).ToList();

        // A plan that promises less gets a lower default service rate, which must not count as a cure.
        var better = tried.Where(each => (each.After!.Value - check.Value) / (check.Allowed - check.Value) >= 0.1).ToList();
        return better.Where(each => each.After!.Status == GateStatus.Passed)
                .OrderBy(each => each.Remedy!.Gate.Concerns.Count).ThenBy(each => Math.Round(each.Remedy!.ExtraCost.Mean, 6)).FirstOrDefault()
            ?? better.MinBy(each => each.After!.Strain)
            ?? new Advice(stress, check, null, null);
    }
}
