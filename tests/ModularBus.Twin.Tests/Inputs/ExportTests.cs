using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using CsvHelper;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class ExportTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_exported_feed_imports_with_the_same_stations_and_running_times()
    {
        var run = RunStarter();

        Bustwin.Run("export", "gtfs", scratch["run"]).Succeeded();
        Bustwin.Run("import", "gtfs", scratch["run/gtfs.zip"], "--out", scratch["again"]).Succeeded();

        var (before, again) = (run.Scenario.Network, ScenarioFile.Load(scratch["again"], [], 1).Scenario);
        var used = run.Plan.Slots.SelectMany(slot => slot.Buses).SelectMany(bus => bus.LinksOn(before)).Distinct().ToList();
        Assert.Equal(before.Stations.OrderBy(station => station.Id), again.Network.Stations.OrderBy(station => station.Id));
        Assert.Equal(TinyTown.Links(new Network(before.Stations, used)).Order(), TinyTown.Links(again.Network).Order());
        Assert.Equal(run.Scenario.Day, again.Day);
    }

    [Fact]
    public void The_feed_keeps_the_rules_of_the_reference_and_times_every_transfer()
    {
        var run = RunStarter();

        Bustwin.Run("export", "gtfs", scratch["run"], "--out", scratch["feed.zip"], "--agency-url", "https://buses.example.org")
            .Succeeded();

        var (stops, trips, calls, transfers) = (Read("stops"), Read("trips"), Read("stop_times"), Read("transfers"));
        static HashSet<string> Ids(List<Dictionary<string, string>> rows, string column) => [.. rows.Select(row => row[column])];
        Assert.Equal(
            ("https://buses.example.org/", "Europe/London"),
            (Read("agency").Single()["agency_url"], Read("agency").Single()["agency_timezone"]));
        Assert.Equal(run.Plan.Slots.Sum(slot => slot.Buses.Count), Ids(trips, "trip_id").Count);
        Assert.Equal(Ids(trips, "trip_id"), Ids(calls, "trip_id"));
        Assert.Equal(Ids(stops.FindAll(stop => stop["location_type"] == "0"), "stop_id"), Ids(calls, "stop_id"));
        Assert.Equal(Ids(Read("routes"), "route_id"), Ids(trips, "route_id"));
        Assert.Equal(Ids(Read("shapes"), "shape_id"), Ids(trips, "shape_id"));
        Assert.Equal(Ids(Read("calendar_dates"), "service_id"), Ids(trips, "service_id"));
        Assert.Contains("=1+1", Ids(stops, "stop_name"));
        Assert.All(calls.GroupBy(call => call["trip_id"]), trip =>
        {
            var times = trip.SelectMany(call => new[] { call["arrival_time"], call["departure_time"] }).ToList();
            Assert.Equal(times.Order(StringComparer.Ordinal), times);
        });
        Assert.NotEmpty(transfers);
        Assert.Equal(
            run.Plan.Slots.Sum(
                slot => slot.Itineraries.SelectMany(ride => ride.Changes)
                    .DistinctBy(change => (change.Feeder.Bus, change.Onward.Bus, change.Feeder.To)).Count()),
            transfers.Count);
        Assert.All(transfers, transfer =>
        {
            TimeSpan At(string end, string time) => TimeSpan.Parse(
                calls.Single(
                    call => call["trip_id"] == transfer[$"{end}_trip_id"]
                        && call["stop_id"] == transfer[$"{end}_stop_id"])[time], null);
            Assert.Equal("1", transfer["transfer_type"]);
            Assert.InRange((At("to", "departure_time") - At("from", "arrival_time")).TotalMinutes, 1, 10);
        });

        var features = JsonNode.Parse(File.ReadAllText(scratch["feed.geojson"]))["features"].AsArray()
            .ToLookup(feature => (string)feature["geometry"]["type"]);
        Assert.Equal(trips.Count, features["LineString"].Sum(line => (int)line["properties"]["trips"]));
        Assert.Equal(
            "[-1.5,52.2]",
            features["Point"].Single(
                point => (string)point["properties"]["name"] == "=1+1")["geometry"]["coordinates"].ToJsonString());
    }

    [Theory]
    [InlineData("2026-10-25", "00:30", "20261024", "24:30:00")]
    [InlineData("2026-10-25", "02:30+01:00", "20261025", "02:30:00")]
    [InlineData("2026-03-29", "00:30", "20260329", "01:30:00")]
    [InlineData("2026-03-02", "24:30", "20260302", "24:30:00")]
    public void Times_count_from_noon_minus_twelve_hours(string date, string slot, string serviceDate, string departure)
    {
        using var town = new TinyTown();
        town.With("stations.csv", "id,lat,lon\n007,59.9,10.7\n12,59.91,10.7\nB,59.93,10.7\n");
        var scenario = town.Load("network.stations=stations.csv", $"timetable.date={date}", $"timetable.slots={slot}").Scenario;
        var run = Studies.DayRun.Of(scenario, new() { Effort = 0.01 }, new() { Replications = 1 });

        GtfsExport.Write(
            scratch["feed.zip"], scenario, run.Plan, new GtfsAgency("Tiny", new Uri("https://example.com"), "en"), new Notes());

        Assert.Equal(
            (serviceDate, departure), (Read("calendar_dates").Single()["date"], Read("stop_times")[0]["departure_time"]));
    }

    [Theory]
    [InlineData("UTC+12", "Etc/GMT-12")]
    [InlineData("UTC-03", "Etc/GMT+3")]
    [InlineData("UTC+05:45", "Asia/Kathmandu")]
    [InlineData("UTC-03:30", "America/St_Johns")]
    [InlineData("UTC", "UTC")]
    [InlineData("UTC+01:07", null)]
    public void A_bare_offset_is_written_as_an_IANA_zone_with_the_same_clock(string zone, string written)
    {
        RunPlaced("--set", $"timetable.zone={zone}", "--set", "timetable.date=2026-03-02");

        var ended = Bustwin.Run("export", "gtfs", scratch["run"], "--out", scratch["feed.zip"]);

        if (written is null)
        {
            ended.Refused(zone, "timetable.zone");
            Assert.False(File.Exists(scratch["feed.zip"]));
            return;
        }

        Assert.Equal((written, "08:00:00"), (Read("agency").Single()["agency_timezone"], Read("stop_times")[0]["departure_time"]));
    }

    [Fact]
    public void A_new_run_names_the_exports_of_the_last()
    {
        Assert.DoesNotContain("still holds", RunPlaced().Error, StringComparison.Ordinal);
        Bustwin.Run("export", "gtfs", scratch["run"]).Succeeded();

        Assert.Contains(
            "still holds gtfs.zip, routes.geojson", RunPlaced("--set", "timetable.slots=08:15").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_with_no_coordinates_is_refused_until_it_is_placed()
    {
        using var town = new TinyTown();
        Bustwin.Run("run", town.Folder.Root, "--effort", "0.01", "--replications", "1", "--out", scratch["run"]).Succeeded();
        string[] export = ["export", "gtfs", scratch["run"], "--out", scratch["feed.zip"]];

        Bustwin.Run(export).Refused("\"007\"", "--stations FILE", "--centre");
        Assert.Contains(
            "made up", Bustwin.Run([.. export, "--centre", "-33.9,18.4"]).Succeeded().Error, StringComparison.Ordinal);
        Assert.All(Read("stops"), stop => Assert.InRange(double.Parse(stop["stop_lat"], null), -33.95, -33.85));

        Bustwin.Run([.. export, "--stations", scratch.Write("places.csv", "id,lat,lon\n007,1.5,2\n12,1.51,2\nB,1.53,2\n")])
            .Succeeded();
        Assert.Equal(["1.5", "1.51", "1.53"], Read("stops").Select(stop => stop["stop_lat"]));
    }

    private Bustwin.Ended RunPlaced(params string[] options) => Bustwin.Run(
        [
            "run", Faults.At("stale-export-kept"), "--effort", "0.01", "--replications", "1",
            "--out", scratch["run"], .. options,
        ]).Succeeded();

    // The starter town, with awkward names, and two stations of one name side by side.
    private Studies.DayRun RunStarter()
    {
        StarterScenario.Write(scratch["town"]);
        scratch.Write("town/stations.csv", """
            id,name,lat,lon
            centre,=1+1,52.2,-1.5
            rail,"<script>, ""Rail"" 駅",52.188,-1.493
            hospital,Twin,52.205,-1.459
            college,Twin,52.2051,-1.459
            north,Northfield,52.225,-1.504
            mill,Mill Lane,52.242,-1.493
            park,Business Park,52.169,-1.482
            """);
        Bustwin.Run(
            "run",
            scratch["town"],
            "--set",
            "timetable.first=08:00",
            "--effort",
            "0.05",
            "--replications",
            "1",
            "--out",
            scratch["run"]).Succeeded();
        return RunArchive.Load(scratch["run"]);
    }

    private List<Dictionary<string, string>> Read(string table)
    {
        using var zip = ZipFile.OpenRead(scratch["feed.zip"]);
        using var csv = new CsvReader(new StreamReader(zip.GetEntry($"{table}.txt").Open()), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<object>().Cast<IDictionary<string, object>>()
            .Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }
}
