using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The top of the analyst's view: how the prediction held, the paper's five indicators, and what is proven.</summary>
internal static class FindingSection
{
    public static Section Of(RunFacts facts)
    {
        var verdict = Verdict.Of(facts.Run);

        // Agreement on transfers is no praise of the service, so the finding is never green.
        var tone = verdict.Agreement is Agreement.Fewer or Agreement.More or Agreement.Undecided ? Tone.Warning : Tone.Plain;
        return new Section("finding", "Predicted against realized", Html.Join(
            Blocks.Verdict(verdict.Sentence, tone),
            Indicators(facts),
            facts.Brief.NoShows is { } noShows ? Blocks.Note(noShows) : Html.Empty,
            facts.Day.Predicted.Riders > 0 ? Proof(facts) : Html.Empty));
    }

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
            Tile("System cost", "", facts.Mean(Measure.Cost), plan.Cost.Total, cost => facts.Scenario.Costs.Money(cost)));
    }

    private static Html Proof(RunFacts facts)
    {
        var (head, text) = facts.IsWholeDay
            ? ("No lower bound.", "The plan is valid, but not proven to be the cheapest. A higher --effort may find a better one.")
            : (facts.Run.Plan.Slots.All(slot => slot.Status == PlanStatus.Optimal) ? "Proven optimal." : "Not proven optimal.",
                SlotsSection.Quality(facts));
        return Blocks.Notice(Html.Of($"<b>{head}</b> {text}"), Tone.Plain);
    }
}
