using System.Globalization;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary><c>sweep.csv</c>: a row for each setting.</summary>
public static class SweepTable
{
    public static void Write(string folder, Sweep sweep)
    {
        var table = CsvTable.Of(sweep.Settings);
        foreach (var (index, axis) in sweep.Grid.Axes.Index())
        {
            table.Column(axis.Key, setting => Cell(setting.Values[index]));
        }

        table.Column("riders", setting => setting.Riders).Column("proven", setting => setting.Proven)
            .Column("gap", setting => setting.Gap);
        foreach (var indicator in sweep.Indicators)
        {
            table.Column($"{indicator.Name}Predicted", setting => setting.Figures[indicator].Predicted)
                .Interval(indicator.Name, setting => setting.Figures[indicator].Realized)
                .Column($"{indicator.Name}PredictedDifference", setting => setting.Differences?[indicator].Predicted)
                .Interval($"{indicator.Name}Difference", setting => setting.Differences?[indicator].Realized);
        }

        table.Write(folder, "sweep.csv");
    }

    // As text, a negative number would be marked as a formula.
    private static object Cell(string value) =>
        value is ['-' or '+', ..] && decimal.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number : value;
}
