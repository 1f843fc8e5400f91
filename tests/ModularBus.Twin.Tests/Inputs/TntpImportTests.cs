using CsCheck;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class TntpImportTests : IDisposable
{
    private const string Trips = "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 60\n<END OF METADATA>\n\nOrigin 1\n 1 : 10; 2 : "
        + "0;\n3 : 50.0;\n";
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, new[] { "1>2 1 km 1 min", "2>3 1 km 1 min", "3>1 9 km 9 min" })]
    [InlineData(4, new[] { "1>2 1 km 1 min", "1>3 7 km 7 min", "2>3 1 km 1 min", "3>1 9 km 9 min" })]
    public void Paths_keep_to_one_way_roads_and_pass_no_closed_zone(int firstThrough, string[] links)
    {
        Run(Net(firstThrough), Trips).Succeeded();

        Assert.Equal(links, TinyTown.Links(Loaded().Network));
    }

    [Fact]
    public void Units_are_options_and_the_assumed_ones_are_printed()
    {
        Assert.Contains(
            "taken as km (--length-unit), and free-flow times as minutes", Run(Net(1), Trips).Error, StringComparison.Ordinal);

        Run(Net(1), Trips, "--length-unit", "miles", "--time-unit", "hours", "--scale", "0.2", "--last", "07:30").Succeeded();

        Assert.Equal("1>2 1.609 km 60 min", TinyTown.Links(Loaded().Network).First());
        Assert.Equal(["07:00 1>3 5", "07:30 1>3 5"], TinyTown.Bookings(Loaded()));
        Assert.Equal([new SkippedRiders("same station", 2)], Loaded().Skipped);
    }

    [Theory]
    [InlineData("length time", 8, 0.1, "12.875 km 6 min")]
    [InlineData("length time", 600, 60, "0.6 km 1 min")]
    [InlineData("length time", 150, 4.5, "0.15 km 0.3 min")]
    [InlineData("Length (ft) Free Flow Time (min)", 1000, 1, "0.305 km 1 min")]
    public void Units_follow_the_heading_or_else_likely_speeds(string heading, double length, double time, string link)
    {
        Run($"<NUMBER OF ZONES> 3\n~ {heading}\n1 3 100 {length} {time} ;\n", Trips).Succeeded();

        Assert.Equal($"1>3 {link}", TinyTown.Links(Loaded().Network).Single());
    }

    [Theory]
    [InlineData("1 2 inf 1 1 Inf inf ;", "1>2 1 km 1 min", false)]
    [InlineData("1 2 100 1 inf ;", "1>3 7 km 7 min", true)]
    [InlineData("1 2 100 Infinity 1 ;", "1>3 7 km 7 min", true)]
    public void An_infinite_capacity_is_no_limit_and_an_infinite_time_closes_the_road(string road, string link, bool closed)
    {
        var ended = Run(Net(1).Replace("1 2 100 1 1 ;", road, StringComparison.Ordinal), Trips).Succeeded();

        Assert.Equal(link, TinyTown.Links(Loaded().Network).First());
        Assert.Equal(closed, ended.Error.Contains("1 link with an infinite length or time", StringComparison.Ordinal));
    }

    [Fact]
    public void Files_that_do_not_fit_are_refused()
    {
        Run(Trips, Net(1)).Refused("not a TNTP network");
        Run(Net(1), Trips + "4 : 1;").Refused("trips.tntp, line 8", "1 to 3");
        Run(Net(1) + "1 3 100 -2 1 ;", Trips).Refused("net.tntp, line 10", "length");
        Run(Net(1) + new string(';', 3 << 20), Trips).Refused("net.tntp, line 10", "longer than");
    }

    [Theory]
    [InlineData(6, 1.0)]
    [InlineData(110, 1.2)]
    public void The_links_keep_the_fastest_times_of_the_roads(int zones, double detour)
    {
        var nodes = zones + 12;
        Gen.Select(Gen.Int[1, nodes], Gen.Int[1, nodes], Gen.Int[0, 9], (from, to, minutes) => new Link(from, to, 1, minutes))
            .List[nodes * 3].Sample(
            roads =>
            {
                var network = new Network(
                    [.. Enumerable.Range(1, zones).Select(zone => new Station($"{zone}", ""))],
                    ZoneLinks.Of(new TntpRoads(zones, 1, roads), new Notes()));
                foreach (var origin in Enumerable.Range(1, 6))
                {
                    // Bellman and Ford's method.
                    var best = Enumerable.Range(0, nodes + 1).Select(node => node == origin ? 0 : double.PositiveInfinity)
                        .ToArray();
                    foreach (var road in Enumerable.Repeat(roads, nodes).SelectMany(round => round))
                    {
                        best[road.To] = Math.Min(best[road.To], best[road.From] + road.Minutes);
                    }

                    Assert.All(Enumerable.Range(1, zones), zone => Assert.InRange(
                        network.FastestFrom(origin - 1)
                            .MinutesTo(zone - 1) ?? double.PositiveInfinity, best[zone], (best[zone] * detour) + 1e-6));
                }
            },
            seed: "0N0XIzNsQ0O2",
            iter: 15,
            threads: 1);
    }

    private static string Net(int firstThrough) => $"""
        <NUMBER OF ZONES> 3
        <FIRST THRU NODE> {firstThrough}
        <END OF METADATA>
        ~ init term capacity length time ;
        1 2 100 1 1 ;
        2 3 100 1 1 ;
        1 4 100 3 3 ;
        4 3 100 4 4 ;
        3 1 100 9 9 ;

        """;

    private Bustwin.Ended Run(string net, string trips, params string[] options) =>
        Bustwin.Run(["import", "tntp", scratch.Write("net.tntp", net), scratch.Write("trips.tntp", trips), "--out", scratch["town"], .. options]);

    private Scenario Loaded() => ScenarioFile.Load(scratch["town"], [], 1).Scenario;
}
