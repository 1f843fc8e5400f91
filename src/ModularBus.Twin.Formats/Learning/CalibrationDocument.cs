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

    internal static JsonObject Settings(ChoiceModel model) =>
        new(BeliefSettings.Of(model).Select(setting => KeyValuePair.Create(setting.Key, (JsonNode?)setting.Value)));
}
