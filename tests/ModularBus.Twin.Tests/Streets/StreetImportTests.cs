using System.IO.Compression;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using static ModularBus.Twin.Tests.GridTown;

namespace ModularBus.Twin.Tests;

/// <summary>A town whose only street runs 400 m east from A and then 400 m north to B.</summary>
public sealed class StreetImportTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly GridTown town = new(5, (from, to) => (from % 10, to % 10) == (0, 0) || from >= 40 ? "highway=residential" : null);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("slot")]
    [InlineData("day")]
    public void A_stored_run_follows_the_streets_in_its_report_and_exports_without_the_map(string horizon)
    {
        Run(horizon);
        Directory.Delete(scratch["town"], recursive: true);
        File.Delete(scratch["town.osm.pbf"]);

        Bustwin.Run("export", "gtfs", scratch["run"]).Succeeded();
        Bustwin.Run("report", scratch["run"], "--out", scratch["again"]).Succeeded();

        var map = JsonNode.Parse(File.ReadAllText(scratch["run/routes.geojson"]));
        Assert.Equal(
            new[] { At(0, 0), At(4, 0), At(4, 4) }.SelectMany(at => new[] { Math.Round(at.X, 6), Math.Round(at.Y, 6) }),
            map["features"][0]["geometry"]["coordinates"].AsArray().SelectMany(point => point.AsArray().GetValues<double>()));
        using var feed = ZipFile.OpenRead(scratch["run/gtfs.zip"]);
        string Text(string name) => new StreamReader(feed.GetEntry(name).Open()).ReadToEnd();
        Assert.Equal(["0", "400", "800"], Text("shapes.txt").Trim().Split("\r\n").Skip(1).Select(row => row.Split(',')[^1]));
        Assert.All(
            [(string)map["attribution"], Text("attributions.txt"), File.ReadAllText(scratch["again/report.html"])],
            text => Assert.Contains("OpenStreetMap contributors", text, StringComparison.Ordinal));
    }

    [SkippableFact]
    public async Task Halfway_the_replay_has_the_bus_at_the_corner()
    {
        Run("slot");
        var run = RunArchive.Load(scratch["run"]);
        var (stations, stops) = (MapLayout.Of(run.Scenario.Network).Stations, run.Trace(1).Buses[0].Stops);
        await using var tab = await browser.OpenAsync(new Uri(scratch["run/report.html"]).AbsoluteUri);

        var left = await tab.EvaluateAsync<double>(
            $"{{ const slider = document.getElementById('replay-time'); slider.value = {(stops[0].DepartSeconds + stops[1].ArriveSeconds) / 2}; "
            + "slider.dispatchEvent(new Event('input')); parseFloat(document.querySelector('.vehicle').style.left) }");

        Assert.Equal(stations[1].X / 10, left, 2.0);
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public void A_feeds_stops_off_the_map_keep_the_feeds_links()
    {
        scratch.Write("feed/agency.txt", "agency_timezone\nUTC\n");
        scratch.Write("feed/stops.txt", $"stop_id,stop_lat,stop_lon\nA,{Place(0, 0)}\nB,{Place(4, 4)}\nC,{Place(4, 14)}\n");
        scratch.Write("feed/trips.txt", "route_id,trip_id\nR,1\n");
        scratch.Write("feed/stop_times.txt", "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n1,8:00,8:00,A,1\n1,8:04,8:04,B,2\n1,8:07,8:07,C,3\n");

        var imported = GtfsImport.Run(scratch["feed"], new() { Streets = new(town.Map.Write(scratch["town.osm.pbf"])) }, new(scratch["town"]));

        Assert.Equal(["A>B 0.8 km 1.92 min", "B>A 0.8 km 1.92 min", "B>C 1.2 km 3 min"], TinyTown.Links(imported.Scenario.Network));
        TinyTown.Warned(imported.Notes, "within 250 m: \"C\"");
        TinyTown.Warned(imported.Notes, "--speed-factor 0.48");
    }

    [Fact]
    public void Plain_nodes_and_unpacked_blocks_give_the_same_links()
    {
        var compact = TinyTown.Links(town.Route([At(0, 0), At(4, 4)])).ToList();
        town.Map.IsCompact = false;

        Assert.Equal(compact, TinyTown.Links(town.Route([At(0, 0), At(4, 4)])));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_damaged_map_is_read_or_refused_and_never_a_crash(bool isCompact)
    {
        town.Map.IsCompact = isCompact;
        var whole = File.ReadAllBytes(town.With("restriction=no_left_turn", 30, 40, 41).Map.Write(scratch["town.osm.pbf"]));
        for (var place = 0; place < whole.Length; place += 2)
        {
            var flipped = whole.ToArray();
            flipped[place] ^= (byte)(1 << (place / 2 % 8));
            foreach (var bytes in new[] { flipped, whole[..place] })
            {
                File.WriteAllBytes(scratch["bad.osm.pbf"], bytes);
                Assert.True(Record.Exception(() => new OsmRoads(scratch["bad.osm.pbf"])) is null or InputException, $"At byte {place}.");
            }
        }
    }

    [Fact]
    public void Other_files_and_other_places_are_refused_with_the_way_out()
    {
        Import(scratch.Write("town.osm", "<?xml version=\"1.0\"?><osm/>")).Refused("not an OpenStreetMap .osm.pbf", "osmium cat");
        File.WriteAllBytes(scratch["cut.osm.pbf"], File.ReadAllBytes(town.Map.Write(scratch["town.osm.pbf"]))[..^9]);
        Import(scratch["cut.osm.pbf"]).Refused("cut short");
        Import(new GridTown(2, (_, _) => "highway=path").Map.Write(scratch["park.osm.pbf"])).Refused("no road");
        Import(new GridTown(2, (_, _) => "highway=road").Map.Write(scratch["small.osm.pbf"])).Refused("Fewer than two", "swapped");
        Import(scratch["town.osm.pbf"], "--detour", "2").Refused("--detour does not go with --roads");
        town.Map.Feature = "HistoricalInformation";
        Import(town.Map.Write(scratch["history.osm.pbf"])).Refused("HistoricalInformation");
        Assert.False(File.Exists(scratch["town/scenario.json"]));
    }

    [Fact]
    public void Streets_of_format_1_are_read_and_damaged_ones_refused()
    {
        const string Stored = """
            {"format":1,"credit":"Made up","stations":{"007":[0],"12":[1]},"streets":[{"from":0,"to":1,"minutes":4,"line":"_c`|@_c`|@?o}@"}]}
            """;
        using var tiny = new TinyTown().With("streets.json", Stored);

        var network = tiny.Load("network.streets=streets.json").Scenario.Network;

        var ends = (network.FindStation("007").Value, network.FindStation("12").Value);
        Assert.Equal([new(1, 1, true), new Position(1.001, 1, true)], network.LinesOf([ends])[ends]);
        tiny.With("streets.json", Stored.Replace("\"to\":1", "\"to\":-1", StringComparison.Ordinal)).Check("network.streets=streets.json").Refused("damaged");
        tiny.With("streets.json", Stored[..50]).Check("network.streets=streets.json").Refused("cut short");
    }

    private static string Place(double column, double row) => $"{At(column, row).Y:0.0000000},{At(column, row).X:0.0000000}";

    private Bustwin.Ended Import(string map, params string[] options) => Bustwin.Run([
        "import", "trips", scratch.Write("trips.csv", $"from,to,time,from_lat,from_lon,to_lat,to_lon\nA,B,08:00,{Place(0, 0)},{Place(4, 4)}\n"),
        "--roads", map, "--out", scratch["town"], .. options]);

    private void Run(string horizon)
    {
        Import(town.Map.Write(scratch["town.osm.pbf"]), "--horizon", horizon).Succeeded();
        Bustwin.Run("run", scratch["town"], "--effort", "0.01", "--replications", "2", "--out", scratch["run"]).Succeeded();
    }
}
