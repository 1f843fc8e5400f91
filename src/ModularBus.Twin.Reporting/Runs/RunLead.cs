using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The top of a run's report: whether to release the plan, its main figures, and what to know before trusting them.</summary>
internal static class RunLead
{
    public static Html Of(RunFacts facts)
    {
        // The page holds no path, so that equal runs give equal pages.
        var (brief, steps) = (facts.Brief, NextSteps.Of(facts.Run, "bustwin stress ."));
        var where = steps.Any(step => step.Command is not null) ? Blocks.Note("Run it in this report's folder.") : Html.Empty;
        var sheets = facts.Plan.Runs.Count == 0 ? Html.Empty : Html.Of($"""
            <a href="{RunSheets.FileName}">Open the run sheets</a> to print one for each module.
            """);
        return Html.Join(
            ReleaseBlock.Of(brief.Answer, facts.Run.Gate, steps, where),
            Blocks.Tiles(brief.Figures.Select(figure => new Tile(figure.Label, figure.Value, Detail: figure.Detail))),
            Blocks.Note(Html.Of($"{Basis(facts)} <a href=\"#terms\">See the definitions.</a> {sheets}")),
            Html.Join(Notices(facts)));
    }

    private static string Basis(RunFacts facts) =>
        (facts.Run.Result.Replications == 1
            ? "The figures come from one simulated ordinary day."
            : $"The figures are means of {Show.Count(facts.Run.Result.Replications, "simulated ordinary day")}.")
        + (facts.Mean(Measure.LateBookings) is > 0 and var late
            ? $" They include {Show.Mean(late)} late bookings a day, and predictions do not."
            : "");

    private static IEnumerable<Html> Notices(RunFacts facts)
    {
        static Html Notice(string head, Html text, Tone tone = Tone.Warning) =>
            Blocks.Notice(Html.Of($"<b>{head}</b> {text}"), tone);
        var (scenario, slots) = (facts.Scenario, facts.Slots);
        if (!facts.Run.IsComplete)
        {
            yield return Notice(
                "Part of the day.", $"The plan and every figure cover {slots.Count} of {scenario.Slots.Count} slots.", Tone.Bad);
        }

        foreach (var (heading, text) in facts.Brief.Caveats)
        {
            yield return Notice(heading, text);
        }

        var connections = slots.SelectMany(slot => slot.Connections).ToList();
        if (connections.Count(connection => connection.SpareSeconds(scenario.Transfers) < 0) is > 0 and var tight)
        {
            yield return Notice(
                "Buses are not timed to connect.",
                $"The timetable leaves too little time for {tight} of {Show.Count(connections.Count, "connection")}, though the prediction "
                + "counts on all. Set transfers.synchronize=true, and plan again.");
        }

        if (scenario.DemandIsMadeUp)
        {
            yield return Notice(
                "Made-up demand.", "These riders were invented, not observed, so the figures describe no real service.");
        }

        if (scenario.Skipped.Sum(skipped => (long)skipped.Riders) is > 0 and var riders)
        {
            yield return Notice(
                $"{Show.Count(riders, "rider")} skipped.",
                Html.Of($"""They are in the demand file, but in no slot and in no figure. <a href="#input">See why.</a>"""));
        }

        if (facts.Run.Plan.Slots.Count(slot => slot.CutShort) is > 0 and var cut)
        {
            yield return Notice(
                "Cut short.", $"The clock ended planning in {cut} of {Show.Count(slots.Count, "slot")}, so another run may give another plan.");
        }

        if (facts.Run.Plan.CutShort)
        {
            yield return Notice(
                "Cut short.", "A time limit or an interruption ended the search, so another run may give another plan.");
        }

        if (facts.Run.Warnings.Count > 0)
        {
            yield return Notice(
                $"{Show.Count(facts.Run.Warnings.Count, "warning")}.",
                Html.Of($"""<a href="#input">Read what was assumed or left out.</a>"""));
        }
    }
}
