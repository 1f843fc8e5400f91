using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class DoorToDoorTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Points_become_the_stations_of_a_whole_day_and_another_day_gets_its_own()
    {
        var ended = Import([1, 3, 2], "--depot", "60,10", "--early-minutes", "15", "--service-seconds", "300", "--day", "1").Succeeded();

        var (chosen, other) = (Loaded(), Loaded("demand.day=2"));
        Assert.Equal((Horizon.Day, 7, 5), (chosen.Planning.Horizon, chosen.Network.Stations.Count, other.Network.Stations.Count));
        Assert.Equal([new SkippedRiders("another day", 4)], other.Skipped);
        Assert.Equal("depot", other.Network.Stations[new DutyLimits(other).Depots.Single()].Id);
        var booking = other.Bookings[0];
        var promise = Promise.Of(other, new TrafficClock(other), booking);
        Assert.Equal(("07:45", "08:15", 300), (other.Day.Label(promise.BoardFrom), other.Day.Label(promise.BoardBy), booking.AlightingSeconds));
        Assert.InRange(promise.DirectSeconds.Value, 0.1 * Measures.KmPerDegree * 1.3 * 120 * 0.999, 0.1 * Measures.KmPerDegree * 1.3 * 120 * 1.011);
        Assert.Contains("Assumed, not observed: traffic", chosen.Description, StringComparison.Ordinal);
        Assert.Contains("6 of the day's points became stations", ended.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Points_within_the_stated_walk_are_merged()
    {
        Import([3], "--max-walk-metres", "600").Succeeded();

        Assert.Equal((4, 3), (Loaded().Network.Stations.Count, Loaded().Bookings.Count));
    }

    // All of a day's parties ride at once, and each fills a module.
    [Theory]
    [InlineData("1", "0.8", 4)]
    [InlineData("1", "1", 9)]
    [InlineData("0.5", "1", 5)]
    [InlineData("0.5", "0.6", 2)]
    public void The_fleet_is_the_quantile_of_what_the_days_need(string riders, string days, int modules)
    {
        int[] parties = [2, 9, 1, 4, 3];
        Import(parties, "--set", "fleet.seatsPerModule=1", "--depot", "60,10").Succeeded();

        var size = Size("--rider-share", riders, "--day-share", days);

        Assert.Equal(modules, (int)size["modules"]);
        Assert.Equal(
            parties.Select(count => riders == "1" ? count : (count + 1) / 2), size["days"].AsArray().Select(day => (int)day["modules"]));
        Assert.Null(size["withConfidence"]);
        Assert.Contains((string)size["verdict"], File.ReadAllText(scratch["size/size.html"]), StringComparison.Ordinal);
    }

    // The greatest of 59 days bounds the 95% quantile with 95% confidence, and that of 58 does not: 0.95^58 is 0.051.
    [Theory]
    [InlineData(58, null)]
    [InlineData(59, 59)]
    public void Confidence_needs_enough_days(int days, int? modules) => Assert.Equal(
        modules,
        new Studies.FleetSize("", 1, 0.95, new(), [.. Enumerable.Range(1, days).Select(need =>
            new Studies.DayNeed($"{need}", 1, 1, 1, 0) { Trials = { new(need, need, need, 1) } })]).WithConfidence);

    [Fact]
    public void Dated_days_at_stations_are_sized_and_riders_beyond_any_fleet_are_told()
    {
        scratch.Write("town/links.csv", "from,to,km\nA,B,5\nC,D,5\n");
        scratch.Write("town/demand.csv", "origin,destination,riders,time\nA,B,15,2026-03-02 08:00\nA,B,1,2026-03-03 08:00\nA,C,1,2026-03-03 09:00\n");
        scratch.Write("town/scenario.json", """{ "network": { "links": "links.csv" }, "demand": { "file": "demand.csv" } }""");

        var size = Size();

        Assert.Equal(
            [("2026-03-02", 2, 0), ("2026-03-03", null, 1)],
            size["days"].AsArray().Select(day => ((string)day["day"], (int?)day["modules"], (int)day["unservable"])));
        Assert.StartsWith("No fleet serves 99% of riders on 95% of days", (string)size["verdict"], StringComparison.Ordinal);
    }

    [SkippableFact]
    public void The_paratransit_bookings_need_no_column_named()
    {
        var scenario = TripsImport.Run(
            Folders.InShared("data", "demand", "carta-paratransit", "requests.csv"),
            new(),
            new(scratch["town"]) { Settings = [new("demand.day=2", "--day")] }).Scenario;

        Assert.Equal(
            (234, 267, 52),
            (scenario.Bookings.Count, scenario.Bookings.Sum(one => one.Riders), scenario.Bookings.Sum(one => one.Wheelchairs)));
    }

    // Each day has its own points: so many parties, 556 m apart, that ride 11 km north at 08:00.
    private Bustwin.Ended Import(int[] parties, params string[] options) => Bustwin.Run([
        "import",
        "trips",
        scratch.Write("log.csv", "day,time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n" + string.Concat(
            from day in parties.Index()
            from party in Enumerable.Range(0, day.Item)
            let east = 10.1 + (0.1 * day.Index) + (0.01 * party)
            select $"{day.Index},08:00,60,{east:0.00},60.1,{east:0.00}\n")),
        "--out",
        scratch["town"],
        .. options]);

    private Scenario Loaded(params string[] overrides) => ScenarioFile.Load(scratch["town"], overrides, 1).Scenario;

    private JsonNode Size(params string[] options) =>
        Bustwin.Run(["size", scratch["town"], "--effort", "0.02", "--out", scratch["size"], "--json", .. options]).Succeeded().Json;
}
