using ModularBus.Twin.Core;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>A run's accuracy in sentences, which the terminal, the summary and the report share.</summary>
public static class AccuracyWords
{
    // A part that rounds to 0.00 is not worth a sentence.
    private const double Visible = 0.005;

    private const int MostNamed = 6;

    /// <summary>The largest part of the error that is not sampling error, and what would reduce it.</summary>
    public static string Cause(DayRun run, RunAccuracy accuracy)
    {
        var split = accuracy.Day;
        var judged = run.Result.Replications >= Discrepancies.FewestDays;
        var operations = judged && (split.Operations.Low > 0 || split.Operations.High < 0) ? split.Operations.Mean : 0;
        var keys = run.Scenario.TrueRiders.PerExtraMinute != run.Scenario.BelievedRiders.PerExtraMinute
            ? " with --attributes extraMinutes, and set transfers.perExtraMinute"
            : ", and set transfers.constant and transfers.perIncentive";
        (double Size, string Name, string Remedy)[] parts =
        [
            (split.DrawError, "draw error", "Raise transfers.draws to reduce it; transfers.draws=exact removes it."),
            (split.BehaviourError, "behaviour error",
                $"Riders differ from the planner's belief. Run calibrate on offers.csv{keys} as it says."),
            (split.Shortfall, "shortfall", "Small groups yield too few volunteers. Set transfers.confidence, to 0.9 say."),
            (operations, "operations", "It covers no-shows, denied boardings, missed connections and breakdowns. Against missed "
                + "connections, raise transfers.slackMinutes; stress tries other remedies."),
        ];
        var (size, name, remedy) = parts.MaxBy(part => Math.Abs(part.Size));
        return accuracy.Risks.Count == 0 ? "With no transfers planned, there is no error to split."
            : Math.Abs(size) >= Visible
                ? Invariant($"The largest part of the error is {name}, at {size:+#,0.00;-#,0.00} transfers a day. {remedy}")
            : judged ? "No part of the error stands out from sampling error."
            : "Draws, behaviour and shortfall add no error, and the days are too few to judge operations.";
    }

    /// <summary>Which slots differ beyond sampling error; null where fewer than two can be judged.</summary>
    public static string? Flags(DayRun run, RunAccuracy accuracy)
    {
        var judged = accuracy.Slots.Count(slot => slot.Agreement is not (Agreement.NoTransfers or Agreement.Undecided));
        var flagged = accuracy.Flagged.OrderByDescending(slot => Math.Abs(slot.Split.Total.Mean)).ToList();
        var named = flagged.Take(MostNamed).Select(
            slot => Invariant($"{run.Scenario.Day.Label(slot.SlotSeconds)} ({slot.Split.Total.Mean:+#,0.00;-#,0.00})"));
        var slots = run.Plan.Horizon == Horizon.Day ? "periods" : "slots";
        return judged < 2 ? null
            : flagged.Count == 0
                ? $"None of the {judged} {slots} with transfers differs from its prediction beyond sampling error."
            : $"The gap exceeds sampling error in {flagged.Count} of the {judged} {slots} with transfers"
                + $"{(flagged.Count > MostNamed ? ", most of all at" : ":")} {string.Join(", ", named)}.";
    }

    /// <summary>Whether the promised confidence held.</summary>
    public static string Promise(DayRun run, ConfidencePromise promise)
    {
        var promised = Invariant($"{promise.Promised * 100:0.###}%");
        if (promise.Lowest is not { } lowest)
        {
            return $"At a confidence of {promised}, the plan has no transfers.";
        }

        var rate = Invariant(
            $"found its volunteers on {lowest.Mean * 100:0.0}% of days ({lowest.Low * 100:0.0}% to {lowest.High * 100:0.0}%)");
        var least = $"{(promise.Transfers == 1 ? "the one planned transfer" : $"the least reliable of {promise.Transfers} planned transfers")} {rate}";
        return promise.Broken.Count > 0
            ? $"The promised {promised} fails for {promise.Broken.Count} of {promise.Transfers}: {least}. {WhyBroken(run, promise)}"
            : lowest.Low >= promise.Promised ? $"The promised {promised} holds: {least}."
            : run.Result.Replications < Discrepancies.FewestDays
                ? $"The days are too few to confirm the promised {promised}: {least}."
            : $"The promised {promised} holds within sampling error: {least}.";
    }

    /// <summary>What the confidence costs against a plan without it.</summary>
    public static string Price(ConfidenceCost cost)
    {
        var (with, without, extra) = (cost.With, cost.Without, cost.Extra);
        if (with.Lowest is null && without.Lowest is null)
        {
            return "A plan without the confidence has no transfers either, so the safety costs nothing.";
        }

        var interval = cost.Replications > 1 ? Invariant($" ({extra.Low:N2} to {extra.High:N2})") : "";
        var risk = without.Lowest is { } lowest
            ? Invariant($"whose least reliable transfer finds its volunteers on {lowest.Mean * 100:0.0}% of days")
            : "which has no transfers";
        var planned = with.Cost.Predicted - without.Cost.Predicted;
        return Invariant($"Against a plan without the confidence, {risk}, the safety changes the day's cost by {planned:+#,0.00;-#,0.00;0.00} ")
            + Invariant($"as predicted and by {extra.Mean:+#,0.00;-#,0.00;0.00}{interval} as realized.")
            + (with.Proven && without.Proven ? "" : " The plans are not all proven optimal, so some of that may be search noise.");
    }

    private static string WhyBroken(DayRun run, ConfidencePromise promise)
    {
        bool HoldsFor(Func<ShortfallRisk, ChoiceModel> riders) => promise.Broken.All(risk =>
        {
            var planned = risk.Transfer.Planned;
            var chance = Volunteers.ChanceOfAtLeast(planned.Seats, planned.Offered, planned.ShareOf(riders(risk)));
            return chance >= promise.Promised - Discrepancies.Rounding;
        });

        var plan = new GeneralPlan(run.Scenario, run.Plan);
        return !HoldsFor(risk => plan.BeliefIn(plan.SlotIndex(risk.SlotSeconds))!.Model)
            ? "The planner's draws overstate willingness there; set transfers.draws=exact."
            : !HoldsFor(_ => run.Scenario.TrueRiders)
                ? "Riders are less willing than the planner believes; lower transfers.constant."
            : "Fewer riders are on board to be asked than the plan expects; raise transfers.confidence.";
    }
}
