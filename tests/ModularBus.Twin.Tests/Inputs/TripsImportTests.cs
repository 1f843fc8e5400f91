using CsCheck;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class TripsImportTests : IDisposable
{
    private const string Log = """
        started_at,start_station_id,start_station_name,start_lat,start_lng,end_station_id,end_lat,end_lng
        2026-03-01 23:10:00+00:00,007,=1+1,59.90,10.75,12,59.91,10.75
        2026-03-02 07:00:00+00:00,12,<script>,59.91,10.75,B,59.93,10.75
        2026-03-02 07:10:00+00:00,B,Bridge,59.93,10.75,NULL,NULL,NULL
        2026-03-02 23:10:00+00:00,B,Bridge,0,0,007,59.90,10.75
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_log_gives_its_stations_its_zone_and_its_busiest_local_day()
    {
        var ended = Run(scratch.Write("log.csv", Log), "--detour", "1.5", "--speed-kmh", "30").Succeeded();
        var scenario = Loaded();

        Assert.Contains("2026-03-02 (3), 2026-03-03 (1). Took the busiest, 2026-03-02", ended.Error, StringComparison.Ordinal);
        Assert.Equal("Europe/Oslo", scenario.Day.Zone.Id);
        Assert.Equal(["<script>", "=1+1", "Bridge"], scenario.Network.Stations.Select(station => station.Name));
        Assert.Contains(",'=1+1,", File.ReadAllText(scratch["town/stations.csv"]), StringComparison.Ordinal);
        Assert.Equal(["12>007 1.668 km 3.336 min", "12>B 3.336 km 6.672 min"], TinyTown.Links(scenario.Network).Take(2));
        Assert.Equal(4, scenario.Network.Links.Count);
        Assert.Equal(["00:00 007>12 1", "08:00 12>B 1"], TinyTown.Bookings(scenario));
        Assert.Equal([new("unknown station", 1), new SkippedRiders("another day", 1)], scenario.Skipped);
    }

    [Fact]
    public void Coordinates_may_come_from_a_table_of_stations()
    {
        var log = scratch.Write("log.csv", "pickup;dropoff;requested time;seats\nMill;Park;02.03.2026 08:20;3\nPark;Mill;;1\n");
        Run(log).Refused("--stations FILE");

        Run(log, "--stations", scratch.Write("stops.csv", "id,name,x,y\n1,Mill,0,0\n2,Park,3000,4000\n"), "--detour", "1")
            .Succeeded();

        Assert.Equal(5, Loaded().Network.Links[0].Km);
        Assert.Equal(4, Loaded().Slots.Sum(slot => slot.Riders));
    }

    [Theory]
    [InlineData("MILL.", 2)]
    [InlineData("Old Mill", 3)]
    public void Two_names_at_one_place_are_merged_or_named(string name, int stations)
    {
        const string Rest = ",Park,08:00,60.1,10,60.11,10\n";
        var log = scratch.Write("log.csv", $"from,to,time,from_lat,from_lon,to_lat,to_lon\nMill{Rest}{name}{Rest}");

        var ended = Run(log).Succeeded();

        Assert.Equal((stations, 2), (Loaded().Network.Stations.Count, Loaded().Slots.Sum(slot => slot.Riders)));
        Assert.Equal(stations == 3, ended.Error.Contains("at one place", StringComparison.Ordinal));
    }

    [Fact]
    public void A_day_with_no_trips_is_refused_with_the_days_that_have_some() =>
        Run(scratch.Write("log.csv", Log), "--date", "2026-04-01").Refused("2026-04-01", "2026-03-02 (3)");

    [Fact]
    public void Any_places_are_joined_into_a_sparse_connected_network()
    {
        var place = Gen.Select(
            Gen.Int[0, 2], Gen.Int[0, 30], Gen.Int[0, 30], (cluster, x, y) => new Position((cluster * 1000) + x, y, false));
        place.List[2, 90].Sample(
            places =>
            {
                var pairs = NeighbourLinks.Of(places);
                var network = new Network(
                    [.. places.Select((_, index) => new Station($"{index}", ""))],
                    [.. pairs.SelectMany(pair => new[] { new Link(pair.One, pair.Other, 1, 1), new Link(pair.Other, pair.One, 1, 1) })]);
                Assert.All(
                    Enumerable.Range(0, places.Count), station => Assert.NotNull(network.FastestFrom(0).MinutesTo(station)));
                Assert.InRange(pairs.Count, places.Count - 1, 4 * places.Count);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 50,
            threads: 1);
    }

    private Bustwin.Ended Run(string log, params string[] options) =>
        Bustwin.Run(["import", "trips", log, "--out", scratch["town"], .. options]);

    private Scenario Loaded() => ScenarioFile.Load(scratch["town"], [], 1).Scenario;
}
