using System.Text.Json.Nodes;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The days of a feedback loop, as a part of <c>summary.json</c> and as tables.</summary>
public static class LearningOutput
{
    public const string DaysName = "days.csv";
    public const string AnswersName = "answers.csv";

    public static void WriteTables(string folder, LearningHistory history)
    {
        CsvTable.Of(history.Days)
            .Column("day", day => day.Number)
            .Column("constant", day => day.Belief.Constant.Estimate)
            .Column("constantStandardError", day => day.Belief.Constant.StandardError)
            .Column("perIncentive", day => day.Belief.PerIncentive.Estimate)
            .Column("perIncentiveStandardError", day => day.Belief.PerIncentive.StandardError)
            .Column("beliefGap", day => history.GapOf(day.Belief))
            .Column("predictedTransfers", day => day.Plan.Transfers.Expected.Predicted)
            .Column("realizedTransfers", day => day.Plan.Transfers.Realized.Mean)
            .Column("drawError", day => day.Plan.Transfers.DrawError)
            .Column("behaviourError", day => day.Plan.Transfers.BehaviourError)
            .Column("shortfall", day => day.Plan.Transfers.Shortfall)
            .Column("operations", day => day.Plan.Transfers.Operations.Mean)
            .Column("predictedCost", day => day.Plan.Cost.Predicted)
            .Column("realizedCost", day => day.Plan.Cost.Realized.Mean)
            .Column("saving", day => day.Plan.Saving.Mean)
            .Column("explored", day => day.Explored)
            .Column("explorationCost", day => day.ExplorationCost.Mean)
            .Column("operatedOffers", day => day.Operated[Measure.Offers])
            .Column("operatedAccepted", day => day.Operated[Measure.Accepted])
            .Column("operatedTransfers", day => day.Operated[Measure.Transfers])
            .Column("operatedServed", day => day.Operated[Measure.Served])
            .Column("operatedCost", day => day.Operated[Measure.Cost])
            .Write(folder, DaysName);
        CsvTable.Of(history.Days.SelectMany(day => day.Answers, (day, level) => (day, level)))
            .Column("day", row => row.day.Number)
            .Column("incentive", row => row.level.Incentive)
            .Column("offered", row => row.level.Offered)
            .Column("accepted", row => row.level.Accepted)
            .Column("declined", row => row.level.Declined)
            .Column("extraMinutes", row => row.level.ExtraMinutes)
            .Write(folder, AnswersName);
    }

    /// <summary>Adds the field <c>learning</c> to the summary of a run of several days.</summary>
    internal static JsonNode WithLearning(this JsonNode summary, LearningHistory? history)
    {
        if (history is not null)
        {
            summary.AsObject().Insert(summary.AsObject().IndexOf("day"), "learning", Document(history));
        }

        return summary;
    }

    private static JsonNode Document(LearningHistory history) => JsonOutput.ToNode(new
    {
        history.Options.Learn,
        Explore = history.Options.Learn ? history.Options.Explore : 0,
        Complete = history.Days.Count == history.Options.Days,
        Verdict = LearningVerdict.Of(history),
        Remarks = LearningVerdict.Remarks(history),
        history.BehaviourErrorRemoved,
        history.ExplorationCost,
        history.Truth,
        Estimate = Belief(history, history.Estimate),
        Settings = CalibrationDocument.Settings(history.Estimate.Model),
        Informed = history.Informed is { } informed ? new { informed.Cost, informed.Saving } : null,
        Days = history.Days.Select(day => new
        {
            Day = day.Number,
            Belief = Belief(history, day.Belief),
            Transfers = new ComparedFigure(day.Plan.Transfers.Expected.Predicted, day.Plan.Transfers.Realized),
            day.Plan.Transfers.DrawError,
            day.Plan.Transfers.BehaviourError,
            day.Plan.Transfers.Shortfall,
            day.Plan.Transfers.Operations,
            day.Plan.Cost,
            day.Plan.Saving,
            day.Explored,
            day.ExplorationCost,
            Operated = new { Transfers = day.Operated[Measure.Transfers], Served = day.Operated[Measure.Served], Cost = day.Operated[Measure.Cost] },
            Answers = AnswerCount.ByLevel(day.Answers).Select(level => new { level.Incentive, level.Offered, level.Accepted }),
        }),
    });

    private static object Belief(LearningHistory history, ChoiceEstimate belief) =>
        new { belief.Constant, belief.PerIncentive, Gap = history.GapOf(belief) };
}
