using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>A calibration as <c>calibration.json</c> shows it.</summary>
public static class CalibrationDocument
{
    public const string Name = "calibration.json";

    private const int Format = 1;

    /// <summary>The whole document, for <see cref="JsonOutput"/>. Without an estimate, all that depends on one is null.</summary>
    public static JsonNode Of(Calibration calibration) => JsonOutput.ToNode(new
    {
        Format,
        Identified = calibration.Unidentified is null,
        calibration.Unidentified,
        Method = calibration.Prior is null ? "maximumLikelihood" : "posteriorMode",
        Offers = calibration.Offered,
        calibration.Accepted,
        calibration.Estimate?.Constant,
        calibration.Estimate?.PerIncentive,
        calibration.Estimate?.Correlation,
        calibration.Clusters,
        calibration.LogLikelihood,
        FitPValue = calibration.FitPValue(),
        Settings = calibration.Estimate is { } estimate ? Settings(estimate.Model) : null,
        Cautions = calibration.Cautions(),
        Levels = calibration.Bands().Select(band => new
        {
            band.Answers.Incentive,
            band.Answers.Offered,
            band.Answers.Accepted,
            Share = new { Mean = band.Answers.Share, band.Answers.ShareInterval().Low, band.Answers.ShareInterval().High },
            band.Fitted,
        }),
    });

    internal static JsonNode Of(AttributeCalibration calibration) => JsonOutput.ToNode(new
    {
        Format,
        Identified = true,
        Method = "maximumLikelihood",
        Offers = calibration.Answers.Offered,
        calibration.Answers.Accepted,
        Constant = Fields(calibration.Effects[0]),
        PerIncentive = calibration.Incentive is { } incentive ? Fields(incentive) : null,
        Attributes = new JsonObject(
            calibration.Effects.Skip(1).Select(each => KeyValuePair.Create(each.Name, (JsonNode?)Fields(each)))),
        calibration.Money,
        calibration.Clusters,
        calibration.LogLikelihood,
        Settings = calibration.Belief is { } belief ? Settings(belief) : null,
        Cautions = calibration.Cautions(),
    });

    internal static JsonObject Settings(ChoiceModel model) =>
        new(BeliefSettings.Of(model).Select(setting => KeyValuePair.Create(setting.Key, (JsonNode?)setting.Value)));

    // Unrounded, since the coefficient of a price in cents has its digits far behind the point.
    private static JsonObject Fields(Effect effect) => new()
    {
        ["estimate"] = effect.Utility.Estimate,
        ["standardError"] = effect.Utility.StandardError,
        ["low"] = effect.Utility.Low,
        ["high"] = effect.Utility.High,
        ["independentStandardError"] = effect.IndependentError,
        ["value"] = effect.Value is { } value ? JsonOutput.ToNode(value) : null,
    };
}
