using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

/// <summary>The feeds in tests/faults, each with its right result.</summary>
public sealed class FeedFaultTests : IDisposable
{
    private static readonly string[] ShortRoutes =
    [
        "--set", "fleet.maxRouteMinutes=10", "--set", "fleet.buses=2", "--set", "fleet.modules=2",
        "--set", "costs.unservedRider=30",
    ];

    private readonly ScratchFolder scratch = new();

    private Scenario Imported => ScenarioFile.Load(scratch["town"], [], 1).Scenario;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Ferries_and_railways_are_no_roads()
    {
        Assert.Contains("2 routes are not buses", Import("ferry-and-rail-links").Succeeded().Error, StringComparison.Ordinal);

        Assert.Equal(["A>B", "B>A", "B>Q", "Q>B"], TinyTown.Links(Imported.Network).Select(link => link[..3]));
        Assert.Equal(3, (double)Plan()["served"]);
    }

    [Fact]
    public void Nobody_boards_where_no_trip_picks_up()
    {
        Import("boarding-forbidden").Succeeded();

        Assert.Equal([true, false, true], Imported.Network.Stations.Select(station => station.AllowsBoarding));
        Assert.Equal(6, (double)Plan()["served"]);
    }

    [Fact]
    public void Nobody_changes_where_no_trip_stops_for_riders()
    {
        Import("transfer-forbidden", ShortRoutes).Succeeded();

        var slot = Plan();

        Assert.Equal((0, 0), ((double)slot["served"], (double)slot["transfers"]));
    }

    [Fact]
    public void The_onward_bus_waits_as_long_as_the_feed_asks()
    {
        Import("feed-transfer-time-unread", [.. ShortRoutes, "--set", "transfers.maxStartDelayMinutes=15"]).Succeeded();

        var slot = Plan();

        Assert.Equal(18.367, (double)slot["cost"], 3);
        Assert.Contains("\"08:13:00\"", slot.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_impossible_speed_is_named() =>
        Assert.Matches(@"B\b.*C\b.*1,48\d km/h", Import("impossible-speed-in-feed").Succeeded().Error);

    [Fact]
    public void Stops_with_a_time_window_are_reached_at_the_feeds_own_speed()
    {
        var json = Import("on-request-stops-dropped").Succeeded().Json;

        Assert.Equal((4, 6, 9), ((int)json["stations"], (int)json["links"], (int)json["riders"]));
        Assert.All(Imported.Network.Links, link => Assert.Equal(4, link.Minutes));
    }

    [Fact]
    public void Routes_in_metres_and_in_km_give_the_same_lengths()
    {
        Import("mixed-distance-units").Succeeded();

        Assert.Equal(Enumerable.Repeat(1.8, 6), Imported.Network.Links.Select(link => link.Km));
    }

    [Theory]
    [InlineData("trip-id-used-twice", "stop_times.txt, line 5", "trip_id \"t1\" and stop_sequence \"1\"")]
    [InlineData("comma-shifts-coordinates", "stops.txt, line 3", "6 cells, and the header has 5")]
    public void A_row_that_would_be_misread_is_refused(string fault, params string[] phrases) => Import(fault).Refused(phrases);

    [Fact]
    public void A_feeds_codes_reach_the_bookings_even_where_they_are_other_stops_ids()
    {
        Import("stop-code-taken-as-id").Succeeded();

        Assert.Equal(["08:00 1>2 4"], TinyTown.Bookings(Imported));
    }

    [Fact]
    public void A_feed_has_no_totals() => Assert.Equal(5, (int)Import("stop-named-sum").Succeeded().Json["stations"]);

    [Fact]
    public void The_busiest_day_may_follow_weeks_of_exceptions() =>
        Assert.Equal("2026-01-19", (string)Import("busiest-day-missed").Succeeded().Json["date"]);

    private Bustwin.Ended Import(string fault, params string[] options)
    {
        string[] demand = File.Exists(Faults.At(fault, "bookings.csv")) ? ["--demand", Faults.At(fault, "bookings.csv")] : [];
        return Bustwin.Run(
            ["import", "gtfs", Faults.At(fault, "feed"), .. demand, .. options, "--out", scratch["town"], "--json"]);
    }

    private JsonNode Plan() =>
        Bustwin.Run("plan", scratch["town"], "--effort", "0.05", "--out", scratch["plan"], "--json").Succeeded().Json["slots"][0];
}
