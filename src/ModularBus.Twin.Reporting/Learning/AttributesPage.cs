using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of a calibration with attributes: their effects, their values in money, and how well they fit.</summary>
internal static class AttributesPage
{
    public static string Render(AttributeCalibration calibration, string source, IReadOnlyList<string> warnings) => new Page(
        "Calibration",
        source,
        $"{Show.Count(calibration.Answers.Offered, "offer")} with {Show.Count(calibration.Answers.Names.Count, "attribute")}",
        Html.Join(
            Blocks.Verdict(calibration.ToString(), calibration.Cautions().Any() ? Tone.Warning : Tone.Good),
            Html.Join(warnings.Select(warning => Blocks.Notice(warning))),
            Blocks.Tiles(
                from effect in calibration.Effects
                where effect.Value is not null
                select new Tile(
                    $"Value of {effect.Name}",
                    Spell(effect.Value!.Estimate),
                    $"in the money of {calibration.Money}",
                    effect.Value is { Low: { } low, High: { } high }
                        ? $"95% interval {Spell(low)} to {Spell(high)}" : "no interval")),
            calibration.Belief is { } belief ? EstimateBlocks.Settings(belief) : Html.Empty),
        [new("effects", "What each attribute does", Effects(calibration)), new("terms", "Definitions", Terms())]).Render();

    private static string Spell(double value) => AttributeCalibration.Spell(value).Replace('-', '−');

    private static Html Effects(AttributeCalibration calibration) => Html.Join(
        Table.Of("The utility of each attribute", calibration.Effects)
            .Text("Attribute", effect => effect.Name)
            .Number("Utility", effect => Spell(effect.Utility.Estimate))
            .Number("Standard error", effect => Spell(effect.Utility.StandardError))
            .Number("95% interval", effect => $"{Spell(effect.Utility.Low)} to {Spell(effect.Utility.High)}")
            .ToHtml(),
        calibration.Clusters is null ? Html.Empty : Blocks.Note("The standard errors allow for one rider's answers being alike."),
        Blocks.Figure(
            "Fitted against observed",
            new Chart(
                "The share of offers accepted against the fitted share",
                Axis.Percent("Fitted to accept"),
                Axis.Percent("Accepted"))
                .Line("Perfect fit", Palette.Grey, [(0, 0), (1, 1)], width: 1.5)
                .Intervals(
                    "Answers, with 95% intervals",
                    Palette.Realized,
                    calibration.ByChance().Select(band =>
                        (band.Fitted, band.Answers.Share, band.Answers.ShareInterval().Low, band.Answers.ShareInterval().High)))
                .ToHtml(),
            "Offers are grouped by their fitted chance. Where the model fits, the line passes through most of the intervals."));

    private static Html Terms() => Blocks.Definitions(
        ("Utility", "What one unit of an attribute adds. The share that accepts is the logit of the constant plus all of them."),
        ("Value", "The money that makes up for one more unit of an attribute. It is negative for one that riders like."),
        ("95% interval", "Made this way, 95 in 100 intervals hold the true value, if riders follow the model."));
}
