using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>Whether <c>transfers.confidence</c> held, and what it costs.</summary>
internal static class ConfidenceBlock
{
    public static Html Of(DayRun run, ConfidencePromise promise) => Html.Join(
        Blocks.Heading("The confidence in finding volunteers"),
        Blocks.Notice(AccuracyWords.Promise(run, promise), promise.Broken.Count == 0 ? Tone.Good : Tone.Bad),
        run.ConfidenceCost is { } cost
            ? Html.Join(Blocks.Paragraph(AccuracyWords.Price(cost)), Compare(cost))
            : Blocks.Note("The cost of this safety takes a second plan, which bustwin run makes."));

    private static Html Compare(ConfidenceCost cost) => Html.Join(
        Table.Of("Both plans", [(Name: "With the confidence", Plan: cost.With), (Name: "Without it", Plan: cost.Without)])
            .Text("Plan", row => row.Name)
            .Number("Predicted cost", row => Show.Number(row.Plan.Cost.Predicted, 2))
            .Number("Realized cost", row => Show.Number(row.Plan.Cost.Realized.Mean, 2))
            .Number("Predicted transfers", row => Show.Number(row.Plan.Transfers.Predicted))
            .Number("Realized transfers", row => Show.Number(row.Plan.Transfers.Realized.Mean, 2))
            .Number("Riders served", row => Show.Number(row.Plan.Served.Realized.Mean, 2))
            .Number("Boardings denied a day", row => Show.Number(row.Plan.BoardingsDenied.Mean, 2))
            .Number("Days that the weakest transfer holds", row => Show.Percent(row.Plan.Lowest?.Mean ?? double.NaN))
            .ToHtml(),
        Blocks.Note($"Means of the same {Show.Count(cost.Replications, "simulated day")} for both plans."));
}
