using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The calibration chart: P̂ against the share who accepted, by incentive.</summary>
internal static class AcceptanceBlock
{
    public static Html Of(DayRun run, RunAccuracy accuracy)
    {
        var offers = Acceptance.ByWillingness(run).ToLookup(offer => offer.Incentive);
        var chart = new Chart(
                "Predicted against realized acceptance for each incentive",
                Axis.Percent("Predicted to accept (P̂)"),
                Axis.Percent("Accepted"))
            .Line("Perfect prediction", Palette.Grey, [(0, 0), (1, 1)], width: 1.5);
        foreach (var (index, level) in accuracy.Acceptance.Index())
        {
            var colour = Palette.Series(index);
            chart.Dots(null, colour, offers[level.Incentive].Select(offer => (offer.Predicted, offer.Realized.Mean)), size: 5);
            chart.Intervals(
                $"Incentive {Show.Short(level.Incentive)}",
                colour,
                [(level.Predicted, level.Realized.Mean, level.Realized.Low, level.Realized.High)],
                size: 12);
        }

        var table = Table.Of("Acceptance by incentive", accuracy.Acceptance)
            .Text("Incentive", level => Show.Short(level.Incentive))
            .Number("Riders asked a day", level => Show.Number(level.Offers, 1))
            .Number("Predicted (P̂)", level => Show.Percent(level.Predicted))
            .Number("Believed", level => Show.Percent(level.Believed))
            .Number("Accepted", level => Show.Percent(level.Realized.Mean))
            .Number("95% interval", level => $"{Show.Percent(level.Realized.Low)} to {Show.Percent(level.Realized.High)}");
        return Blocks.Columns(
            Blocks.Figure(
                "Predicted against realized acceptance",
                chart.ToHtml(),
                "A large dot is all offers of one incentive, and a small one those with the same P̂. Below the diagonal, "
                + "fewer accepted than the planner counted on."),
            Blocks.Figure(
                "Acceptance by incentive",
                table.ToHtml(),
                "P̂ is the planner's estimate from its draws, averaged over the offers it chose. Believed is the share that "
                + "the draws estimate. P̂ above it shows lucky draws: raise transfers.draws. Believed apart from Accepted shows "
                + "a wrong transfers.constant or transfers.perIncentive."));
    }
}
