using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The CSV tables that set a plan beside its simulation.</summary>
public static class ResultTables
{
    /// <summary>Writes <c>slots.csv</c>, <c>transfers.csv</c>, <c>errors.csv</c> and <c>acceptance.csv</c>.</summary>
    public static void Write(string folder, DayRun run)
    {
        Slots(run, folder);
        Transfers(run, folder);
        AccuracyTables.Write(folder, run);
    }

    private static void Slots(DayRun run, string folder) =>
        CsvTable.Of(SlotStanding.In(run))
            .Column("slot", slot => run.Scenario.Day.Label(slot.Seconds))
            .Column("status", slot => slot.Status)
            .Column("bound", slot => slot.Bound)
            .Column("gap", slot => slot.Gap)
            .Column("riders", slot => slot.Figures.Predicted.Riders)
            .Column("buses", slot => slot.Buses)
            .Column("modules", slot => slot.Modules)
            .Column("km", slot => slot.Figures.Predicted.Km)
            .Column("emptyKm", slot => slot.Figures.EmptyKm.Predicted)
            .Compared("transfers", slot => slot.Figures.Transfers)
            .Compared("served", slot => slot.Figures.Served)
            .Compared("cost", slot => slot.Figures.Cost)
            .Compared("promiseKept", slot => slot.Figures.PromiseKept)
            .Compared("refused", slot => slot.Figures.Refused)
            .Write(folder, "slots.csv");

    private static void Transfers(DayRun run, string folder) =>
        CsvTable.Of(from slot in run.Result.Slots from made in slot.Transfers select (slot, made, planned: made.Planned))
            .Column("slot", row => run.Scenario.Day.Label(row.slot.SlotSeconds))
            .Column("bus", row => row.planned.Offer.Bus)
            .Column("station", row => run.Scenario.StationId(row.planned.Offer.Station))
            .Column("origin", row => run.Scenario.StationId(row.planned.Origin))
            .Column("destination", row => run.Scenario.StationId(row.planned.Destination))
            .Column("incentive", row => row.planned.Offer.Incentive)
            .Column("willingness", row => row.planned.Willingness)
            .Column("offered", row => row.planned.Offered)
            .Column("seats", row => row.planned.Seats)
            .Compared("transfers", row => new(row.planned.Predicted, row.made.Completed))
            .Column("missed", row => row.made.Missed.Mean)
            .Column("chanceShort", row => row.made.FellShort.Mean)
            .Column("chanceShortPredicted", row => ShortfallRisk.PredictedFor(row.planned))
            .Column("booking", row => run.Scenario.BookingId(row.planned.Booking))
            .Write(folder, "transfers.csv");

    private static CsvTable<TRow> Compared<TRow>(
        this CsvTable<TRow> table, string name, Func<TRow, ComparedFigure> figure) => table
        .Column($"{name}Predicted", row => figure(row).Predicted)
        .Column($"{name}Realized", row => figure(row).Realized.Mean)
        .Column($"{name}Low", row => figure(row).Realized.Low)
        .Column($"{name}High", row => figure(row).Realized.High);
}
