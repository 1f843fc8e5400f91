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
