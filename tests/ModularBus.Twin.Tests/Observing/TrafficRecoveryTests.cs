using System.Text;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

/// <summary>The simulator runs three lines of four links under known settings, and observe reads its record.</summary>
public sealed class TrafficRecoveryTests : IDisposable
{
    private static readonly double[] Hours =
        [.. Enumerable.Range(0, 24).Select(hour => hour switch { 8 => 1.3, 9 => 0.9, _ => 1 })];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0.2, 0.1, 300)]
    [InlineData(0.35, 0, 150)]
    public void The_settings_of_a_simulated_record_are_found_again(double linkSd, double sharedSd, int days)
    {
        var (scenario, plan) = Lines(linkSd, sharedSd);

        var found = Bustwin
            .Run("observe", Record(scenario, plan, days), "--scenario", folder.Root, "--json", "--out", folder["out"])
            .Succeeded().Json;

        var settings = found["settings"];
        double Value(string key) => (double)settings[$"operations.{key}"];
        Assert.All([7, 8, 9], hour =>
            Assert.Equal(1.1 * Hours[hour], (double)settings["operations.traffic.byHour"][hour], 0.025));
        Assert.Equal(linkSd, Value("traffic.linkSd") * Math.Sqrt(Value("traffic.linkSdMinutes") / 3), 0.1 * linkSd);
        Assert.Equal(sharedSd, Value("traffic.sharedSd"), sharedSd == 0 ? 0.03 : 0.012);
        Assert.Equal((20, 3), (Value("dwellSecondsPerStop"), Value("dwellSecondsPerRider")));
        Assert.Equal("day", (string)found["holdout"]["leftOutBy"]);
        Assert.Equal(0.9, (double)found["holdout"]["within90"], 0.02);
        Assert.Equal(0.5, (double)found["holdout"]["within50"], 0.05);
        Bustwin.Run(["check", folder.Root, .. Flags(settings)]).Succeeded();
    }

    [Fact]
    public void The_range_of_a_trip_is_the_one_that_the_simulator_plays()
    {
        var (scenario, plan) = Lines(0.3, 0.15);
        var trips = new TimedTrips(Read(Record(scenario, plan, 300)), scenario.Network).All;
        var truth = new TrafficFit(scenario.Operations.Traffic with { ByHour = [.. Hours.Select(hour => 1.1 * hour)] }, true);

        var test = new TrafficHoldout(
            [.. trips.Select((trip, at) => TrafficHoldout.Drive(trip, truth, RandomKey.For(at, "")))], true);

        Assert.Equal(0.05, test.Faster.Mean, 0.02);
        Assert.Equal(0.05, test.Slower.Mean, 0.02);
        Assert.Equal(0.5, test.Within50.Mean, 0.04);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    public void A_trip_has_no_part_in_its_own_prediction(int days)
    {
        var (scenario, plan) = Lines(0.2, 0.1);
        var record = Read(Record(scenario, plan, days));
        var visits = record[0].Visits;
        var slow = record[0] with { Visits = [.. visits.SkipLast(1), visits[^1] with { Arrived = visits[^1].Arrived + 1500 }] };

        var (before, after) = (new RecordStudy(record, null, 1), new RecordStudy([slow, .. record.Skip(1)], null, 1));

        var own = before.Holdout.Trips.Single(tested => tested.Trip.Recorded == record[0]);
        var changed = after.Holdout.Trips.Single(tested => tested.Trip.Recorded == slow);
        Assert.Equal(own with { Trip = null }, changed with { Trip = null });
        Assert.Equal(1, changed.Verdict);
        Assert.NotEqual(before.Traffic.Settings.ByHour, after.Traffic.Settings.ByHour);
    }

    [Fact]
    public void A_path_varies_as_much_however_it_is_cut_into_links()
    {
        var noise = new TrafficNoise(new TrafficSettings { LinkSd = 0.3, LinkSdMinutes = 3 });
        foreach (var links in (int[])[1, 4, 12])
        {
            var minutes = Estimate.Of(Enumerable.Range(0, 20_000).Select(day =>
                Enumerable.Range(0, links)
                    .Sum(link => 12.0 / links * noise.Own(12.0 / links, RandomKey.For(day, "").With(link)))));

            Assert.Equal(12, minutes.Mean, 0.05);
            Assert.Equal(12 * 0.15, minutes.Sd, 0.05);
        }
    }

    private static IEnumerable<string> Flags(JsonNode settings) =>
        settings.AsObject().SelectMany(setting => new[] { "--set", $"{setting.Key}={setting.Value.ToJsonString()}" });

    private static IReadOnlyList<RecordedTrip> Read(string path) => RecordFile.Read(path, null, null, new(), new());

    private (Scenario Scenario, DayPlan Plan) Lines(double linkSd, double sharedSd)
    {
        int[] minutes = [4, 6, 2, 8];
        string Each(Func<char, string> rows) => string.Concat("ABC".Select(rows));
        folder.Write("links.csv", "from,to,minutes\nA0,B0,200\nB0,C0,200\n"
            + Each(line => string.Concat(minutes.Select((length, stop) => $"{line}{stop},{line}{stop + 1},{length}\n"))));
        folder.Write(
            "demand.csv", "origin,destination,riders\n" + Each(line => $"{line}0,{line}4,3\n{line}1,{line}3,{line - '@'}\n"));
        folder.Write("scenario.json", $$"""
            { "network": { "links": "links.csv" }, "demand": { "file": "demand.csv" },
              "timetable": { "date": "2026-03-03", "slots": ["07:00", "08:00", "09:00"] },
              "fleet": { "buses": 3, "modules": 3, "carryOver": false, "maxRouteMinutes": 60 },
              "costs": { "unservedRider": 100 }, "transfers": { "offers": "none" },
              "operations": { "dwellSecondsPerStop": 20, "dwellSecondsPerRider": 3, "traffic": {
                "byHour": [{{string.Join(',', Hours)}}], "factor": 1.1,
                "linkSd": {{linkSd}}, "linkSdMinutes": 3, "sharedSd": {{sharedSd}} } } }
            """);
        var scenario = ScenarioFile.Load(folder.Root, [], seed: 1).Scenario;
        return (scenario, Planning.Planners.Plan(scenario, new() { Effort = 0.05 }));
    }

    private string Record(Scenario scenario, DayPlan plan, int days)
    {
        var text = new StringBuilder("service_date,trip_id_performed,trip_stop_sequence,stop_id,schedule_arrival_time,"
            + "schedule_departure_time,actual_arrival_time,actual_departure_time,boarding_1,alighting_1\n");
        foreach (var day in Enumerable.Range(1, days))
        {
            var date = new DateTime(2026, 1, 1).AddDays(day);
            var events = Simulator.Trace(scenario, plan, 5, day).Events
                .ToLookup(each => (each.SlotSeconds, each.Bus, each.Station));
            string At(int? seconds) => seconds is null ? "" : $"{date.AddSeconds(seconds.Value):s}-05:00";
            text.AppendJoin(
                "",
                from slot in plan.Slots
                from bus in slot.Buses
                from stop in bus.Stops.Index()
                let here = events[(slot.SlotSeconds, bus.Number, stop.Item.Station)]
                    .ToLookup(each => each.Kind, each => (int?)each.Seconds)
                select $"{date:yyyy-MM-dd},{slot.SlotSeconds}-{bus.Number},{stop.Index + 1},"
                    + $"{scenario.StationId(stop.Item.Station)},"
                    + $"{At(stop.Item.ArriveSeconds)},{At(stop.Item.DepartSeconds)},"
                    + $"{At(here[TraceEventKind.Arrive].FirstOrDefault())},"
                    + $"{At(here[TraceEventKind.Depart].FirstOrDefault())},{here[TraceEventKind.Board].Count()},"
                    + $"{here[TraceEventKind.Deliver].Count()}\n");
        }

        return folder.Write("stop_visits.csv", text.ToString());
    }
}
