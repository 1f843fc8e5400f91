using ModularBus.Twin.Simulation;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>What a feedback loop found, in a few sentences.</summary>
public static class LearningVerdict
{
    // The 99.5% point of the normal distribution.
    private const double Contradicts = 2.576;

    /// <summary>What became of the error, of the belief and of the cost.</summary>
    public static string Of(LearningHistory history) => history.Options.Learn
        ? $"{OnError(history)} {OnBelief(history)} {OnCost(history)}"
        : $"{OnSpread(history)} {OnAnswers(history)}";

    /// <summary>What limits the learning, or the gain from it, and what to do about that.</summary>
    public static IEnumerable<string> Remarks(LearningHistory history)
    {
        if (!history.Options.Learn)
        {
            yield break;
        }

        if (history.Answers is [var only] && history.Incentives.Count > 1)
        {
            yield return Invariant(
                $"Every offer was at the incentive {only.Incentive}, so the response to money rests on the prior. ")
                + (history.Options.Explore == 0 ? "Raise --explore to learn it."
                    : history.Options.Days == 1 ? "Raise --days to learn it."
                    : "No plan left room to try another level.");
        }

        var (believed, truth) = (history.Estimate.Model, history.Truth);
        if (believed.ConstantSd != truth.ConstantSd || believed.PerIncentiveSd != truth.PerIncentiveSd)
        {
            yield return "Tastes are spread otherwise than the planner believes, and spreads are not learned. "
                + "Set transfers.constantSd and transfers.perIncentiveSd, or judge the belief by the shares that accept.";
        }

        if (believed.PerExtraMinute != truth.PerExtraMinute
            && history.Days.Any(day => day.Answers.Any(count => count.ExtraMinutes > 0)))
        {
            yield return "Riders weigh extra minutes otherwise than the planner believes, and the constant takes that in. To set "
                + "transfers.perExtraMinute, run calibrate on offers.csv with --attributes extraMinutes.";
        }

        var last = history.Days[^1].Plan.Transfers;
        if (Math.Abs(last.DrawError) > Math.Max(Math.Abs(last.BehaviourError), LearningHistory.Negligible))
        {
            yield return Invariant(
                $"The last plan's draw error, {Signed(last.DrawError)} transfers a day, exceeds its behaviour error. ")
                + "Learning cannot remove it; transfers.draws=exact does.";
        }
    }

    private static string OnError(LearningHistory history)
    {
        var (first, last) = (history.Days[0].Plan.Transfers, history.Days[^1].Plan.Transfers);
        var change = $"from {Signed(first.BehaviourError)} transfers a day to {Signed(last.BehaviourError)}";
        return history.BehaviourErrorRemoved switch
        {
            _ when history.Days.Count == 1 => "One day was run, so no plan has used its answers yet.",
            _ when first.Expected.Predicted == 0
                && last.Expected.Predicted == 0 => "Neither the first plan nor the last has transfers.",
            _ when first.Expected.Predicted == 0 => $"The first plan had no transfers; after {DaysOf(history)} of learning, "
                + Invariant($"the plan counts on {last.Expected.Predicted:N1} a day."),
            _ when last.Expected.Predicted == 0 =>
                $"After {DaysOf(history)} of learning, the planner no longer finds transfers worth offering.",
            null => $"The first plan had no behaviour error to remove, and the last has {Signed(last.BehaviourError)} transfers a day.",
            <= 0 => $"In {DaysOf(history)}, learning did not reduce the behaviour error: it went {change}.",
            { } share =>
                Invariant($"In {DaysOf(history)}, learning removed {Math.Floor(100 * share)}% of the behaviour error, {change}."),
        };
    }

    private static string OnBelief(LearningHistory history) => history.Answers.Count == 0
        ? "No rider got an offer, so the belief is unchanged."
        : Invariant(
            $"The believed share that accepts is now at most {100 * history.GapOf(history.Estimate):0.0} percentage points ")
            + Invariant($"from the truth, against {100 * history.GapOf(history.Days[0].Belief):0.0} at the start.");

    private static string OnCost(LearningHistory history)
    {
        var saving = history.Days[^1].Plan.Saving;
        var exploring = history.Days.All(day => day.Explored == 0) ? "Nothing was spent on exploring"
            : history.ExplorationCost.Mean < 0 ? Invariant($"Exploring saved {-history.ExplorationCost.Mean:N2} in all")
            : Invariant($"Exploring cost {history.ExplorationCost.Mean:N2} in all");
        return history.Days.Count == 1 ? $"{exploring}."
            : saving is { Low: <= 0, High: >= 0 } ? $"{exploring}, and the last plan costs about as much as the first."
            : $"{exploring}, and the last plan costs "
                + Invariant($"{Math.Abs(saving.Mean):N2} a day {(saving.Mean > 0 ? "less" : "more")} than the first.");
    }

    private static string OnSpread(LearningHistory history)
    {
        var made = history.Days.Select(day => day.Operated[Measure.Transfers]).ToList();
        var range = made.Min() == made.Max() ? Invariant($"{made[0]:N0}") : Invariant($"from {made.Min():N0} to {made.Max():N0}");
        return $"Over {DaysOf(history)} with one plan, riders made {range} transfers a day, "
            + Invariant($"against {history.Days[0].Plan.Transfers.Expected.Predicted:N1} predicted.");
    }

    private static string OnAnswers(LearningHistory history)
    {
        var (answers, belief) = (history.Days.SelectMany(day => day.Answers).ToList(), history.Days[0].Belief.Model);
        double Share(AnswerCount count) => belief.WithExtraMinutes(count.ExtraMinutes).Probability(count.Incentive);
        var (offered, accepted) = (answers.Sum(level => level.Offered), answers.Sum(level => level.Accepted));
        var expected = answers.Sum(level => level.Offered * Share(level));
        var variance = answers.Sum(level => level.Offered * Share(level) * (1 - Share(level)));
        var seen =
            Invariant($"They accepted {accepted:N0} of {offered:N0} offers, where the planner's belief expects {expected:N1}");
        return offered == 0 ? "No rider got an offer."
            : Math.Abs(accepted - expected) - 0.5 > Contradicts * Math.Sqrt(variance) ? $"{seen}. That is beyond chance: add --learn to correct it."
            : $"{seen}, which is within chance.";
    }

    private static string DaysOf(LearningHistory history) =>
        history.Days.Count == 1 ? "1 day" : Invariant($"{history.Days.Count:N0} days");

    private static string Signed(double transfers) => Invariant($"{transfers:+#,0.00;-#,0.00;0.00}");
}
