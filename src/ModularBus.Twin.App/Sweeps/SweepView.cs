using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>A sweep in the terminal: its main indicators as predicted and as realized, or its JSON document.</summary>
internal static class SweepView
{
    private const int MostRows = 40;

    private static readonly (string Heading, Indicator Indicator)[] OfSlots =
    [
        ("Km", Indicator.Km),
        ("Ride min", Indicator.InVehicleMinutes),
        ("Transfers", Indicator.Transfers),
        ("Ratio", Indicator.TransferRatio),
        ("Served", Indicator.ServiceRate),
        ("Cost", Indicator.Cost),
    ];

    private static readonly (string Heading, Indicator Indicator)[] OfWholeDays =
    [
        ("Modules", Indicator.ModulesUsed),
        ("Total km", Indicator.TotalKm),
        ("Transfers", Indicator.Transfers),
        ("Served", Indicator.ServiceRate),
        ("Promises kept", Indicator.PromisesKept),
        ("Cost", Indicator.Cost),
    ];

    public static void Show(Terminal terminal, Sweep sweep)
    {
        terminal.PrintJson(SweepDocument.Of(sweep));
        var seeds = sweep.Options.Seeds > 1 ? $" under each of {sweep.Options.Seeds:N0} seeds" : "";
        terminal.Say($"{sweep.Scenario.Name}: {sweep.Settings.Count:N0} settings, simulated for {sweep.Options.Replications:N0} days{seeds}");
        Table(terminal, sweep, "As predicted:", figure => figure.Predicted, change => Spelled.Signed(change.Predicted));
        Table(terminal, sweep, "As realized:", figure => figure.Realized.Mean, change => Spelled.Signed(change.Realized));
        terminal.Say();
        if (sweep.Settings.Count > MostRows)
        {
            terminal.Say($"These are the first {MostRows} settings; the files have them all.");
        }

        terminal.Say($"Change is the cost less that with {sweep.Grid.Baseline}, on the same riders; ± bounds its 95% interval.");
        foreach (var caveat in SweepWords.Caveats(sweep))
        {
            terminal.Say(caveat);
        }

        terminal.Say();
        terminal.Say(SweepWords.Verdict(sweep));
    }

    private static void Table(
        Terminal terminal, Sweep sweep, string title, Func<ComparedFigure, double> pick, Func<ComparedFigure, string> change)
    {
        var columns = sweep.HasWholeDays ? OfWholeDays : OfSlots;
        terminal.Say();
        terminal.Say(title);
        terminal.Table(
            [.. sweep.Grid.Axes.Select(axis => axis.ShortKey), .. columns.Select(column => column.Heading), "Change"],
            sweep.Settings.Take(MostRows).Select(setting => (string[])
            [
                .. setting.Values,
                .. columns.Select(column => Spell(column.Indicator, pick(setting.Figures[column.Indicator]))),
                setting.Differences is { } differences ? change(differences[Indicator.Cost]) : "",
            ]));
    }

    private static string Spell(Indicator indicator, double value) =>
        !double.IsFinite(value) ? "-"
        : indicator.IsShare ? $"{value * 100:0.0}%"
        : indicator.Decimals == 1 ? $"{value:N1}"
        : $"{value:N2}";
}
