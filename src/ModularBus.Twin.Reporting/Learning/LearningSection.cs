using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The part of a run's report that covers all its days.</summary>
internal static class LearningSection
{
    /// <summary>What goes above the last day's own verdict.</summary>
    public static Html Lead(DayRun run) => run.Learning is not { } history ? Html.Empty : Html.Join(
        Blocks.Verdict(LearningVerdict.Of(history)),
        history.Options.Learn ? Tiles(history) : Html.Empty,
        Html.Join(LearningVerdict.Remarks(history).Select(remark => Blocks.Notice(remark, Tone.Plain))),
        Blocks.Heading(history.Options.Learn ? $"The plan of day {history.Days.Count}" : "The plan"));

    public static Section? Of(DayRun run) => run.Learning switch
    {
        null => null,
        { Options.Learn: true } history => new Section("learning", "Learning", Learned(history)),
        var history => new Section("learning", "Day by day", Repeated(history)),
    };

    private static Html Tiles(LearningHistory history) => Blocks.Tiles(
        new Tile(
            "Behaviour error",
            Show.Signed(history.Days[^1].Plan.Transfers.BehaviourError, 1),
            "transfers a day",
            $"{Show.Signed(history.Days[0].Plan.Transfers.BehaviourError, 1)} on day 1"),
        EstimateBlocks.Tile("Learned constant", history.Estimate.Constant),
        EstimateBlocks.Tile("Per incentive", history.Estimate.PerIncentive),
        Amount("Last plan saves", "a day", history.Days[^1].Plan.Saving),
        Amount("Cost of exploring", "in all", history.ExplorationCost));

    private static Tile Amount(string label, string unit, Estimate cost) =>
        new(label, Show.Number(cost.Mean, 2), unit, cost.Sd > 0 ? $"95% interval {Show.Range(cost.Low, cost.High, 2)}" : "");

    private static Html Learned(LearningHistory history) => Html.Join(
        Blocks.Paragraph("Each day was planned, run once, and its answers used to plan the next. Each plan was also simulated many "
            + "times, to judge it; the planner saw nothing of that. The sections after this one are about the last day's plan."),
        Blocks.Columns(
            Blocks.Figure(
                "The believed constant",
                LearningCharts.Parameter(
                    history, "Utility of an unpaid transfer", belief => belief.Constant, history.Truth.Constant),
                "Day 0 is the prior. A day's plan uses the belief of the day before."),
            Blocks.Figure(
                "The believed response to money",
                LearningCharts.Parameter(
                    history, "Utility of each unit of incentive", belief => belief.PerIncentive, history.Truth.PerIncentive),
                "It can be learned only from answers at two or more incentive levels.")),
        Blocks.Columns(
            Blocks.Figure(
                "Predicted minus realized transfers",
                LearningCharts.Errors(history),
                "Learning removes only the behaviour error. The rest comes from the draws, from small groups on board and from operations."),
            Blocks.Figure(
                "What each day's plan costs",
                LearningCharts.Costs(history),
                "Means on the same simulated days. Plans that are not proven optimal also differ by the luck of the search.")),
        Answers(history),
        DaysLearned(history));

    private static Html Repeated(LearningHistory history) => Html.Join(
        Blocks.Figure(
            "Transfers on each day",
            LearningCharts.Transfers(history),
            "One plan ran every day. Riders' answers and operations varied."),
        Answers(history),
        Table.Of("Each day as it ran", history.Days)
            .Text("Day", day => Show.Number(day.Number))
            .Number("Riders asked", day => Show.Number(day.Operated[Measure.Offers]))
            .Number("Accepted", day => Show.Number(day.Operated[Measure.Accepted]))
            .Number("Transfers", day => Show.Number(day.Operated[Measure.Transfers]))
            .Number("Riders served", day => Show.Number(day.Operated[Measure.Served]))
            .Number("System cost", day => Show.Number(day.Operated[Measure.Cost], 2))
            .ToHtml());

    private static Html Answers(LearningHistory history) => history.Answers.Count == 0 ? Html.Empty : Html.Join(
        Blocks.Figure(
            "Who accepts a transfer",
            new WillingnessChart(history.Incentives.Count == 1 ? 0 : history.Incentives[0], history.Incentives[^1])
                .Estimate("Estimate from these days", history.Estimate with { Model = history.AsOffered(history.Estimate.Model) })
                .Curve("First belief", Palette.Grey, history.AsOffered(history.Days[0].Belief.Model))
                .Curve("True riders", Palette.Ink, history.AsOffered(history.Truth))
                .WithAnswers(history.Answers),
            $"From the prior and {Show.Count(history.Answers.Sum(level => level.Offered), "answer")}."
                + (history.Answers.Count == 1 ? " All were to one incentive, so the slope of the estimate rests on the prior." : "")),
        EstimateBlocks.Settings(history.Estimate.Model));

    private static Html DaysLearned(LearningHistory history) => Table.Of("Each day's belief, plan and exploring", history.Days)
        .Text("Day", day => Show.Number(day.Number))
        .Number("Constant", day => Show.Number(day.Belief.Model.Constant, 3))
        .Number("Per incentive", day => Show.Number(day.Belief.Model.PerIncentive, history.Estimate.PerIncentive.Decimals()))
        .Number("Predicted transfers", day => Show.Number(day.Plan.Transfers.Expected.Predicted, 1))
        .Number("Realized transfers", day => Show.Number(day.Plan.Transfers.Realized.Mean, 1))
        .Number("Behaviour error", day => Show.Signed(day.Plan.Transfers.BehaviourError, 2))
        .Number("System cost", day => Show.Number(day.Plan.Cost.Realized.Mean, 2))
        .Number("Answers", day => Show.Number(day.Answers.Sum(level => level.Offered)))
        .Number("Riders explored", day => Show.Number(day.Explored))
        .Number("Cost of exploring", day => day.Explored == 0 ? Show.Nothing : Show.Number(day.ExplorationCost.Mean, 2))
        .ToHtml();
}
