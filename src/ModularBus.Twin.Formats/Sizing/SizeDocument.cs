using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The size of a fleet as <c>size.json</c> and <c>size.csv</c> show it.</summary>
internal static class SizeDocument
{
    private const int Format = 1;

    public static object Of(FleetSize size) => new
    {
        Format,
        Scenario = size.Name,
        size.Planning.Seed,
        size.Planning.Effort,
        size.RiderShare,
        size.DayShare,
        size.Modules,
        size.WithConfidence,
        size.AtOnce,
        size.Verdict,
        size.Caveats,
        Versions = Versions.Current,
        Fleets = size.Curve.Select(fleet => new { fleet.Modules, fleet.Days, Share = (double)fleet.Days / size.Days.Count }),
        Days = size.Days.Select(day => new
        {
            day.Day,
            day.Bookings,
            day.Riders,
            day.Best?.Modules,
            day.Best?.AtOnce,
            day.Best?.Served,
            day.Unservable,
            day.Skipped,
            day.Trials,
        }),
    };

    public static void Write(string folder, FleetSize size)
    {
        JsonOutput.Write(Path.Combine(folder, "size.json"), Of(size));
        CsvTable.Of(size.Days)
            .Column("day", day => day.Day)
            .Column("bookings", day => day.Bookings)
            .Column("riders", day => day.Riders)
            .Column("modules", day => day.Best?.Modules)
            .Column("atOnce", day => day.Best?.AtOnce)
            .Column("served", day => day.Best?.Served)
            .Column("unservable", day => day.Unservable)
            .Column("skipped", day => day.Skipped)
            .Write(folder, "size.csv");
    }
}
