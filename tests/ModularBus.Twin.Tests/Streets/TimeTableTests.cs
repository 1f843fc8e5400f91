using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

/// <summary>Three stations on a line, 2 km apart, with no way from C to A.</summary>
public sealed class TimeTableTests : IDisposable
{
    private const string Osrm = """
        {"code":"Ok","durations":[[0,240,420],[300,0,240],[null,360,0]],"distances":[[0,2600,5200],[2600,0,2600],[null,2600,0]],
         "sources":[{"location":[10,60]},{"location":[10,60.018]},{"location":[10,60.036]}]}
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Osrm)]
    [InlineData("""{"times":[[0,240,420],[300,0,240],[null,360,0]]}""")]
    [InlineData("""
        {"units":"kilometers","sources_to_targets":[[{"time":0},{"time":240,"distance":2.6},{"time":420,"distance":5.2}],
         [{"time":300,"distance":2.6},{"time":0},{"time":240,"distance":2.6}],[{"time":null},{"time":360,"distance":2.6},{"time":0}]]}
        """)]
    [InlineData("""
        {"units":"miles","sources_to_targets":{"durations":[[0,240,420],[300,0,240],[null,360,0]],
         "distances":[[0,1.616,3.231],[1.616,0,1.616],[null,1.616,0]]}}
        """)]
    [InlineData(",A,B,C\nA,0,4,7\nB,5,0,4\nC,,6,0\n")]
    [InlineData("\"A\",\"B\",\"C\"\n\"A\",0,4,7\n\"B\",5,0,4\n\"C\",NA,6,0\n")]
    [InlineData("Driving times\nfrom\\to;C;B;A\nA;420,0;240,0;0\nB;240,0;0;300,0\nC;0;360,0;inf\n")]
    [InlineData("from_id,to_id,travel_time_p50\nA,A,0\nA,B,4\nA,C,7\nB,A,5\nB,C,4\nC,B,6\n")]
    [InlineData("from_index,to_index,time,distance\n0,1,240,2.6\n0,2,420,5.2\n1,0,300,2.6\n1,2,240,2.6\n2,1,360,2.6\n")]
    [InlineData("source,destination,duration,distance\nA,B,240,2600\nA,C,420,5200\nB,A,300,2600\nB,C,240,2600\nC,B,360,2600\nC,A,,\n")]
    public void Each_routers_table_gives_the_same_links_to_an_import_and_to_a_scenario(string table)
    {
        Import(table).Succeeded();

        foreach (var overrides in new string[][] { [], [$"network.links={scratch["times"]}"] })
        {
            Assert.Equal(
                ["A>B 2.6 4", "A>C 5.2 7", "B>A 2.6 5", "B>C 2.6 4", "C>B 2.6 6"],
                Loaded(overrides).Links.Select(link => $"{"ABC"[link.From]}>{"ABC"[link.To]} {link.Km:0.#} {link.Minutes:0.##}"));
        }
    }

    [Fact]
    public void In_a_whole_day_a_tables_time_holds_though_a_chain_is_faster()
    {
        var ended = Import(",A,B,C\nA,0,4,10\nB,4,0,4\nC,10,4,0\n", "--horizon", "day").Succeeded();
        Bustwin.Run("run", scratch["town"], "--effort", "0.01", "--replications", "2", "--out", scratch["run"]).Succeeded();

        var run = RunArchive.Load(scratch["run"]);
        var ride = run.Plan.Journeys.Single().Rides.Single();
        Assert.Equal((600, 10), (ride.AlightSeconds - ride.BoardSeconds, run.Scenario.Network.FastestFrom(0).MinutesTo(2)));
        Assert.Equal(8, Loaded("planning.horizon=slot").FastestFrom(0).MinutesTo(2));
        Assert.Contains("for 2 pairs, a chain through other stations is faster", ended.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_given_unit_and_half_a_table_are_honoured()
    {
        Import("from,to,time\nA,B,0.1\nA,C,0.2\nB,C,0.1\n", "--time-unit", "hours").Succeeded();

        Assert.Equal(12, Loaded().FindLink(2, 0).Minutes);
    }

    [Theory]
    [InlineData("""{"code":"TooBig","message":"Too many table coordinates"}""", "Too many table coordinates")]
    [InlineData("""{"durations":[[0,1],[1,0]]}""", "2 rows, and there are 3 stations")]
    [InlineData("""{"durations":[[0,1,2],[1,0],[1,2,0]]}""", "Row 2")]
    [InlineData("""{"durations":[[0,1,2],[1,0,-1],[1,2,0]]}""", "\"-1\" in row 2")]
    [InlineData("""{"durations":[[0,1,2],[1,0,1],[1,2,0]],"sources":[{"location":[10,60.036]}]}""", "4 km from station 1")]
    [InlineData("""{"durations":[[0,1,2],""", "cut short")]
    [InlineData(",A,B,D\nA,0,4,7\nB,5,0,4\nD,1,6,0\n", "line 1: The station \"D\"")]
    [InlineData(",A,B,C\nA,0,4,7\nB,5,0,-4\nC,1,6,0\n", "line 3")]
    [InlineData("from,to,minutes\nA,B,4\nA,B,5\n", "another time, on line 2")]
    public void A_faulty_table_is_refused(string table, string phrase) => Import(table).Refused(phrase);

    private Bustwin.Ended Import(string table, params string[] options) => Bustwin.Run([
        "import", "trips", scratch.Write("trips.csv", "from,to,time\nA,C,08:00\n"),
        "--stations", scratch.Write("stops.csv", "id,lat,lon\nA,60,10\nB,60.018,10\nC,60.036,10\n"),
        "--times", scratch.Write("times", table), "--out", scratch["town"], .. options]);

    private Network Loaded(params string[] overrides) => ScenarioFile.Load(scratch["town"], overrides, 1).Scenario.Network;
}
