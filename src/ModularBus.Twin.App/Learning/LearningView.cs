using System.Globalization;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The days of a feedback loop in the terminal, below the last day's run.</summary>
internal static class LearningView
{
    private const int MostRows = 20;

    public static void Show(Terminal terminal, LearningHistory? history)
    {
        if (history is null)
        {
            return;
        }

        var step = (history.Days.Count + MostRows - 1) / MostRows;
        var days = history.Days.Where(day => (day.Number - 1) % step == 0 || day.Number == history.Days.Count);
        terminal.Say();
        if (history.Options.Learn)
        {
            terminal.Say("The figures above are those of the last day's plan. Day by day:");
            terminal.Table(
                ["Day", "Constant", "Per incentive", "Behaviour error", "Predicted - realized",
                    "System cost", "Cost of exploring"],
                days.Select(day => Learned(day, history.Estimate.PerIncentive.Decimals())));
        }
        else
        {
            terminal.Table(
                ["Day", "Riders asked", "Accepted", "Transfers", "Riders served", "System cost"], days.Select(Operated));
        }

        terminal.Say();
        foreach (var sentence in LearningVerdict.Remarks(history).Prepend(LearningVerdict.Of(history)))
        {
            terminal.Say(sentence);
        }

        if (history.Options.Learn && history.Answers.Count > 0)
        {
            terminal.Say($"Settings to use: {BeliefSettings.Flags(history.Estimate.Model)}");
        }
    }

    private static string[] Learned(LearningDay day, int decimals) =>
    [
        $"{day.Number}",
        $"{day.Belief.Model.Constant:0.000}",
        day.Belief.Model.PerIncentive.ToString($"F{decimals}", CultureInfo.InvariantCulture),
        $"{day.Plan.Transfers.BehaviourError:+#,0.00;-#,0.00;0.00}",
        $"{day.Plan.Transfers.Total.Mean:+#,0.00;-#,0.00;0.00}",
        $"{day.Plan.Cost.Realized.Mean:N2}",
        day.Explored == 0 ? "-" : $"{day.ExplorationCost.Mean:N2}",
    ];

    private static string[] Operated(LearningDay day) =>
    [
        $"{day.Number}",
        .. new[] { Measure.Offers, Measure.Accepted, Measure.Transfers, Measure.Served }.Select(
            measure => $"{day.Operated[measure]:N0}"),
        $"{day.Operated[Measure.Cost]:N2}",
    ];
}
