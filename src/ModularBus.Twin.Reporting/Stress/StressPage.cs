using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of a stress test: <c>stress.html</c>.</summary>
public static class StressPage
{
    /// <summary>The whole page, which needs no other file.</summary>
    /// <param name="replayed">The stress of which the page replays one day.</param>
    /// <param name="replication">The number of that day.</param>
    /// <param name="replayCommand">Spells the command that traces a stress's day of a number.</param>
    /// <param name="remedyCommand">Spells the command that puts a remedy through the gate.</param>
    public static string Render(
        StressFindings findings,
        StressResult replayed,
        int replication,
        Func<string, int, string> replayCommand,
        Func<Remedy, string> remedyCommand) => Render(
            findings, replayed, replication, replayCommand, remedyCommand, days => $"bustwin stress SCENARIO --replications {days}");

    /// <param name="fullCommand">Spells the command that repeats the test with its remedies, on so many days.</param>
    internal static string Render(
        StressFindings findings,
        StressResult replayed,
        int replication,
        Func<string, int, string> replayCommand,
        Func<Remedy, string> remedyCommand,
        Func<int, string> fullCommand)
    {
        Section?[] sections =
        [
            GateSection.Of(findings),
            RemedySection.Of(findings, remedyCommand),
            SavingSection.Of(findings),
            BreakingPointSection.Of(findings),
            FragilitySection.Of(findings),
            Replay(findings, replayed, replication, replayCommand),
        ];
        var lead = Lead(findings, NextSteps.Of(findings, fullCommand, remedyCommand));
        return new Page("Stress test", findings.Scenario.Name, Subtitle(findings), lead, [.. sections.OfType<Section>()])
        {
            Styles = ["run.css"],
            Scripts = sections.Any(section => section?.Id == "replay") ? ["replay.js"] : [],
        }.Render();
    }

    private static string Subtitle(StressFindings findings) => string.Join(
        " · ",
        Show.Date(findings.Scenario.Day),
        findings.Plan.Horizon == Horizon.Day ? "the whole day" : Show.Count(findings.Plan.Slots.Count, "slot"),
        Show.Count(findings.Gate.Stresses.Count - 1, "stress", "stresses"),
        $"{Show.Count(findings.Gate.Replications, "simulated day")} each",
        $"seed {findings.Gate.Seed}");

    private static Html Lead(StressFindings findings, IReadOnlyList<NextStep> steps)
    {
        var gate = findings.Gate;
        var checks = gate.Stresses.SelectMany(stress => stress.Limits).ToList();
        Tile Count(GateStatus status, string detail) =>
            new($"{status}", Show.Number(checks.Count(check => check.Status == status)), $"of {checks.Count} checks", detail);
        Html[] notices =
        [
            findings.Scenario.DemandIsMadeUp
                ? Blocks.Notice("These riders were invented, not observed, so the figures describe no real service.")
                : Html.Empty,
            .. findings.Warnings.Select(warning => Blocks.Notice(warning)),
        ];
        return Html.Join(
            ReleaseBlock.Of(gate.Answer, gate, steps),
            Blocks.Tiles(
            [
                Count(GateStatus.Passed, "the 95% interval keeps the limit"),
                Count(GateStatus.Failed, "the 95% interval breaks it"),
                Count(GateStatus.Undecided, "more days may settle them"),
                .. findings.BestRemedy is { } best
                    ? [new Tile(
                        "With the best remedy",
                        Show.Number(checks.Count - best.Gate.Concerns.Count),
                        $"of {checks.Count} pass",
                        best.Name)]
                    : Array.Empty<Tile>(),
            ]),
            Html.Join(notices));
    }

    private static Section? Replay(
        StressFindings findings, StressResult stress, int replication, Func<string, int, string> command)
    {
        // The replay reads only the plan and the traced day, so one replication is enough of a run.
        var scenario = findings.Under(stress);
        var run = new DayRun(
            scenario,
            findings.Plan,
            DayTwin.Simulate(scenario, findings.Plan, new() { Seed = findings.Gate.Seed, Replications = 1 }));
        var others = findings.Gate.Concerns.Select(each => Html.Of($"""
            <p>{each.Stress.Name}, by {each.Check.Label}:</p>
            {Blocks.Command(command(each.Stress.Name, each.Check.WorstReplication))}
            """)).ToList();
        var which = replication == stress.Tightest.WorstReplication
            ? $"The worst day by “{stress.Tightest.Label}”"
            : "The day that was asked for";
        return ReplaySection.Of(new RunFacts(run), replication) is not { } replay ? null : replay with
        {
            Title = "Replay of a bad day",
            Body = Html.Join(
                Blocks.Paragraph($"{which}, under {stress.Name}: {stress.Description}."),
                replay.Body,
                others.Count > 0
                    ? Blocks.Details("Commands that replay the worst day of each check not passed", Html.Join(others))
                    : Html.Empty),
        };
    }
}
