using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of a run: <c>report.html</c>.</summary>
public static class RunReport
{
    /// <summary>The whole page, which needs no other file. Equal runs give equal pages.</summary>
    /// <param name="replayedDay">The simulated day that the replay shows, numbered from 1.</param>
    public static string Render(DayRun run, int replayedDay = 1)
    {
        var facts = new RunFacts(run);
        var lead = Html.Join(LearningSection.Lead(run), RunLead.Of(facts));
        var sections = ForOperator(facts, replayedDay).OfType<Section>();
        return new Page("Run report", run.Scenario.Name, Subtitle(facts), lead, [.. sections])
        {
            Analysis = [.. ForAnalyst(facts).OfType<Section>()],
            Styles = ["run.css", "timeline.css"],
            Scripts = ["slots.js", "replay.js", "timeline.js"],
        }.Render();
    }

    private static Section?[] ForOperator(RunFacts facts, int replayedDay) =>
    [
        LearningSection.Of(facts.Run),
        facts.IsWholeDay ? FlowSection.Of(facts) : RoutesSection.Of(facts),
        facts.Run.Gate is { } gate ? GateSection.Of(gate) : null,
        SlackSection.Of(facts),
        facts.IsWholeDay ? RefusalsSection.Of(facts) : null,
        RidersSection.Of(facts, replayedDay),
        CostSection.Paid(facts),
        facts.IsWholeDay ? DutiesSection.Of(facts) : FleetSection.Of(facts),
        ReplaySection.Of(facts, replayedDay),
    ];

    private static Section?[] ForAnalyst(RunFacts facts) =>
    [
        FindingSection.Of(facts),
        facts.HasTransfers || !facts.IsWholeDay ? TransfersSection.Of(facts) : null,
        facts.HasTransfers || !facts.IsWholeDay ? AccuracySection.Of(facts) : null,
        CostSection.Of(facts),
        facts.IsWholeDay ? UseSection.Of(facts) : SlotsSection.Of(facts),
        InputSection.Of(facts),
        Glossary.Of(facts),
    ];

    private static string Subtitle(RunFacts facts) => string.Join(
        " · ",
        Show.Date(facts.Scenario.Day),
        facts.IsWholeDay ? $"a whole day of {Show.Count(facts.Plan.Bookings.Count, "booking")}"
            : facts.Slots is [var first, .., var last] ? $"{Show.Count(facts.Slots.Count, "slot")}, {first.Label} to {last.Label}"
            : facts.Slots is [var only] ? $"one slot, at {only.Label}" : "no slots",
        Show.Count(facts.Day.Predicted.Riders, "rider"),
        Show.Count(facts.Scenario.Network.Stations.Count, "station"),
        Show.Count(facts.Run.Result.Replications, "simulated day"));
}
