using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class GtfsImportTests : IDisposable
{
    private const string Calls = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n";
    private readonly ScratchFolder scratch = new();

    // Along the equator, where 0.01 degrees are 1.112 km. B is twice as far from C as from A.
    private readonly Dictionary<string, string> feed = new()
    {
        ["agency.txt"] = "agency_name,agency_url,agency_timezone\nTiny,https://example.com,Africa/Nairobi\n",
        ["stops.txt"] =
            "stop_id,stop_name,stop_lat,stop_lon,parent_station\nA,Alpha,0,36.00,\nB,Beta,0,36.01,\nC,Gamma,0,36.03,\n",
        ["routes.txt"] = "route_id,route_short_name\nr1,Red\nr2,Blue\n",
        ["trips.txt"] = "route_id,service_id,trip_id\nr1,week,t1\nr2,fair,t2\nr2,fair,t3\n",
        ["calendar_dates.txt"] = "service_id,date,exception_type\nweek,20260302,1\nfair,20260307,1\n",
        ["stop_times.txt"] = Calls
            + "t1,8:00:00,8:00:00,A,1\nt1,8:04:00,8:04:00,B,2\nt2,9:00:00,9:00:00,B,1\nt2,9:07:00,9:07:00,C,2\n",
    };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("t1,8:00:00,8:00:00,A,1\nt1,8:02:00,8:03:00,B,5\nt1,8:10:00,8:10:00,C,10", 2, 7)]
    [InlineData("t1,8:09:00,8:09:00,C,10\nt1,,,B,9\nt1,8:00:00,8:00:00,A,1", 3, 6)]
    [InlineData("t1,8:00:00,8:00:00,A,1\nt1,8:00:00,8:00:00,B,2\nt1,8:03:00,8:03:00,C,3", 1, 2)]
    [InlineData("t1,8:00:00,8:00:00,A,1\nt1,8:03:00,8:03:00,B,2\nt1,8:03:00,8:03:00,C,3", 1, 2)]
    [InlineData("t1,23:58:00,23:58:00,A,1\nt1,24:03:00,24:03:00,B,2\nt1,25:01:00,25:01:00,C,3", 5, 58)]
    [InlineData("t1,23:58:00,23:58:00,A,1\nt1,00:03:00,00:03:00,B,2\nt1,00:09:00,00:09:00,C,3", 5, 6)]
    [InlineData("t1,8:00:00,8:00:00,A,1\nt1,7:50:00,7:50:00,B,2\nt1,8:09:00,8:09:00,C,3", 3, 6)]
    public void Links_take_their_times_from_consecutive_stops(string calls, int toB, int toC)
    {
        feed["stop_times.txt"] = Calls + calls;

        Assert.Equal([$"A>B 1.334 km {toB} min", $"B>C 2.669 km {toC} min"], TinyTown.Links(Import().Network));
    }

    [Fact]
    public void The_typical_time_counts_each_departure_of_a_frequency()
    {
        feed["stop_times.txt"] = Calls + string.Concat(
            new[] { 4, 5, 9 }.Select((minutes, trip) => $"t{trip + 1},8:00:00,,A,1\nt{trip + 1},8:0{minutes}:00,,B,2\n"));
        Assert.Equal(5, Import().Network.Links.Single().Minutes);

        feed["frequencies.txt"] = "trip_id,start_time,end_time,headway_secs\nt3,16:00:00,19:00:00,600\n";
        var scenario = Import();

        Assert.Equal((9, "16:00"), (scenario.Network.Links.Single().Minutes, scenario.Day.Label(scenario.Slots[0].Seconds)));
    }

    [Theory]
    [InlineData("1500", 1.5)]
    [InlineData("1.5", 1.5)]
    [InlineData("0.9", 1.448)]
    [InlineData("5000", 1.524)]
    public void The_unit_of_distances_is_found_from_the_coordinates(string distance, double km)
    {
        feed["stop_times.txt"] = Calls.Replace("\n", ",shape_dist_traveled\n", StringComparison.Ordinal)
            + $"t1,8:00:00,,A,1,0\nt1,8:04:00,,B,2,{distance}\n";

        Assert.Equal(km, Import().Network.Links.Single().Km);
    }

    [Fact]
    public void Platforms_form_stations_and_bookings_may_name_them()
    {
        feed["stops.txt"] = """
            stop_id,stop_name,stop_lat,stop_lon,parent_station,stop_code
            A,Alpha,0,36,,
            A1,Alpha 1,0,36.0001,A,901
            B1,Beta,0,36.01,absent,
            B2,Beta,0,36.0101,absent,
            C,Gamma,0,36.03,,
            C_N,Gamma,0.0002,36.03,,
            D,Gamma,0,36.05,,
            unused,Depot,0,36.2,,
            """;
        feed["stop_times.txt"] = Calls + "t1,8:00:00,,A1,1\nt1,8:04:00,,B1,2\nt1,8:05:00,,B2,3\nt1,8:09:00,,C_N,4\nt2,9:00:00,,D,1\nt2,9:05:00,,C,2\nt2,9:09:00,,B2,3\n";

        var scenario = Import(
            "--demand", scratch.Write("bookings.csv", "from,to,time\n901,C_N,08:00\nD,Beta,08:30\nunused,A,08:30\n"));

        Assert.Equal(["A", "C", "D", "absent"], scenario.Network.Stations.Select(station => station.Id));
        Assert.Equal([4, 4, 4, 5], scenario.Network.Links.Select(link => link.Minutes).Order());
        Assert.Equal(["08:00 A>C 1", "08:30 D>absent 1"], TinyTown.Bookings(scenario));
        Assert.Equal([new SkippedRiders("unknown station", 1)], scenario.Skipped);
        Assert.False(scenario.DemandIsMadeUp);
    }

    [Fact]
    public void Routes_and_a_date_choose_the_trips()
    {
        Assert.Equal(["A>B 1.334 km 4 min"], TinyTown.Links(Import("--date", "2026-03-02").Network));
        Assert.Equal(
            ["B>C 2.669 km 7 min", "C>B 2.669 km 7 min"], TinyTown.Links(Import("--routes", "blue", "--two-way").Network));
        Run("--date", "2026-03-03").Refused("No trip runs on 2026-03-03", "--date 2026-03-02");
        Run("--routes", "Green").Refused("\"Green\"", "r1 (Red)");

        feed["calendar.txt"] = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nfair,0,1,0,0,0,0,0,20260101,99991231\n";
        feed["calendar_dates.txt"] += "fair,20260310,2\n";
        Assert.Equal(["B>C 2.669 km 7 min"], TinyTown.Links(Import("--date", "2026-03-03").Network));
        Run("--date", "2026-03-10").Refused("No trip runs");
    }

    [Fact]
    public void Made_up_demand_is_labelled_in_the_report()
    {
        var scenario = Import("--riders-per-slot", "7", "--set", "fleet.buses=1", "--first", "08:00", "--last", "08:30");

        Assert.Equal((true, "Africa/Nairobi", 1), (scenario.DemandIsMadeUp, scenario.Day.Zone.Id, scenario.Fleet.Buses));
        Assert.Equal([7, 7], scenario.Slots.Select(slot => slot.Riders));
        Bustwin.Run("run", scratch["town"], "--effort", "0.02", "--replications", "2", "--out", scratch["run"]).Succeeded();
        Assert.Matches("(?i)made[ -]up", File.ReadAllText(scratch["run/report.html"]));
    }

    [Fact]
    public void A_folder_reads_like_a_zip()
    {
        var zipped = TinyTown.Bookings(Import()).ToList();
        feed.ToList().ForEach(file => scratch.Write($"feed/{file.Key}", file.Value));

        Bustwin.Run("import", "gtfs", scratch["feed"], "--out", scratch["other"]).Succeeded();

        Assert.Equal(zipped, TinyTown.Bookings(ScenarioFile.Load(scratch["other"], [], 1).Scenario));
    }

    [Fact]
    public void What_a_user_wrote_is_not_replaced_unasked()
    {
        Import();
        var edited = scratch.Write("town/scenario.json", File.ReadAllText(scratch["town/scenario.json"]) + "// Mine.\n");
        var links = File.ReadAllText(scratch["town/links.csv"]);

        Run("--two-way").Refused("scenario.json", "--force");

        Assert.EndsWith("// Mine.\n", File.ReadAllText(edited), StringComparison.Ordinal);
        Assert.Equal(links, File.ReadAllText(scratch["town/links.csv"]));
        Assert.Equal(4, Import("--two-way", "--force").Network.Links.Count);
        Run("--demand", scratch.Write("town/stations.csv", "from,to\nA,B\n"), "--force").Refused("reads this file");
    }

    [Theory]
    [InlineData("stop_times.txt", "trip_id,location_id,stop_sequence,start_pickup_drop_off_window\nt1,zone,1,8:00:00\nt1,zone,2,8:00:00\n", "no fixed stops")]
    [InlineData("stop_times.txt", Calls + "t1,8:00:00,,A,1\nt1,8:61:00,,B,2\n", "stop_times.txt, line 3")]
    [InlineData("stops.txt", "stop_id,stop_lat,stop_lon\nA,136,1\n", "stops.txt, line 2")]
    [InlineData("trips.txt", "", "no trips.txt")]
    [InlineData("agency.txt", "agency_timezone\nNairobi\n", "Africa/Nairobi")]
    public void A_feed_that_cannot_be_used_is_refused_and_nothing_is_written(string file, string text, string cause)
    {
        feed[file] = text;

        Run().Refused(cause);

        Assert.False(Path.Exists(scratch["town"]));
    }

    [Fact]
    public void A_file_that_is_no_zip_or_unzips_past_the_limit_is_refused()
    {
        Bustwin.Run("import", "gtfs", scratch.Write("page.zip", "<html>Not found</html>"), "--out", scratch["town"])
            .Refused("not a zip");

        // The size stands 22 bytes before the name in the zip's directory, which comes last.
        var bytes = TinyTown.Zip(feed);
        BitConverter.GetBytes(3u << 30).CopyTo(bytes, bytes.AsSpan().LastIndexOf("stop_times.txt"u8) - 22);
        File.WriteAllBytes(scratch["huge.zip"], bytes);
        Bustwin.Run("import", "gtfs", scratch["huge.zip"], "--out", scratch["town"]).Refused("3,072 MB", "limit");
    }

    private Bustwin.Ended Run(params string[] options)
    {
        File.WriteAllBytes(scratch["feed.zip"], TinyTown.Zip(feed.ToDictionary(file => $"inner/{file.Key}", file => file.Value)));
        return Bustwin.Run(["import", "gtfs", scratch["feed.zip"], "--out", scratch["town"], .. options]);
    }

    private Scenario Import(params string[] options)
    {
        Run(options).Succeeded();
        return ScenarioFile.Load(scratch["town"], [], 1).Scenario;
    }
}
