using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The top of a run's report: the verdict, its five main figures, and what to know before trusting them.</summary>
internal static class RunLead
{
    public static Html Of(RunFacts facts)
    {
        var verdict = Verdict.Of(facts.Run);

        // Agreement on transfers is no praise of the service, so the verdict is never green.
        var tone = verdict.Agreement is Agreement.Fewer or Agreement.More or Agreement.Undecided ? Tone.Warning : Tone.Plain;
        return Html.Of($"""
            {Blocks.Verdict(verdict.Sentence, tone)}{(facts.IsWholeDay ? DayLead.Tiles(facts) : Indicators(facts))}
            {Blocks.Note(Html.Of($"{Basis(facts)} <a href=\"#terms\">Every figure is defined below.</a>"))}
            {Notices(facts)}{(facts.IsWholeDay && facts.Plan.Runs.Count > 0 ? DayLead.SheetsLink : Html.Empty)}
            """);
    }

    private static string Basis(RunFacts facts) =>
        (facts.IsWholeDay ? "Promises, distance and cost " : "Large figures ")
        + (facts.Run.Result.Replications == 1
            ? "come from one simulated day."
            : $"are means of {Show.Count(facts.Run.Result.Replications, "simulated day")}.")
        + (facts.Mean(Measure.LateBookings) is > 0 and var late
            ? $" They include {Show.Mean(late)} late bookings a day, and predictions do not."
            : "");

    private static Html Indicators(RunFacts facts)
    {
        var (plan, served) = (facts.Day.Predicted, facts.Mean(Measure.Served));
        static Tile Tile(string label, string unit, double realized, double predicted, Func<double, string> show) =>
            new(label, show(realized), unit, double.IsFinite(predicted) ? $"predicted {show(predicted)}" : "");
        static string Amount(double value) => Show.Number(value, value < 1000 ? 1 : 0);
        static string Share(double value) => Show.Percent(value);
        return Blocks.Tiles(
            Tile("Service rate", "of riders", served / facts.Mean(Measure.Riders), plan.Served / plan.Riders, Share),
            Tile("Transfer ratio", "of served", facts.Mean(Measure.Transfers) / served, plan.Transfers / plan.Served, Share),
            Tile("In-vehicle time", "min", facts.Mean(Measure.RidingMinutes) / served, plan.RidingMinutes / plan.Served, Amount),
            Tile("Distance", "km", facts.Mean(Measure.Km), plan.Km, Amount),
            Tile("System cost", "a day", facts.Mean(Measure.Cost), plan.Cost.Total, cost => Show.Number(cost, cost < 1000 ? 2 : 0)));
    }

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

        var connections = slots.SelectMany(slot => slot.Connections).ToList();
        if (connections.Count(connection => connection.SpareSeconds(scenario.Transfers) < 0) is > 0 and var tight)
        {
            yield return Notice(
                "Buses are not timed to connect.",
                $"The timetable leaves too little time for {tight} of {Show.Count(connections.Count, "connection")}, though the prediction "
                + "counts on all. Plan with transfers.synchronize on to time them.");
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

        if (facts.Day.Predicted.Riders > 0 && facts.IsWholeDay)
        {
            yield return Notice(
                "No lower bound.",
                "The plan passed every check, but is not proven to be the cheapest. A longer search may find a better one.",
                Tone.Plain);
        }
        else if (facts.Day.Predicted.Riders > 0)
        {
            var proven = facts.Run.Plan.Slots.All(slot => slot.Status == PlanStatus.Optimal);
            yield return Notice(proven ? "Proven optimal." : "Not proven optimal.", SlotsSection.Quality(facts), Tone.Plain);
        }
    }
}
