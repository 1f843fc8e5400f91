using System.Globalization;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>A calibration in the terminal.</summary>
internal static class CalibrationView
{
    public static void Show(Terminal terminal, Calibration calibration)
    {
        if (calibration.Offered > 0)
        {
            terminal.Table(
                ["Incentive", "Offered", "Accepted", "Share", "95% interval", "Fitted"], calibration.Bands().Select(Row));
            terminal.Say();
        }

        if (calibration.Estimate is { } estimate)
        {
            terminal.Table(
                ["Parameter", "Estimate", "Standard error", "95% interval"],
                [Row("constant", estimate.Constant), Row("perIncentive", estimate.PerIncentive)]);
            terminal.Say();
            terminal.Say(calibration.ToString());
            terminal.Say();
            terminal.Say($"Settings to use: {BeliefSettings.Flags(estimate.Model)}");
        }
    }

    public static void Show(Terminal terminal, AttributeCalibration calibration)
    {
        Func<double, string> spell = AttributeCalibration.Spell;
        terminal.Table(
            ["Attribute", "Utility", "Standard error", "Value in money", "Its 95% interval"],
            calibration.Effects.Select(effect => (string[])
            [
                effect.Name,
                spell(effect.Utility.Estimate),
                spell(effect.Utility.StandardError),
                effect.Value is { } value ? spell(value.Estimate) : "",
                effect.Value is { Low: { } low, High: { } high } ? $"{spell(low)} to {spell(high)}" : "",
            ]));
        terminal.Say();
        terminal.Say(calibration.ToString());
        if (calibration.Clusters is not null)
        {
            terminal.Say("The standard errors allow for one rider's answers being alike. --columns rider= turns that off.");
        }

        if (calibration.Belief is { } belief)
        {
            terminal.Say();
            terminal.Say($"Settings to use: {BeliefSettings.Flags(belief)}");
        }
    }

    private static string[] Row(IncentiveBand band) =>
    [
        band.Lowest == band.Highest ? $"{band.Lowest}" : $"{band.Lowest:G4} to {band.Highest:G4}",
        $"{band.Answers.Offered:N0}",
        $"{band.Answers.Accepted:N0}",
        $"{band.Answers.Share:0.0%}",
        $"{band.Answers.ShareInterval().Low:0.0%} to {band.Answers.ShareInterval().High:0.0%}",
        band.Fitted is { } fitted ? $"{fitted:0.0%}" : "-",
    ];

    private static string[] Row(string name, ParameterEstimate parameter)
    {
        string Spell(double value) => value.ToString($"F{parameter.Decimals()}", CultureInfo.InvariantCulture);
        return [name, Spell(parameter.Estimate), Spell(parameter.StandardError), $"{Spell(parameter.Low)} to {Spell(parameter.High)}"];
    }
}
