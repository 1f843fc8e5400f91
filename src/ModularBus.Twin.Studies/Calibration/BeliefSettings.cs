using System.Globalization;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>A model of riders as the scenario keys that make it the planner's belief.</summary>
public static class BeliefSettings
{
    /// <summary>Each key with its value, to five significant digits. A spread or a weight on minutes of 0 is left out.</summary>
    public static IReadOnlyList<(string Key, double Value)> Of(ChoiceModel model) =>
    [
        ("transfers.constant", Math.Round(Rounded(model.Constant), 6) + 0.0),
        ("transfers.perIncentive", Rounded(model.PerIncentive)),
        .. new[] { (Key: "transfers.constantSd", Value: model.ConstantSd), (Key: "transfers.perIncentiveSd", Value: model.PerIncentiveSd) }
            .Where(spread => spread.Value > 0),
        .. model.PerExtraMinute == 0 ? [] : new[] { ("transfers.perExtraMinute", Rounded(model.PerExtraMinute)) },
    ];

    /// <summary>As options of a command.</summary>
    public static string Flags(ChoiceModel model) =>
        string.Join(
            ' ', Of(model).Select(setting => FormattableString.Invariant($"--set {setting.Key}={setting.Value:0.############}")));

    private static double Rounded(double value) =>
        Math.Round(double.Parse(value.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), 12) + 0.0;
}
