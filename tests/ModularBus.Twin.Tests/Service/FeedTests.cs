using System.Globalization;
using System.IO.Compression;
using CsvHelper;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

public class FeedTests
{
    // The first two stations have one name, which gives each a platform in GTFS.
    private static readonly Scenario Placed = Served.Passing with
    {
        Network = new Network(
            [new("1", "Mill", new(136, 35, true)), new("2", "Mill", new(136.03, 35, true)), new("3", "End", new(136.06, 35, true))],
            Served.Passing.Network.Links),
    };

    [SkippableFact]
    public async Task Realtime_feeds_name_the_static_feeds_trips_and_stops_and_add_the_delay_to_its_times()
    {
        await using var served = await Served.StartAsync(ReportTests.Relayed(Placed));
        await served.BookAsync(riders: 10);
        await served.AdvanceAsync("08:20", "released");
        await ReportTests.ArriveAsync(served, 1, "1", "08:17");
        var midnight = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.FromHours(9)).ToUnixTimeSeconds();

        var updates = await Outsiders.DecodeAsync(served, "/gtfs-rt/trip-updates");
        var (calls, trips) = (await TableAsync(served, "stop_times"), await TableAsync(served, "trips"));

        Assert.Equal(("2.0", midnight + 30_000), ((string)updates["header"]["gtfsRealtimeVersion"], (long)updates["header"]["timestamp"]));
        Assert.Equal(
            calls.Select(call => (
                call["trip_id"],
                trips.Single(trip => trip["trip_id"] == call["trip_id"])["service_id"],
                "SCHEDULED",
                call["stop_sequence"],
                call["stop_id"],
                midnight + (long)TimeSpan.Parse(call["departure_time"], CultureInfo.InvariantCulture).TotalSeconds + 120,
                120)),
            from entity in updates["entity"].AsArray()
            let trip = entity["tripUpdate"]["trip"]
            from stop in entity["tripUpdate"]["stopTimeUpdate"].AsArray()
            select (
                (string)trip["tripId"],
                (string)trip["startDate"],
                (string)trip["scheduleRelationship"],
                $"{stop["stopSequence"]}",
                (string)stop["stopId"],
                (long)stop["departure"]["time"],
                (int)stop["departure"]["delay"]));
        var vehicle = Assert.Single((await Outsiders.DecodeAsync(served, "/gtfs-rt/vehicle-positions"))["entity"].AsArray())["vehicle"];
        Assert.Equal(("IN_TRANSIT_TO", "2:1"), ((string)vehicle["currentStatus"], (string)vehicle["stopId"]));
        Assert.Equal(136.015, (double)vehicle["position"]["longitude"], 4);
        Assert.Equal(35, (double)vehicle["position"]["latitude"], 4);

        await served.PostAsync("/api/modules/2/faults");
        var cancelled = (await Outsiders.DecodeAsync(served, "/gtfs-rt/trip-updates"))["entity"][1]["tripUpdate"];
        Assert.Equal("CANCELED", (string)cancelled["trip"]["scheduleRelationship"]);
    }

    [Fact]
    public async Task A_static_feed_needs_coordinates_and_no_bus()
    {
        await using var unplaced = await Served.StartAsync();
        await using var idle = await Served.StartAsync(Served.Setup(Placed));

        (await unplaced.SendAsync(HttpMethod.Get, "/gtfs.zip")).Refused(409, "no-coordinates", "lat and lon");
        Assert.Empty(await TableAsync(idle, "trips"));
    }

    [Fact]
    public async Task The_record_of_arrivals_is_read_back_by_observe()
    {
        using var folder = new ScratchFolder();
        await using var served = await Served.StartAsync(ReportTests.Relayed());
        await served.BookAsync(riders: 10);
        await served.AdvanceAsync("08:35", "completed");
        await ReportTests.ArriveAsync(served, 1, "1", "08:15:30");
        await ReportTests.ArriveAsync(served, 1, "2", "08:22");
        await ReportTests.ArriveAsync(served, 2, "3", "08:34:30");

        var record = folder.Write("stop_visits.csv", await served.Http.GetStringAsync("/tides/stop_visits.csv"));
        var observed = Bustwin.Run("observe", record, "--out", folder["out"], "--json").Succeeded().Json;

        Assert.Equal((3, 2, 160.0), ((int)observed["used"], (int)observed["onTime"], (double)observed["delaySeconds"]["mean"]));
        (await served.SendAsync(HttpMethod.Get, "/tides/stop_visits.csv?from=2026-03-03")).Refused(400, "invalid", "1 to 92 days");
    }

    [SkippableFact]
    public async Task Metrics_count_what_happened_and_pass_promtool()
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.Failing));
        var booking = await served.BookAsync(riders: 10);
        await served.GetAsync(booking);
        await served.AdvanceAsync("08:10", "released");
        await served.PostAsync("/api/modules/1/arrivals", new { station = "Nowhere" });

        var metrics = await served.Http.GetStringAsync("/metrics");

        Assert.Empty(new[]
        {
            "bustwin_bookings_total 1",
            "bustwin_slot_changes_total{state=\"held\"} 1",
            "bustwin_slots_held 0",
            "bustwin_slots_released_despite_gate 1",
            "bustwin_plan_duration_seconds_count 1",
            "bustwin_reports_total{kind=\"arrival\",outcome=\"refused\"} 1",
            "bustwin_request_duration_seconds_count{method=\"POST\",route=\"/api/bookings\",code=\"201\"} 1",
        }.Except(metrics.Split('\n')));
        Assert.DoesNotContain(booking, metrics, StringComparison.Ordinal);
        await Outsiders.CheckMetricsAsync(await served.Http.GetByteArrayAsync("/metrics"));
    }

    internal static async Task<List<Dictionary<string, string>>> TableAsync(Served served, string name)
    {
        await using var zip = new ZipArchive(new MemoryStream(await served.Http.GetByteArrayAsync("/gtfs.zip")));
        using var csv = new CsvReader(new StreamReader(await zip.GetEntry($"{name}.txt").OpenAsync()), CultureInfo.InvariantCulture);
        return
        [
            .. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>()
                .Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value)),
        ];
    }
}
