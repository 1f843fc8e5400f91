using ModularBus.Twin.Formats;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>A run in the terminal: a short table and the verdict, or its summary as JSON.</summary>
internal static class RunView
{
    public static void Show(Terminal terminal, DayRun run)
    {
        var day = run.CompareDay();
        terminal.PrintJson(SummaryDocument.Of(run));
        terminal.Say(PlanView.Heading(run.Scenario, run.Plan));
        terminal.Say();
        terminal.Table(
            ["Whole day", "Predicted", "Realized", "95% interval"],
            [
                Row("Transfers", day.Transfers),
                Row("Riders served", day.Served),
                Row("System cost", day.Cost),
                .. day.EmptyKm is { Predicted: 0, Realized.Mean: 0 } ? [] : new[] { Row("Empty running cost", day.EmptyCost) },
            ]);
        terminal.Say();
        terminal.Say($"Realized figures are means of {run.Result.Replications:N0} simulated days. "
            + PlanView.Quality(run.Scenario, run.Plan));
        if (!run.Scenario.Transfers.Synchronize && day.Realized[Measure.ConnectionsMissed].Mean is > 0 and var missed)
        {
            terminal.Say($"Riders missed {missed:N2} connections a day. "
                + "To timetable the buses to meet, add --set transfers.synchronize=true.");
        }

        terminal.Say();
        AccuracyView.Show(terminal, run);
        terminal.Say(Verdict.Of(run).Sentence);

        string[] Row(string name, ComparedFigure figure) =>
        [
            name,
            $"{figure.Predicted:N2}",
            $"{figure.Realized.Mean:N2}",
            run.Result.Replications > 1 ? $"{figure.Realized.Low:N2} to {figure.Realized.High:N2}" : "-",
        ];
    }
}
