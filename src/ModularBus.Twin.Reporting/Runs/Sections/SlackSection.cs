using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>What reliability costs: each plan that was tried for <c>promise.reliability</c>.</summary>
internal static class SlackSection
{
    public static Section? Of(RunFacts facts)
    {
        if (facts.Run.Plan.Slack is not { } slack)
        {
            return null;
        }

        var (costs, chosen) = (facts.Scenario.Costs, slack.Trials[slack.Chosen]);
        var table = Table.Of("Plans tried", slack.Trials)
            .Text("Slack", trial => ReferenceEquals(trial, chosen) ? $"Chosen: {trial.Slack}" : trial.Slack)
            .Number("Promises kept", trial => $"{trial.Kept.Mean:0.0%}")
            .Number("System cost", trial => costs.Money(trial.Cost))
            .Number("Modules", trial => $"{trial.Modules:N0}")
            .Number("Riders served", trial => Show.Number(trial.Served));
        return new Section("slack", "What reliability costs", Html.Join(
            Blocks.Notice(SlackWords.Outcome(facts.Scenario, slack), SlackWords.IsMet(slack) ? Tone.Good : Tone.Bad),
            slack.Trials.Count > 1 ? Figure(slack, chosen) : default,
            table.ToHtml(),
            Blocks.Note("These days follow the timetable, with no planning again. The fresh days had no part in the choice.")));
    }

    private static Html Figure(SlackChoice slack, SlackTrial chosen)
    {
        static (double, double, double, double) Point(SlackTrial trial) => (trial.Cost, trial.Kept.Mean, trial.Kept.Low, trial.Kept.High);
        var chart = new Chart(
                "Promises kept against planned cost",
                Axis.Numbers("Planned system cost", fromZero: false),
                Axis.Percent("Promises kept", fromZero: false))
            .Rule("Asked for", Palette.Grey, slack.Wanted)
            .Intervals("No slack", Palette.Orange, slack.Trials.Take(slack.Chosen == 0 ? 0 : 1).Select(Point))
            .Intervals("Tried", Palette.Blue, slack.Trials.Skip(1).Select(Point))
            .Intervals("Chosen", Palette.Green, [Point(chosen)], size: 13);
        return Blocks.Figure(
            "Promises kept against cost",
            chart.ToHtml(),
            "Each dot is a plan, with its 95% interval. To pick another, set promise.reliability just below its interval.");
    }
}
