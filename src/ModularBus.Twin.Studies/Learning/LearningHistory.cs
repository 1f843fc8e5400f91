using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>The days of a feedback loop so far.</summary>
/// <param name="Truth">The simulated riders, whom the planner knows only by their answers.</param>
/// <param name="Incentives">The scenario's levels, from the lowest.</param>
/// <param name="Days">At least one. Fewer than the options ask for where the loop has not ended.</param>
/// <param name="Estimate">The prior, updated with all these days' answers: what to plan the next day with.</param>
/// <param name="ExplorationCost">Over all these days.</param>
/// <param name="Informed">The plan of a planner who knows the true riders; null without learning.</param>
public sealed record LearningHistory(
    LearningOptions Options,
    ChoiceModel Truth,
    IReadOnlyList<double> Incentives,
    IReadOnlyList<LearningDay> Days,
    ChoiceEstimate Estimate,
    Estimate ExplorationCost,
    PlanAppraisal? Informed)
{
    /// <summary>A behaviour error below this many transfers a day counts as none.</summary>
    internal const double Negligible = 0.005;

    /// <summary>All days' answers by incentive.</summary>
    public IReadOnlyList<AnswerCount> Answers => AnswerCount.ByLevel(Days.SelectMany(day => day.Answers));

    /// <summary>
    /// The share of the first day's behaviour error that is gone on the last, whatever the signs. It is negative where the
    /// error grew, and null where there was none.
    /// </summary>
    public double? BehaviourErrorRemoved => Math.Abs(Days[0].Plan.Transfers.BehaviourError) is > Negligible and var first
        ? 1 - (Math.Abs(Days[^1].Plan.Transfers.BehaviourError) / first)
        : null;

    /// <summary>
    /// The largest gap, at any incentive level, between the share that a belief expects to accept and the true share, for a
    /// transfer with the usual extra minutes.
    /// </summary>
    public double GapOf(ChoiceEstimate belief)
    {
        var (believed, truth) = (AsOffered(belief.Model), AsOffered(Truth));
        return Incentives.Max(level => Math.Abs(believed.Probability(level) - truth.Probability(level)));
    }

    /// <summary>The verdict.</summary>
    public override string ToString() => LearningVerdict.Of(this);

    /// <summary>How some riders answer a transfer with the mean extra minutes of those that were offered.</summary>
    internal ChoiceModel AsOffered(ChoiceModel riders)
    {
        var answers = Days.SelectMany(day => day.Answers);
        return riders.PerExtraMinute == 0 ? riders : riders.WithExtraMinutes((int)Math.Round(
            answers.Sum(count => count.Offered * count.ExtraMinutes) / Math.Max(1.0, answers.Sum(count => count.Offered))));
    }
}
