using System.Text.Json.Nodes;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

/// <summary>
/// Real feeds, logs and research networks, read where they lie. The counts are their publishers' or were made by other means.
/// </summary>
public sealed class PublicDataTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("bart-2018/bart.zip", 48, "America/Los_Angeles")]
    [InlineData("berlin-subset/ber_gtfs.zip", 121, "Europe/Berlin")]
    [InlineData("google-sample/sample-feed-1.zip", 9, "America/Los_Angeles")]
    [InlineData("japan-kasuya/403491_fureaibus_gtfs_20190401.zip", 65, "Asia/Tokyo")]
    [InlineData("porto-alegre-subset/poa_gtfs.zip", 208, "America/Sao_Paulo")]
    [InlineData("sao-paulo-subset/spo_gtfs.zip", 630, "America/Sao_Paulo")]
    public void A_feed_imports_and_most_of_its_riders_are_served(string feed, int stations, string zone)
    {
        var json = Import("gtfs", Data($"gtfs/{feed}"));

        Assert.Equal((stations, zone), ((int)json["stations"], (string)json["zone"]));
        MostAreServedAt((string)json["ridersBySlot"][0]["slot"]);
    }

    [SkippableTheory]
    [InlineData("oslo-bysykkel/trips_2024-02-28_29.csv", "2024-02-29", "Europe/Oslo", 199, 598, 585, 1432)]
    [InlineData("citibike-jc/JC-2016-11-06_07_autumn-dst.csv", "2016-11-06", "America/New_York", 48, 716, 656, 1614)]
    public void A_log_has_its_days_trips(string log, string date, string zone, int stations, int trips, int between, int inFile)
    {
        var json = Import("trips", Data($"demand/{log}"), "--date", date, "--zone", zone);

        Assert.Equal((stations, between), ((int)json["stations"], (int)json["riders"]));
        Assert.Equal([("same station", trips - between), ("another day", inFile - trips)], Skipped(json));
        MostAreServedAt("08:00");
    }

    [SkippableFact]
    public void Hourly_counts_run_on_the_feed_with_two_stations_renamed()
    {
        string[] files = ["gtfs", Data("gtfs/bart-2018/bart.zip"), "--demand", Data("demand/bart-hourly/od_2019-01-01.csv")];
        Bustwin.Run(["import", .. files, "--out", scratch["town"]]).Refused("--columns date,hour,origin,destination,riders");

        var json = Import([.. files, "--columns", "date,hour,origin,destination,riders", "--aliases", "WSPR=WARM,ANTI=ANTC"]);

        Assert.Equal(98_923, (int)json["riders"]);
        Assert.Equal([("same station", 100_098 - 98_923)], Skipped(json));
        MostAreServedAt("08:00");
    }

    [SkippableTheory]
    [InlineData("2018-05_weekday.csv", 416_819, 1011)]
    [InlineData("Ridership_201806.xlsx", 420_286, 1029)]
    public void A_transposed_matrix_is_read_with_a_table_of_aliases(string matrix, int riders, int embarcaderoToElCerrito)
    {
        var json = Import(
            "gtfs", Data("gtfs/bart-2018/bart.zip"), "--demand", Data($"demand/bart-monthly-od/{matrix}"),
            matrix.EndsWith(".csv", StringComparison.Ordinal)
                ? "--alias-file"
                : "--aliases", Data("demand/bart-hourly/station_aliases.csv"));

        var scenario = ScenarioFile.Load(scratch["town"], [], 1).Scenario;
        var pair = (scenario.Network.FindStation("EMBR"), scenario.Network.FindStation("DELN"));
        Assert.InRange((int)json["riders"] + Skipped(json).Single().Riders, riders - 1, riders + 1);
        Assert.InRange(
            scenario.Slots.SelectMany(slot => slot.Groups).Where(group => (group.Origin, group.Destination) == pair)
                .Sum(group => group.Riders),
            embarcaderoToElCerrito - 1,
            embarcaderoToElCerrito + 1);
    }

    [SkippableTheory]
    [InlineData("siouxfalls/SiouxFalls", 24, 76, 360_600)]
    [InlineData("eastern-massachusetts/EMA", 74, 258, 65_576)]
    [InlineData("berlin-friedrichshain/friedrichshain-center", 23, 23 * 22, 11_205)]
    public void A_research_network_has_its_zones_and_flows(string name, int zones, int links, int trips)
    {
        var json = Import("tntp", Data($"tntp/{name}_net.tntp"), Data($"tntp/{name}_trips.tntp"));

        Assert.Equal((zones, links), ((int)json["stations"], (int)json["links"]));
        Assert.Equal(
            trips,
            ScenarioFile.Load(scratch["town"], ["demand.ridersPerSlot=null", "demand.per=day"], 1)
                .Scenario.Slots.Sum(slot => slot.Riders));
        MostAreServedAt("07:00");
    }

    [SkippableTheory]
    [InlineData("mandl1")]
    [InlineData("rivera1")]
    public void A_published_transit_network_runs_untouched(string name)
    {
        string Table(string kind) => Data($"tndp/{name}/{name}_{kind}.txt");
        JsonOutput.Write(scratch["scenario.json"], new
        {
            Network = new { Links = Table("links"), Stations = Table("nodes") },
            Demand = new { File = Table("demand"), RidersPerSlot = 50 },
            Timetable = new { First = "07:00", Last = "08:00" },
        });

        var ended = Bustwin.Run(
            "run", scratch.Root, "--effort", "0.01", "--replications", "2", "--out", scratch["run"], "--json");

        Assert.Equal([50, 50, 50], ended.Succeeded().Json["slots"].AsArray().Select(slot => (int)slot["riders"]));
        Assert.True((double)ended.Json["day"]["served"]["predicted"] > 0);
        Assert.Contains("no fleet section", File.ReadAllText(scratch["run/report.html"]), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_feed_with_no_fixed_stops_and_a_log_with_no_rows_are_refused()
    {
        Bustwin.Run("import", "gtfs", Data("gtfs/ctran-flex/ctran-flex.zip"), "--out", scratch["town"]).Refused("no fixed stops");
        Bustwin.Run("import", "trips", Data("demand/oslo-bysykkel/header-only_20_01.csv"), "--out", scratch["town"])
            .Refused("no rows");
    }

    private static string Data(string path) => Folders.InShared(["data", .. path.Split('/')]);

    private static List<(string Reason, int Riders)> Skipped(JsonNode json) =>
        [.. json["skipped"].AsArray().Select(left => ((string)left["reason"], (int)left["riders"]))];

    private JsonNode Import(params string[] args) =>
        Bustwin.Run(["import", .. args, "--out", scratch["town"], "--json"]).Succeeded().Json;

    private void MostAreServedAt(string slot)
    {
        var day = Bustwin.Run("run", scratch["town"], "--set", $"timetable.slots={slot}", "--set", "demand.marginMinutes=15",
            "--effort", "0.01", "--replications", "1", "--threads", "1", "--out", scratch["run"],
            "--json").Succeeded().Json["day"];

        Assert.InRange((double)day["served"]["predicted"] / (int)day["riders"], 0.7, 1);
        Assert.True(File.Exists(scratch["run/report.html"]));
    }
}
