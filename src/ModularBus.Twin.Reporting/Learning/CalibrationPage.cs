using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of a calibration: the estimate, the answers beside its curve, and the settings to use.</summary>
public static class CalibrationPage
{
    /// <param name="source">The name of the table of answers.</param>
    /// <param name="warnings">What a reader should know, shown under the verdict.</param>
    public static string Render(Calibration calibration, string source, IReadOnlyList<string> warnings)
    {
        var lead = Html.Join(
            Blocks.Verdict(
                calibration.ToString(), calibration.Estimate is null ? Tone.Bad : warnings.Count > 0 ? Tone.Warning : Tone.Good),
            Html.Join(warnings.Select(warning => Blocks.Notice(warning))),
            calibration.Estimate is { } estimate ? Headline(calibration, estimate) : Html.Empty);
        return new Page(
            "Calibration",
            source,
            $"{Show.Count(calibration.Offered, "offer")} at {Show.Count(calibration.Levels.Count, "incentive level")}",
            lead,
            calibration.Offered == 0
                ? []
                : [new("answers", "Answers by incentive", Answers(calibration)), new("terms", "Definitions", Terms(calibration))]).Render();
    }

    private static Html Headline(Calibration calibration, ChoiceEstimate estimate) => Html.Join(
        Blocks.Tiles(
            EstimateBlocks.Tile("Constant", estimate.Constant),
            EstimateBlocks.Tile("Per incentive", estimate.PerIncentive),
            new Tile(
                "Offers accepted",
                Show.Percent((double)calibration.Accepted / calibration.Offered),
                Detail: $"of {Show.Number(calibration.Offered)}")),
        EstimateBlocks.Settings(estimate.Model));

    private static Html Answers(Calibration calibration)
    {
        var bands = calibration.Bands().ToList();
        var chart = new WillingnessChart(bands.Count == 1 ? 0 : bands[0].Lowest, bands[^1].Highest);
        if (calibration.Estimate is { } estimate)
        {
            chart.Estimate("Estimate", estimate);
        }

        if (calibration.Prior is { } prior)
        {
            chart.Curve("Prior", Palette.Grey, prior.Model);
        }

        var table = Table.Of("Answers by incentive", bands)
            .Text("Incentive", band => band.Lowest == band.Highest
                ? Show.Short(band.Lowest)
                : $"{Show.Short(band.Lowest)} to {Show.Short(band.Highest)}")
            .Number("Offered", band => Show.Number(band.Answers.Offered))
            .Number("Accepted", band => Show.Number(band.Answers.Accepted))
            .Number("Share", band => Show.Percent(band.Answers.Share))
            .Number(
                "95% interval",
                band => $"{Show.Percent(band.Answers.ShareInterval().Low)} to {Show.Percent(band.Answers.ShareInterval().High)}")
            .Number("Fitted share", band => Show.Percent(band.Fitted ?? double.NaN));
        return Html.Join(
            Blocks.Figure(
                "Who accepts a transfer",
                chart.WithAnswers(bands.Select(band => band.Answers)),
                calibration.Estimate is null ? "" : "Where the model fits, the curve passes through most of the answers' intervals."),
            table.ToHtml());
    }

    private static Html Terms(Calibration calibration) => Blocks.Definitions(
        ("Constant", "The utility of an unpaid transfer. At 0 half of the riders accept; at −1, 27% do."),
        ("Per incentive", "The utility that each unit of money adds. The share that accepts is the logit of the sum."),
        ("Estimate", calibration.Prior is null
            ? "The values under which the answers are likeliest."
            : "The likeliest values, given both the answers and the scenario's belief."),
        ("95% interval", "Made this way, 95 in 100 intervals hold the true value, if riders follow the model."));
}
