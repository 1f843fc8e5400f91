using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>A run in the terminal: whether to release the plan, its main figures and their predictions, or its summary as JSON.</summary>
internal static class RunView
{
    /// <param name="path">Where the run is stored.</param>
    public static void Show(Terminal terminal, DayRun run, string path)
    {
        if (terminal.Json)
        {
            terminal.PrintJson(SummaryDocument.Of(run));
            return;
        }

        var (day, plan) = (run.CompareDay(), new GeneralPlan(run.Scenario, run.Plan));
        var (brief, wholeDay) = (new RunBrief(run, plan, day), plan.Horizon == Horizon.Day);
        terminal.Say(PlanView.Heading(run.Scenario, run.Plan));
        terminal.Say();
        ReleaseView.Show(terminal, brief.Answer, run.Gate, NextSteps.Of(run, Spelled.Command("stress", path)));
        var width = brief.Figures.Max(figure => figure.Value.Length);
        foreach (var (label, value, detail) in brief.Figures)
        {
            terminal.Say($"  {label,-15} {value.PadLeft(width)}   {detail}");
        }

        terminal.Say();
        foreach (var (heading, text) in brief.Caveats)
        {
            terminal.Say($"{heading} {text}\n");
        }

        if (wholeDay && WholeDayView.ShowRefusals(terminal, plan))
        {
            terminal.Say();
        }

        terminal.Table(
            ["An ordinary day", "Predicted", "Realized", "95% interval"],
            Figures(day).Select(figure => Row(figure.Name, figure.Figure)));
        terminal.Say();
        terminal.Say($"Realized figures are means of {run.Result.Replications:N0} simulated days. "
            + PlanView.Quality(run.Scenario, run.Plan));
        if (brief.NoShows is { } noShows)
        {
            terminal.Say(noShows);
        }

        if (!wholeDay && !run.Scenario.Transfers.Synchronize
            && day.Realized[Measure.ConnectionsMissed].Mean is > 0 and var missed)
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

    private static IEnumerable<(string Name, ComparedFigure Figure)> Figures(Comparison day)
    {
        var wholeDay = day.Horizon == Horizon.Day;
        (string Name, ComparedFigure Figure, bool Shown)[] figures =
        [
            ("Transfers", day.Transfers, !wholeDay || day.Transfers.Predicted > 0),
            ("Riders served", day.Served, true),
            ("Within their promise", day.PromiseKept, wholeDay),
            ("Riders refused", day.Refused, wholeDay && day.Refused.Realized.Mean > 0),
            ("System cost", day.Cost, true),
            ("Empty running cost", day.EmptyCost, !wholeDay && day.EmptyKm is not { Predicted: 0, Realized.Mean: 0 }),
        ];
        return figures.Where(figure => figure.Shown).Select(figure => (figure.Name, figure.Figure));
    }
}
