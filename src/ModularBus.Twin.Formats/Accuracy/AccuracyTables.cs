using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The CSV tables that explain the gap between a run's predicted and realized transfers.</summary>
internal static class AccuracyTables
{
    /// <summary>Writes <c>errors.csv</c> and <c>acceptance.csv</c>.</summary>
    public static void Write(string folder, DayRun run)
    {
        var accuracy = RunAccuracy.Of(run);
        CsvTable.Of(accuracy.Slots)
            .Column("slot", slot => run.Scenario.Day.Label(slot.SlotSeconds))
            .Column("predicted", slot => slot.Split.Expected.Predicted)
            .Column("realized", slot => slot.Split.Realized.Mean)
            .Interval("error", slot => slot.Split.Total)
            .Column("drawError", slot => slot.Split.DrawError)
            .Column("behaviourError", slot => slot.Split.BehaviourError)
            .Column("shortfall", slot => slot.Split.Shortfall)
            .Column("operations", slot => slot.Split.Operations.Mean)
            .Column("flagged", slot => slot.IsFlagged)
            .Write(folder, "errors.csv");
        CsvTable.Of(accuracy.Acceptance)
            .Column("incentive", level => level.Incentive)
            .Column("offers", level => level.Offers)
            .Column("predicted", level => level.Predicted)
            .Column("believed", level => level.Believed)
            .Column("realized", level => level.Realized.Mean)
            .Column("realizedLow", level => level.Realized.Low)
            .Column("realizedHigh", level => level.Realized.High)
            .Write(folder, "acceptance.csv");
    }

    /// <summary>Three columns: a mean, and the ends of its 95% interval.</summary>
    public static CsvTable<TRow> Interval<TRow>(this CsvTable<TRow> table, string name, Func<TRow, Estimate?> estimate) => table
        .Column(name, row => estimate(row)?.Mean)
        .Column($"{name}Low", row => estimate(row)?.Low)
        .Column($"{name}High", row => estimate(row)?.High);
}
