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

    [Theory]
    [InlineData(true, 3, 11, 200, 700, 715, 800, 1501)]
    [InlineData(false, 0, 1, 2, 4, 5, 6, 7, 12, 109, 401, 900, 1000, 1100, 1200, 1300, 1400, 1502, 1700)]
    public void Only_routes_on_roads_give_links_unless_they_are_named(bool onRoads, params int[] types)
    {
        foreach (var type in types)
        {
            feed["routes.txt"] = $"route_id,route_type\nr1,3\nr2,{type}\n";
            Assert.Equal(onRoads ? 2 : 1, Import().Network.Links.Count);
        }

        Assert.Equal(2, Import("--routes", "r1,r2").Network.Links.Count);
    }

    [Fact]
    public void A_ban_holds_where_every_trip_states_it_away_from_its_ends()
    {
        const string Header = "trip_id,arrival_time,stop_id,stop_sequence,pickup_type,drop_off_type\n";
        feed["stop_times.txt"] = Header + "t1,8:00:00,A,1,2,1\nt1,8:04:00,B,2,3,1\nt1,8:09:00,C,3,1,0\n";
        var scenario = Import();

        Assert.Equal(
            [(true, true), (true, false), (true, true)],
            scenario.Network.Stations.Select(station => (station.AllowsBoarding, station.AllowsAlighting)));
        Assert.All(scenario.Slots.SelectMany(slot => slot.Groups), group => Assert.Equal(2, group.Destination));

        feed["stop_times.txt"] += "t2,9:00:00,A,1,,\nt2,9:04:00,B,2,,\n";
        Assert.All(Import().Network.Stations, station => Assert.True(station.AllowsTransfers));
        Assert.Contains("Only some trips have drop_off_type 1 at \"B\"", Run().Error, StringComparison.Ordinal);

        feed["stop_times.txt"] = Header + "t1,8:00:00,A,1,1,0\nt1,8:04:00,B,2,0,0\n";
        Run().Refused("pickup_type");
    }

    [Theory]
    [InlineData("B,B,2,150,\nA,A,2,90,", 2.5, false, "150 seconds to change at \"P\"")]
    [InlineData("P,P,2,300,", 5, false, "300 seconds")]
    [InlineData("B,B,2,300,r1", 5, false, "300 seconds")]
    [InlineData("B,B,3,,", 1, true, "Nobody may change at \"P\"")]
    [InlineData("B,B,3,,r1", 1, false, "1 ban on changing between particular routes")]
    [InlineData("A,B,2,900,\nB,A,3,,", 1, false, "1 walk between two stations")]
    [InlineData("B,B,1,,\nA,A,,,\n,,4,,\nB,B,2,600,rail\nX,X,2,600,", 1, false, "1 row whose stop the feed lacks")]
    public void Rules_for_changing_within_a_station_are_kept(string rules, double minutes, bool forbidden, string note)
    {
        feed["stops.txt"] = "stop_id,stop_lat,stop_lon,parent_station\nA,0,36,\nB,0,36.01,P\nC,0,36.03,\nP,0,36.01,\n";
        feed["transfers.txt"] = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_route_id\n" + rules;

        var scenario = Import();

        Assert.Equal(
            (minutes, forbidden), (scenario.Transfers.MinTransferMinutes, scenario.Network.Stations[2].ForbidsTransfers));
        Assert.Contains(note, Run().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1200", "2.4", 2.4, "in km, and is taken so")]
    [InlineData("1.2", "2400", 2.4, "in metres, and is taken so")]
    [InlineData("1.2", "1.5", 2.414, "in miles, and is taken so")]
    [InlineData("1200", "8000", 8, "a long way round, or in feet")]
    [InlineData("1200", "100", 2.669, "in no unit")]
    public void Each_trip_may_have_its_own_unit(string toB, string toC, double km, string note)
    {
        feed["stop_times.txt"] = "trip_id,arrival_time,stop_id,stop_sequence,shape_dist_traveled\n"
            + $"t1,8:00:00,B,1,0\nt1,8:04:00,A,2,{toB}\nt1,8:08:00,B,3,{2 * decimal.Parse(toB, null)}\n"
            + $"t2,9:00:00,B,1,0\nt2,9:09:00,C,2,{toC}\n";

        Assert.Equal([1.2, 1.2, km], Import().Network.Links.Select(link => link.Km));
        Assert.Contains(note, Run().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\uFEFF stop_id , Stop_Lat,stop_lon\r\n\r\nA, 0 ,36\r\nB,0,36.01\r\nB,0,36.01\r\nC,0,36.03\r\n,,\r\n")]
    [InlineData("stop_id;stop_lat;stop_lon\nA;0;36\nB;0;36,01\nC;0;36,03\n")]
    [InlineData("stop_id,stop_lat,stop_lon,zone_id\nA,0,36\nB,0,36.01,\nC,0,36.03\n")]
    [InlineData("stop_id,stop_lat,stop_lon,parent_station\nA,0,36,NULL\nB,0,36.01,NULL\nC,0,36.03,NULL\n")]
    public void Harmless_departures_from_the_reference_are_read(string stops)
    {
        feed["stops.txt"] = stops;

        Assert.Equal(["A>B 1.334 km 4 min", "B>C 2.669 km 7 min"], TinyTown.Links(Import().Network));
    }

    [Fact]
    public void Files_that_are_not_read_are_named()
    {
        feed["pathways.txt"] = feed["transfer.txt"] = feed["fare_rules.txt"] = "a,b\n";

        Assert.Contains("are not read: pathways.txt, transfer.txt.", Run().Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_service_that_the_calendar_lacks_is_named()
    {
        feed["calendar_dates.txt"] = "service_id,date,exception_type\nweek,20260302,1\nFair,20260307,1\n";

        Assert.Contains("lacks the service_id \"fair\"", Run().Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_busiest_date_is_that_of_a_search_through_all_dates()
    {
        var random = new Random(7);
        static string Day(int day) => $"{new DateOnly(2026, 1, 1).AddDays(day):yyyyMMdd}";
        for (var round = 0; round < 40; round++)
        {
            var services = Enumerable.Range(0, 4).ToDictionary(service => $"s{service}", _ => 1.0 + random.Next(3));
            scratch.Write("feed/stops.txt", feed["stops.txt"]);
            scratch.Write(
                "feed/calendar.txt",
                "service_id,start_date,end_date,monday,tuesday,wednesday,thursday,friday,saturday,sunday\n" + string.Concat(
                    services.Keys.Select(id => $"{id},{Day(random.Next(20))},{Day(20 + random.Next(60))},"
                        + $"{string.Join(',', random.GetItems([0, 1, 1], 7))}\n")));
            scratch.Write("feed/calendar_dates.txt", "service_id,date,exception_type\n" + string.Concat(
                services.Keys.SelectMany(id => Enumerable.Range(random.Next(10), random.Next(40))
                    .Select(day => $"{id},{Day(day)},{(random.Next(30) == 0 ? 1 : 2)}\n"))));
            using var files = new Feed(scratch["feed"], new Notes());
            var calendar = new FeedCalendar(files);

            Assert.Equal(
                Enumerable.Range(0, 90).Select(new NodaTime.LocalDate(2026, 1, 1).PlusDays)
                    .MaxBy(date => calendar.ServicesOn(date).Sum(id => services[id])),
                calendar.Busiest(services));
        }
    }

    [Theory]
    [InlineData(",")]
    [InlineData("x")]
    [InlineData("\"\n\",")]
    public void An_endless_row_is_refused(string piece)
    {
        feed["stops.txt"] += new System.Text.StringBuilder().Insert(0, piece, 5_000_000 / piece.Length);

        Run().Refused("stops.txt, line 5", "is longer than");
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
    [InlineData("stops.txt", "stop_id,stop_lat,stop_lon\nA,1,1\nA,2,1\n", "line 2 in its stop_id \"A\"")]
    [InlineData("stops.txt", "stop_id,stop_name,stop_lat,stop_lon,zone_id\nA,1,36,7\nB,Beta,1,36,7\n", "has 4 cells")]
    [InlineData("stops.txt", "stop_id,stop_name,stop_lat,stop_lon,zone_id\nA,1,36,\n", "only one of stop_lat")]
    [InlineData("stops.txt", "Our stops\nstop_id\nA\n", "No column is headed stop_id")]
    [InlineData("routes.txt", "route_id,route_type\nr1,3\nr1,4\n", "routes.txt, line 3")]
    [InlineData("routes.txt", "route_id,route_type\nr1,ferry\n", "not a valid route_type")]
    [InlineData("trips.txt", "route_id,trip_id\nr1,t1\nr1,t1\n", "trips.txt, line 3")]
    [InlineData("calendar_dates.txt", "service_id,date,exception_type\nweek,20260302,1\nweek,20260302,2\n", "line 3")]
    [InlineData("calendar_dates.txt", "service_id,date,exception_type\nweek,02/03/2026,1\n", "not a valid date")]
    [InlineData("transfers.txt", "from_stop_id,to_stop_id,transfer_type\nB,B,6\n", "not a valid transfer_type")]
    [InlineData("stop_times.txt", Calls + "t1,28800,,A,1\n", "not a valid arrival_time")]
    [InlineData("stop_times.txt", "trip_id,stop_id,stop_sequence,pickup_type\nt1,A,1,no\n", "not a valid pickup_type")]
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
