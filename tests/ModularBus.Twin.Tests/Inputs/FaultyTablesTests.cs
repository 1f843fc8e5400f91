using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

/// <summary>The inputs of tests/faults that are about users' tables, each with its right value.</summary>
public sealed class FaultyTablesTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("cancelled-rows", "08:00 Alder>Cedar 3; 08:00 Birch>Dale 1", "9 cancelled", "not used: \"booking\"")]
    [InlineData("arrival-time-only", "07:30 Alder>Cedar 2; 08:00 Alder>Dale 4; 08:30 Birch>Dale 1", "", "arrival")]
    [InlineData("slot-hours-early", "07:00 Alder>Cedar 2; 16:00 Dale>Alder 1", "3 no slot near", "line 3")]
    [InlineData("seconds-since-midnight", "07:00 Alder>Cedar 2; 08:30 Alder>Dale 3; 09:00 Birch>Dale 4", "", "as seconds")]
    [InlineData("coordinates-only", "08:00 Alder>Cedar 2; 08:00 Alder>Dale 1; 08:00 Birch>Dale 3", "", "within 500 m")]
    [InlineData("time-window-read-as-offset", "08:00 Alder>Birch 2; 08:30 Alder>Cedar 3", "", null)]
    [InlineData("day-column-unread", "08:00 Alder>Birch 2", "7 another day", null)]
    [InlineData("booking-stamp-taken-as-pickup", "08:00 Alder>Birch 2; 08:30 Alder>Cedar 3", "", "not used: \"timestamp\"")]
    [InlineData("decomposed-accents-refused", "08:00 Café>Birch 2", "", null)]
    [InlineData("stray-byte-garbles-file", "08:00 Møllen>Birch 2; 08:30 Birch>Møllen 3", "", "bookings.csv, line 3")]
    [InlineData("zone-abbreviation-refused", "08:00 Alder>Birch 2", "", null)]
    [InlineData("yesterday-past-midnight", "01:00 A>C 6", "", null)]
    [InlineData("impossible-speed", "08:00 Alder>Cedar 5", "", "links.csv, line 3")]
    [InlineData("impossible-speed", "08:00 Alder>Cedar 5", "", "27,000 km/h")]
    public void Riders_are_in_their_slots(string fault, string riders, string skipped, string warning)
    {
        var (scenario, warnings) = ScenarioFile.Load(Faults.At(fault), [], 1);

        Assert.Equal((riders, skipped), TinyTown.Riders(scenario));
        TinyTown.Warned(warnings, warning);
    }

    [Theory]
    [InlineData("osmnx-headings", "101>102 1 km 2 min; 102>101 1 km 2 min; 102>103 2 km 3 min; 103>102 2 km 3 min", "as metres")]
    [InlineData(
        "osmnx-parallel-links", "101>102 1 km 2 min; 102>101 1 km 2 min; 102>103 2 km 3 min; 103>102 2 km 3 min", "faster")]
    [InlineData("osmnx-nan-cells", "101>102 1 km 2 min; 102>101 1 km 2 min; 102>103 2 km 4 min; 103>102 2 km 4 min", "30 km/h")]
    [InlineData("osmnx-oneway-reversed", "101>102 1 km 2 min; 102>101 1 km 2 min; 102>103 2 km 3 min", "not used")]
    [InlineData("link-time-as-clock-refused", "Alder>Birch 2 km 4.5 min; Birch>Alder 2 km 4.5 min", null)]
    [InlineData("zero-link-shortcut", "A>B 2 km 4 min; B>A 2 km 4 min; B>C 2 km 4 min; C>B 2 km 4 min", "links.csv, line 4")]
    [InlineData("matrix-blank-pair", "A>B 2 km 4 min; B>A 2.5 km 5 min; B>C 2 km 4 min; C>A 4.5 km 9 min", "2 pairs")]
    public void Links_are_the_roads(string fault, string links, string warning)
    {
        var (scenario, warnings) = ScenarioFile.Load(Faults.At(fault), [], 1);

        Assert.Equal(links, string.Join("; ", TinyTown.Links(scenario.Network)));
        TinyTown.Warned(warnings, warning);
    }

    [Theory]
    [InlineData("party-size-dropped", 3, 1, "08:00 Alder>Birch 6; 08:00 Birch>Cedar 5")]
    [InlineData("last-slot-too-early", 3, 3, "07:30 Alder>Birch 1; 08:00 Birch>Cedar 2; 08:30 Alder>Cedar 4")]
    [InlineData("no-break-space-splits-station", 2, 1, "08:00 Alder Square>Birch 2")]
    public void A_log_keeps_its_stations_and_riders(string fault, int stations, int slots, string riders)
    {
        var scenario = TripsImport.Run(Faults.At(fault, "trips.csv"), new(), new(scratch["town"])).Scenario;

        Assert.Equal((stations, slots), (scenario.Network.Stations.Count, scenario.Slots.Count));
        Assert.Equal((riders, ""), TinyTown.Riders(scenario));
    }

    [Theory]
    [InlineData("stations.csv", "08:00 Alder>Cedar 2; 08:00 Alder>Dale 1; 08:00 Birch>Dale 3")]
    [InlineData(null, "08:00 1>2 2; 08:00 1>4 1; 08:00 3>4 3")]
    public void A_log_of_coordinates_goes_to_the_stations_given_or_makes_its_own(string stations, string riders)
    {
        var options = new TripsOptions { Stations = stations is null ? null : Faults.At("coordinates-only", stations) };

        var request = new ImportRequest(scratch["town"]) { Settings = [new("demand.maxWalkMetres=100", "--max-walk-metres")] };
        var imported = TripsImport.Run(Faults.At("coordinates-only", "bookings.csv"), options, request);

        Assert.Equal((riders, ""), TinyTown.Riders(imported.Scenario));
    }

    [Fact]
    public void A_workbook_that_counts_from_1904_keeps_its_dates()
    {
        var scenario = Feed("workbook-1904", "bookings.xlsx").Scenario;

        Assert.Equal("2026-03-16", Timetable.Iso(scenario.Day.Date));
        Assert.Equal(("08:30 A>C 2; 08:30 A>D 3", "5 another day"), TinyTown.Riders(scenario));
    }

    [Fact]
    public void A_column_of_stop_codes_is_not_read_as_ids()
    {
        var imported = Feed("stop-code-taken-as-id", "bookings.csv");

        Assert.Equal(("08:00 1>2 4", ""), TinyTown.Riders(imported.Scenario));
        TinyTown.Warned(imported.Notes, "\"3\" as the code of \"Alder\"");
    }

    [Fact]
    public void An_imported_link_is_checked_for_sense() => Assert.Contains(
        Feed("impossible-speed-in-feed", null).Notes,
        note => note.Contains("the link from \"B\"", StringComparison.Ordinal)
            && note.Contains("km/h", StringComparison.Ordinal));

    [Fact]
    public void A_station_at_zero_zero_has_no_place()
    {
        var (scenario, warnings) = ScenarioFile.Load(Faults.At("station-at-zero-zero"), [], 1);

        Assert.Equal(["B"], scenario.Network.Stations.Where(station => station.Position is null).Select(station => station.Id));
        TinyTown.Warned(warnings, "0, 0 for \"B\"");
    }

    [Fact]
    public void A_station_at_zero_zero_is_not_exported()
    {
        Bustwin.Run("run", Faults.At("station-at-zero-zero"), "--replications", "2", "--out", scratch["run"]).Succeeded();

        Bustwin.Run("export", "gtfs", scratch["run"]).Refused("none for \"B\"");
        Assert.False(File.Exists(scratch["run/gtfs.zip"]));
    }

    [Fact]
    public void Riders_whom_no_link_reaches_do_not_stop_modules_from_being_followed() => Assert.True(GtfsImport.Run(
        Faults.At("ferry-and-rail-links", "feed"),
        new() { Demand = Faults.At("ferry-and-rail-links", "bookings.csv") },
        new(scratch["town"]) { Settings = [new("timetable.last=09:00", "--last")] }).Scenario.Fleet.CarryOver);

    [Fact]
    public void A_folder_that_holds_one_zip_is_that_feed()
    {
        Directory.CreateDirectory(scratch["download"]);
        System.IO.Compression.ZipFile.CreateFromDirectory(Faults.At("stop-named-sum", "feed"), scratch["download/feed.zip"]);

        TinyTown.Warned(GtfsImport.Run(scratch["download"], new(), new(scratch["town"])).Notes, "feed.zip was read");
        File.Copy(scratch["download/feed.zip"], scratch["download/older.zip"]);
        Bustwin.Run("import", "gtfs", scratch["download"], "--out", scratch["town"]).Refused("several zips");
    }

    private ImportedScenario Feed(string fault, string demand) => GtfsImport.Run(
        Faults.At(fault, "feed"), new() { Demand = demand is null ? null : Faults.At(fault, demand) }, new(scratch["town"]));
}
