using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class ObserveCommandTests : IDisposable
{
    private const string Header = "date,trip,stop,scheduled,actual\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Both_limits_of_being_on_time_belong_to_it_and_a_short_record_gives_no_settings()
    {
        var found = Observe(Header + "2026-03-03,t,A,08:00,07:58:59\n2026-03-03,t,B,08:10,08:09:00\n2026-03-03,t,C,08:20,NA\n"
            + "2026-03-03,t,D,08:30,08:35:00\n2026-03-03,t,E,08:40,08:45:01\n2026-03-03,t,E,08:40,08:45:01\n").Succeeded();

        var json = found.Json;
        Assert.Equal((4, 2, 1, 1), ((int)json["used"], (int)json["onTime"], (int)json["early"], (int)json["late"]));
        Assert.Equal((120, 120), ((double)json["delaySeconds"]["p50"], (double)json["delaySeconds"]["mean"]));
        Assert.Empty(json["settings"].AsObject());
        Assert.Null(json["holdout"]["within90"]);
        Assert.Contains("1 row with no actual time, the first on line 4", found.Error);
        Assert.Contains("1 row repeating an earlier one", found.Error);
    }

    [Theory]
    [InlineData("23:50", "23:59", "00:10", "00:21", 23)]
    [InlineData("23:50", "23:59", "24:10", "00:21", 23)]
    [InlineData("1900-01-01T23:50:00Z", "1900-01-01T23:59:00Z", "1900-01-02T00:10:00Z", "1900-01-02T00:21:00Z", 23)]
    [InlineData("2026-11-01T01:50-04:00", "2026-11-01T01:59-04:00", "2026-11-01T01:10-05:00", "2026-11-01T01:21-05:00", 0)]
    [InlineData("2026-11-01T13:50Z", "2026-11-01T13:59Z", "2026-11-01T14:10Z", "2026-11-01T14:21Z", 8, "America/New_York")]
    public void Midnight_and_clock_changes_do_not_change_a_running_time(
        string due, string left, string dueThere, string arrived, int hour, string zone = null)
    {
        var path = folder.Write("visits.csv", $"{Header}2026-11-01,t,B,{dueThere},{arrived}\n2026-11-01,t,A,{due},{left}\n");

        var record = RecordFile.Read(path, null, zone is null ? null : Timetable.ParseZone(zone), new(), new());

        var stretch = Assert.Single(Assert.Single(new Studies.TimedTrips(record, null).All).Stretches);
        Assert.Equal((20 * 60, 22 * 60), (stretch.UsualSeconds, stretch.Seconds));

        // A trip keeps the clock of its first row.
        Assert.Equal(hour, stretch.Hour);
    }

    [Fact]
    public void Trips_that_all_take_a_quarter_longer_give_that_factor_and_no_spread_and_names_stay_text()
    {
        var rows = Enumerable.Range(10, 12).Select(hour =>
            $"2026-03-03,{hour},<b>A,{hour}:00,{hour}:02\n2026-03-03,{hour},=B,{hour}:20,{hour}:27\n");

        var settings = Observe(Header + string.Concat(rows)).Succeeded().Json["settings"];

        Assert.All(settings["operations.traffic.byHour"].AsArray(), factor => Assert.Equal(1.25, (double)factor));
        Assert.Equal(0, (double)settings["operations.traffic.linkSd"]);
        Assert.Null(settings["operations.traffic.sharedSd"]);
        Assert.Contains("&lt;b&gt;A → =B", File.ReadAllText(folder["out/observation.html"]));
        Assert.Contains("<b>A,'=B,12,20,25,25", File.ReadAllText(folder["out/link-times.csv"]));
    }

    [Theory]
    [InlineData("trip,stop,scheduled\nt,A,08:00\n", "line 1", "neither actual times")]
    [InlineData("trip,time,lat,lon\nt,08:00,1,1\n", "line 1", "--gtfs FEED")]
    [InlineData("trip,scheduled,actual\nt,08:00,08:00\n", "line 1", "--columns stop=")]
    [InlineData(Header + "2026-03-03,t,A,08:00,soon\n", "line 2", "not a date or a time")]
    [InlineData(Header + "2026-03-03,t,A,2026-03-03,2026-03-03\n", "line 2", "no time of day")]
    [InlineData(Header + "2026-03-03,t,A,08:00,2027-03-03 08:00\n", "line 2", "cannot belong to the service day")]
    [InlineData(Header + "2026-03-03,t,A,08:00,\n", "No stop has both", "1 row with no actual time")]
    [InlineData("trip,stop,scheduled,actual\nt,A,08:00,08:01\nt,A,08:00,08:03\n", "line 3", "--columns date=")]
    public void A_record_that_cannot_be_used_is_refused(string table, string where, string why) =>
        Observe(table).Refused("record.csv", where, why);

    [Theory]
    [InlineData("2026-03-03")]
    [InlineData("2026-03-08")]
    public void Positions_on_a_road_driven_both_ways_give_the_times_of_passing(string date)
    {
        // The bus stands at A until 08:02, goes to C and back at a hundredth of a degree in 250 s, and stands again.
        var offset = date == "2026-03-03" ? "-05:00" : "-04:00";
        var pings = Enumerable.Range(0, 150).Select(step => (Seconds: 10 * step, Out: Math.Clamp((10 * step) - 120, 0, 1000)))
            .Select(ping => $"loop,{date}T{TimeSpan.FromSeconds(28_800 + ping.Seconds)}{offset},"
                + $"{40 + ((500 - Math.Abs(500 - ping.Out)) / 25_000.0)},-75.0001\n");
        var path = folder.Write(
            "pings.csv", $"trip_id,timestamp,latitude,longitude\nlost,{date}T08:00{offset},40,-75\n{string.Concat(pings)}");
        var notes = new Notes();

        var trip = Assert.Single(RecordFile.Read(path, Feed(), null, new(), notes));

        int[] delays = [120, 70, 20, -30, -80];
        Assert.All(trip.Visits.Index(), visit =>
            Assert.Equal(delays[visit.Index], visit.Item.Delay(visit.Index == 0).Value, 25.0));
        Assert.Equal([70, 20, -30], trip.Visits.Skip(1).SkipLast(1).Select(visit => visit.Delay(false).Value));
        Assert.Contains("1 row whose trip the feed lacks, the first on line 2", Assert.Single(notes.All));
    }

    [Fact]
    public void Visits_with_no_scheduled_times_take_them_from_the_feed()
    {
        var found = Observe(
            "service_date,trip_id_performed,trip_id_scheduled,stop_id,actual_arrival_time\n"
                + "2026-03-03,7,loop,B,2026-03-03T13:06:00Z\n2026-03-03,7,loop,B,2026-03-03T13:18:00Z\n",
            "--gtfs",
            Feed()).Succeeded().Json;

        Assert.Equal((2, 120, 8), ((int)found["used"], (double)found["delaySeconds"]["mean"], (int)found["byHour"][0]["hour"]));
    }

    [Fact]
    public void A_stop_that_a_scenario_has_merged_is_found_by_its_name()
    {
        Station Named(string id, string name, double north) => new(id, name, new(-75, north, IsGeographic: true));
        var network = new Network([Named("A", "Depot", 40), Named("far", "B", 41), Named("near", "B", 40.011)], []);
        var timetable = new FeedTimetable(Feed(), new());

        Assert.Equal(["A", "near", "C"], "ABC".Select(stop => timetable.StationOf($"{stop}", network)));
    }

    [SkippableFact]
    public void Boston_has_its_published_punctuality_and_the_range_holds()
    {
        var found = Real(Folders.InShared("data", "observed", "mbta-bus", "arrivals_2018.csv"));

        Assert.Equal((9413, 4900), ((int)found["used"], (int)found["onTime"]));
        Assert.Equal(
            [-107.4, 226, 1060.4, 313.6], found["delaySeconds"].AsObject().Select(each => Math.Round((double)each.Value, 1)));
    }

    [SkippableFact]
    public void Washington_passes_its_stops_when_the_agency_says_so_and_the_range_holds()
    {
        var (path, feed) = (Washington("vehicle_locations.csv"), Washington("wmata_gtfs.zip"));
        Real(path, "--gtfs", feed);

        // The agency's own column of the stop being approached is not read, so it is an independent witness.
        var approaching = File.ReadLines(path).Skip(1).Select(line => line.Split(','))
            .ToLookup(cells => (Trip: cells[2], Stop: cells[11]), cells => TimeSpan.Parse(cells[10][11..19], null).TotalSeconds);
        var gaps = (
            from trip in RecordFile.Read(path, feed, null, new(), new())
            from visit in trip.Visits
            where visit.Arrived is not null && approaching.Contains((trip.Id, visit.Stop))
            select Math.Abs(visit.Arrived.Value - approaching[(trip.Id, visit.Stop)].Max())).Order().ToList();
        Assert.True(gaps.Count > 4000);
        Assert.InRange(gaps[gaps.Count * 9 / 10], 0, 45);
    }

    private static string Washington(string name) => Folders.InShared("data", "observed", "wmata-tides", name);

    private JsonNode Real(params string[] input)
    {
        var found = Bustwin.Run(["observe", .. input, "--json", "--out", folder["out"]]).Succeeded().Json;
        Assert.InRange((double)found["holdout"]["within90"], 0.85, 0.95);
        return found;
    }

    private Bustwin.Ended Observe(string table, params string[] options) =>
        Bustwin.Run(["observe", folder.Write("record.csv", table), "--json", "--out", folder["out"], .. options]);

    private string Feed()
    {
        folder.Write("feed/agency.txt", "agency_name,agency_timezone\nTown,America/New_York\n");
        folder.Write("feed/stops.txt", "stop_id,stop_lat,stop_lon\nA,40,-75\nB,40.01,-75\nC,40.02,-75\n");
        folder.Write("feed/trips.txt", "route_id,service_id,trip_id\nr,s,loop\n");
        var calls = "ABCBA".Select((stop, call) => $"loop,{10 * call},{stop},08:{5 * call:00}:00\n");
        folder.Write("feed/stop_times.txt", $"trip_id,stop_sequence,stop_id,arrival_time\n{string.Concat(calls)}");
        return folder["feed"];
    }
}
