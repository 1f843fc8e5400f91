using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>What planning again during the day saves under one stress, against the fixed rules on the same days.</summary>
/// <param name="Replanned">The stress as the gate saw it.</param>
/// <param name="FixedRules">The same with <c>operations.replan=false</c>.</param>
public sealed record ReplanSaving(StressResult Replanned, StressResult FixedRules)
{
    /// <summary>The mean system cost that is saved in a day.</summary>
    public double Cost => FixedRules.Day[Measure.Cost].Mean - Replanned.Day[Measure.Cost].Mean;

    /// <summary>The further riders who are delivered in a day.</summary>
    public double Served => Replanned.Day[Measure.Served].Mean - FixedRules.Day[Measure.Served].Mean;

    /// <summary>The further riders who are delivered within their promise in a day.</summary>
    public double PromiseKept => Replanned.Day[Measure.PromiseKept].Mean - FixedRules.Day[Measure.PromiseKept].Mean;

    /// <summary>One for each stress; none for a plan that is never made again.</summary>
    internal static IReadOnlyList<ReplanSaving> Of(
        Gate gate,
        Scenario scenario,
        DayPlan plan,
        IReadOnlyList<StressSettings> stresses,
        GateResult gated,
        CancellationToken cancellation)
    {
        if (plan.Horizon != Horizon.Day || scenario.Operations.Replan == false)
        {
            return [];
        }

        var byRules = scenario with { Operations = scenario.Operations with { Replan = false } };
        return [.. gated.Stresses.Zip(gate.Check(byRules, plan, stresses, null, cancellation).Stresses, (with, rules) => new ReplanSaving(with, rules))];
    }

    internal static string Kept(StressResult stress) => $"{stress.Limits[(int)Limit.PromisesKept].Value:0.0%}";
}
