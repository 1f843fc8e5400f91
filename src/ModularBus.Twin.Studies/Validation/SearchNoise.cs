using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// What the search alone does to a plan's cost. Each set plans with exact willingness under its own seed, so those plans
/// differ by nothing else.
/// </summary>
/// <param name="Unproven">How many of the study's plans have a slot that is not proven optimal.</param>
/// <param name="Sd">The standard deviation of the exact-willingness plans' predicted costs.</param>
/// <param name="AboveBest">How much they cost above the best of them, on average.</param>
/// <param name="AboveBound">
/// The most that any D's plans cost above their lower bounds, on average: all that search could gain. Not a number for
/// whole-day plans, which have no bound.
/// </param>
public sealed record SearchNoise(int Plans, int Unproven, double Sd, double AboveBest, double AboveBound)
{
    /// <summary>Whether a regret is no larger than what a search commonly leaves on the table.</summary>
    public bool MayExplain(Estimate regret) => Math.Abs(regret.Mean) <= AboveBest;

    /// <summary>Null where every plan is proven optimal.</summary>
    internal static SearchNoise? Of(IReadOnlyList<DrawFindings> findings, DrawFindings exact, Horizon horizon)
    {
        var trials = findings.SelectMany(each => each.Trials).ToList();
        return trials.All(trial => trial.Proven)
            ? null
            : new SearchNoise(
                trials.Count,
                trials.Count(trial => !trial.Proven),
                exact.PromisedCost.Sd,
                exact.PromisedCost.Mean - exact.Trials.Min(trial => trial.Cost.Predicted),
                horizon == Horizon.Day ? double.NaN : findings.Max(each => each.Trials.Average(trial => trial.Slack)));
    }
}
