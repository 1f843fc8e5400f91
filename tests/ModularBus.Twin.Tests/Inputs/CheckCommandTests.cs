using System.Text.Json.Nodes;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class CheckCommandTests : IDisposable
{
    private readonly TinyTown town = new();

    public void Dispose() => town.Dispose();

    [Fact]
    public void Check_counts_what_it_read_skipped_and_cannot_serve()
    {
        town.With("links.csv", "from,to,minutes,oneway\n007,12,4,1\n12,B,60,0\n")
            .With("demand.csv", "from,to,riders\n007,12,1\n12,007,2\n12,B,4\nB,B,8\n");

        var json = Bustwin.Run("check", town.Folder.Root, "--set", "timetable.last=08:00", "--json").Succeeded().Json;

        Assert.Equal([3, 3, 1, 7], new[] { "stations", "links", "slots", "riders" }.Select(field => (int)json[field]));
        Assert.Equal("""[{"reason":"same station","riders":8}]""", json["skipped"].ToJsonString());
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse("""[{"reason":"unreachable","riders":2},{"reason":"tooFar","riders":4}]"""), json["unservable"]));
        Assert.Contains("8 same station", town.Check("timetable.last=08:00").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("demand.csv", "from,to\n007,B\n7,B\n", "demand.csv, line 3", "Did you mean \"007\"?")]
    [InlineData("demand.csv", "from,to,riders\n007,B,-1\n", "demand.csv, line 2", "zero or more")]
    [InlineData("demand.csv", "from,to,time\n007,B,noon\n", "demand.csv, line 2", "08:15")]
    [InlineData("demand.csv", "from,to\n007,\"B\n12,B\n", "demand.csv, line 2", "never closed")]
    [InlineData("demand.csv", "", "demand.csv", "empty")]
    [InlineData("links.csv", "from,to,km\n007,12,2\n12,B,-3\n", "links.csv, line 3", "negative")]
    [InlineData("links.csv", "from,to,km\n007,12,2,5\n", "links.csv, line 2", "4 cells")]
    [InlineData("links.csv", "from,to,km\n007,B,2\n007,B,3\n", "links.csv, line 3", "line 2")]
    [InlineData("scenario.json", "{\n\"fleet\": { \"modules\": 3,\n \"busses\": 2 }, \"network\": {\"links\": \"links.csv\"}, "
        + "\"demand\": {\"file\": \"demand.csv\"} }", "scenario.json, line 3", "\"fleet.buses\"")]
    [InlineData("scenario.json", "{ \"network\": {\"links\": \"link.csv\"},\n \"demand\": {\"file\": "
        + "\"demand.csv\"} }", "scenario.json, line 1", "Did you mean links.csv?")]
    [InlineData("scenario.json", "{ \"format\": 2, \"novelty\": 1 }", "format 2", "newer")]
    [InlineData("scenario.json", "{ \"name\": \"a\"\n \"format\": 1 }", "scenario.json, line 2", "comma")]
    [InlineData(
        "scenario.json",
        "{ \"network\": {\"links\": \"links.csv\"}, \"demand\": {\"file\": \"demand.csv\"},\n\"operations\": { \"incidents\": "
            + "[\n{ \"from\": \"Z\", \"to\": \"B\", \"closed\": true }] } }",
        "scenario.json, line 3",
        "\"Z\"")]
    public void Bad_input_gets_its_place_and_remedy(string file, string text, string place, string remedy) =>
        town.With(file, text).Check().Refused(place, remedy);

    [Theory]
    [InlineData("timetable.zone=Oslo", "Europe/Oslo")]
    [InlineData("transfers.offers=never", "none, onboard, advance")]
    [InlineData("fleet.buses=2.5", "a whole number")]
    [InlineData("timetable.last=07:00", "24:30")]
    [InlineData("demand.scale=30000", "100,000")]
    public void A_bad_override_is_refused_with_what_is_allowed(string assignment, string allowed) =>
        town.Check(assignment).Refused(allowed);

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        town.Check("timetable.first=00:00", "timetable.last=40:00", "timetable.everyMinutes=1").Refused("1,500");

        using (var huge = File.Create(town.Folder["demand.csv"]))
        {
            huge.SetLength(Limits.TableBytes + (1 << 20));
        }

        town.Check().Refused("demand.csv", "2,048 MB");
        town.With(
            "links.csv",
            "from,to,km\n" + string.Concat(
                Enumerable.Range(0, Limits.Stations).Select(id => $"{id},{id + 1},1\n"))).Check().Refused("5,000 stations");
    }

    [Fact]
    public void Init_writes_a_scenario_that_runs_and_replaces_nothing()
    {
        var folder = town.Folder["new town"];
        Bustwin.Run("init", folder).Succeeded();

        var run = Bustwin.Run("run", folder, "--effort", "0.05", "--replications", "5", "--out", town.Folder["out"], "--json")
            .Succeeded().Json;

        Assert.Equal(
            File.ReadLines(Path.Combine(folder, "demand.csv")).Skip(1).Sum(row => int.Parse(row.Split(',')[2], null)),
            (int)run["day"]["riders"]);
        Assert.True((double)run["day"]["transfers"]["predicted"] > 0);
        Bustwin.Run("init", town.Folder.Root).Refused("already has", "scenario.json");
        Assert.False(File.Exists(town.Folder["stations.csv"]));
    }
}
