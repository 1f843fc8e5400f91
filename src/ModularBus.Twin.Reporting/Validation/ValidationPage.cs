using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of <c>bustwin validate</c>.</summary>
public static class ValidationPage
{
    /// <summary>One self-contained HTML page.</summary>
    /// <param name="warnings">What a reader of the results should know.</param>
    public static string Render(Validation study, IReadOnlyList<string> warnings) => new Page(
        "Validation of draws",
        study.Scenario.Name,
        string.Join(
            " · ",
            $"{study.Scenario.Transfers.Offers.ToString().ToLowerInvariant()} offers",
            study.Scenario.Planning.Horizon == Horizon.Day
                ? $"{Show.Count(study.Scenario.Bookings.Count, "booking")}, planned as a whole day"
                : Show.Count(study.Scenario.Slots.Count, "slot"),
            $"{Show.Number(study.Sets)} sets of draws",
            $"{Show.Count(study.Options.Replications, "simulated day")} for each plan",
            $"seed {study.Options.Planning.Seed}"),
        Html.Join(
        [
            Blocks.Verdict(ValidationWords.Verdict(study), study.Recommended is null ? Tone.Warning : Tone.Good),
            Blocks.Paragraph(ValidationWords.Consequences(study)),
            ValidationWords.Remainder(study) is { } remainder ? Blocks.Notice(remainder) : Html.Empty,
            .. warnings.Select(warning => Blocks.Notice(warning)),
            study.Scenario.DemandIsMadeUp ? Blocks.Note("The demand is made up.") : Html.Empty,
        ]),
        [Transfers(study), Luck(study), Cost(study), Terms(study.Scenario.Planning.Horizon)]).Render();

    private static Section Terms(Horizon horizon) => new("terms", "Terms", Blocks.Definitions(
        ("D", "The number of draws from which the planner estimates P̂, the share of riders who accept a transfer. Its key is "
            + "transfers.draws."),
        ("Set of draws",
            "One seed for the planner's draws, its search and the riders. Every interval is 95%, with a set as its unit."),
        ("Draw error", "The transfers that a plan predicts, less those that the planner's own model expects of that plan."),
        ("Bias", "The mean draw error, in transfers a day."),
        ("RMSE", "The root mean square of the draw error: how far a single plan is off. A D meets the tolerance if its whole interval does."),
        ("Regret", "A plan's realized cost less that of the plan made with exact willingness, on the same riders."),
        ("Plan differs", (horizon == Horizon.Day ? "The day's" : "A slot's")
            + " routes, bus sizes, transfers or incentives are not those of the exact-willingness plan.")));

    private static Section Transfers(Validation study)
    {
        var chart = ByDraws(study, "Bias and RMSE of predicted transfers for each D", "Transfers a day")
            .Rule("Tolerance", Palette.Ink, study.ToleranceTransfers)
            .Series(study, "Bias", Palette.Purple, each => each.Bias, -0.06)
            .Series(study, "RMSE", Palette.Blue, each => new Estimate(each.Rmse.Mean, each.Rmse.Low, each.Rmse.High, 0), 0.06);
        return new Section("transfers", "How far predicted transfers are off", Html.Join(
            Blocks.Figure(
                "The draw error", chart.ToHtml(), "Bias is what all plans share, and RMSE is what to expect of any one."),
            TableOf(study, "Transfers for each D")
                .Number("Bias", each => EstimateMarks.Signed(each.Bias))
                .Number("RMSE", each => $"{Show.Number(each.Rmse.Mean, 2)} ({Show.Range(each.Rmse.Low, each.Rmse.High, 2)})")
                .Text(
                    "Tolerance",
                    each => study.Meets(each) ? Blocks.Badge("met", Tone.Good) : Blocks.Badge("not met", Tone.Warning))
                .Number("Predicted transfers", each => Show.Number(each.PredictedTransfers.Mean, 2))
                .Number("Realized transfers", each => Show.Number(each.RealizedTransfers.Mean, 2))
                .Number("Predicted − realized", each => EstimateMarks.Signed(each.Error))
                .Number("Its RMSE", each => Show.Number(each.ErrorRmse.Mean, 2))
                .ToHtml(),
            Blocks.Note(
                "Predicted − realized also holds behaviour error, shortfall and operations, which no number of draws removes.")));
    }

    private static Section Luck(Validation study)
    {
        static Estimate Points(Estimate share) => new(100 * share.Mean, 100 * share.Low, 100 * share.High, 100 * share.Sd);
        IEnumerable<(double, double)> Along(Func<Luck, double> share) =>
            study.Findings.Select((each, place) => ((double)place, 100 * share(each.Luck)));

        var means = ByDraws(study, "The mean error of P̂ on chosen and on blind offers", "P̂ − P, percentage points")
            .Series(study, "Offers chosen", Palette.Purple, each => each.Luck.Chosen is { } chosen ? Points(chosen) : null, -0.06)
            .Series(study, "Offers picked blind", Palette.Grey, each => Points(each.Luck.Blind), 0.06);
        var noise = ByDraws(study, "The scatter of P̂ beside its theory", "Scatter of P̂, percentage points")
            .Line("√(P(1−P)/D)", Palette.Predicted, Along(luck => luck.Theory))
            .Dots("Measured", Palette.Realized, Along(luck => luck.Noise));
        return new Section("luck", "Lucky draws and plain noise", Html.Join(
            Blocks.Paragraph(ValidationWords.Luck(study)),
            Blocks.Columns(
                Blocks.Figure(
                    "Lucky draws", means.ToHtml(), "Each P̂ is right on average, but transfers go where it came out high."),
                Blocks.Figure("Plain noise", noise.ToHtml(), "On offers picked blind, P̂ should scatter as any sample share does.")),
            TableOf(study, "The error of P̂ for each D, in percentage points")
                .Number("P̂ − P, chosen",
                    each => each.Luck.Chosen is { } chosen ? EstimateMarks.Signed(Points(chosen)) : Show.Nothing)
                .Number("P̂ − P, blind", each => EstimateMarks.Signed(Points(each.Luck.Blind)))
                .Number("Scatter", each => Show.Number(100 * each.Luck.Noise, 2))
                .Number("√(P(1−P)/D)", each => Show.Number(100 * each.Luck.Theory, 2))
                .ToHtml(),
            Blocks.Note("In percentage points, with the incentives weighted by the riders who are offered them.")));
    }

    private static Section Cost(Validation study)
    {
        var costs = ByDraws(study, "Predicted and realized cost for each D", "System cost", fromZero: false)
            .Series(study, "Predicted", Palette.Predicted, each => each.PromisedCost, -0.06)
            .Series(study, "Realized", Palette.Realized, each => each.RealizedCost, 0.06);
        var regret = ByDraws(study, "Regret for each D", "Cost above the exact-willingness plan")
            .Series(study, "Regret", Palette.Red, each => each.Regret, 0);
        if (study.SearchNoise is { } noise)
        {
            regret.Rule("Search noise", Palette.Ink, noise.AboveBest);
        }

        return new Section("cost", "What the draws cost", Html.Join(
            Blocks.Columns(
                Blocks.Figure("Predicted and realized cost", costs.ToHtml(), "Lucky draws make a plan look cheaper than it is."),
                Blocks.Figure("Regret", regret.ToHtml(), "What the draws really lose, by leading to another plan.")),
            TableOf(study, "Costs for each D")
                .Number("Predicted cost", each => Show.Number(each.PromisedCost.Mean, 2))
                .Number("Realized cost", each => Show.Number(each.RealizedCost.Mean, 2))
                .Number("Realized − predicted cost", each => EstimateMarks.Signed(each.Overrun))
                .Number("Regret", each => EstimateMarks.Signed(each.Regret))
                .Number("Plan differs", each => Changed(each, each.PlansChanged))
                .Number("Routes differ", each => Changed(each, each.RoutesChanged))
                .ToHtml(),
            Blocks.Notice(ValidationWords.Search(study), study.SearchNoise is null ? Tone.Plain : Tone.Warning)));
    }

    private static Chart ByDraws(Validation study, string description, string measure, bool fromZero = true) => new(
        description, Axis.Categories("Draws (D)", [.. study.Findings.Select(each => each.Draws.ToString())]),
        Axis.Numbers(measure, fromZero));

    /// <param name="shift">Sets the series aside, so that intervals do not hide each other.</param>
    private static Chart Series(
        this Chart chart, Validation study, string name, string colour, Func<DrawFindings, Estimate?> figure, double shift) =>
        chart.Trend(name, colour, study.Findings.Select((each, place) => (place + shift, figure(each))));

    private static Table<DrawFindings> TableOf(Validation study, string name) =>
        Table.Of(name, study.Findings).Text("D", each => each.Draws.ToString());

    private static string Changed(DrawFindings at, Proportion share) => at.Draws == Draws.Exact
        ? Show.Nothing
        : $"{Show.Percent(share.Mean, 0)} ({Show.Range(100 * share.Low, 100 * share.High)})";
}
