using System.Text;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

public sealed class TableReadingTests : IDisposable
{
    private static readonly string[] Expected = ["08:00 007>B 1011", "08:30 12>007 2"];
    private readonly TinyTown town = new();

    public void Dispose() => town.Dispose();

    [Theory]
    [InlineData("origin,destination,riders,time\n007,B,1011,08:00\n12,007,2,08:30")]
    [InlineData("\uFEFFFrom;To;Demand;Departure Time\r\n007;B;1.011;8:00\r\n12;007;2,0;8:30\r\n")]
    [InlineData("ORIGIN\tDESTINATION\tPAX\tTIME\r007\tB\t1 011\t8:00 AM\r12\t007\t2\t8.30\r")]
    [InlineData("Bookings, week 10\n\n origin , destination , riders , time "
        + "\n007,B,\"1,011\",08:00:00\n,,,\n12,007,2,08:30:00\nTotal,,1013,\nPrinted by Ann")]
    [InlineData("sep=;\nriders;time;to;from\n1011;2026-03-02T07:00:00Z;B;=\"007\"\n2;02.03.2026 08:30;007;12.0\n")]
    [InlineData("origin,destination,riders,date,time\n007,b,1011,\"Mar 2, 2026\",0800\n１２,007,２,2026年3月2日,8時30分\n")]
    [InlineData("origin,destination,riders,time\n007,B,1011,08:00\norigin,destination,riders,time\n12,007,2,08:30\nTotal,7,1013,16:30\n")]
    public void A_table_saved_by_a_person_reads_like_a_clean_one(string text) =>
        Assert.Equal(Expected, TinyTown.Bookings(town.With("demand.csv", text).Load().Scenario));

    [Theory]
    [InlineData("utf-8", "Café Søndre")]
    [InlineData("utf-8", "The 6\" Gun")]
    [InlineData("utf-16", "Café Søndre")]
    [InlineData("utf-16BE", "名古屋駅")]
    [InlineData("windows-1252", "Café Søndre – Müller")]
    [InlineData("shift_jis", "名古屋駅前バスターミナル")]
    public void Names_survive_their_encoding(string encoding, string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        town.With("stations.csv", Encoding.GetEncoding(encoding).GetBytes($"id,name\n007,{name}\n12,Twelve\nB,Total Garage\n"));

        var stations = town.Load("network.stations=stations.csv").Scenario.Network.Stations;

        Assert.Equal([new Station("007", name), new Station("12", "Twelve"), new Station("B", "Total Garage")], stations);
    }

    [Fact]
    public void A_station_whose_id_starts_with_Total_is_no_total()
    {
        town.With("stations.csv", "id,name\nTotal Garage,Garage\nB,Bridge\nTotal,\n")
            .With("links.csv", "from,to,km\nTotal Garage,B,1\n")
            .With("demand.csv", "from,to\nTotal Garage,B\nTotal Garage,Total Garage\n");

        var scenario = town.Load("network.stations=stations.csv", "timetable.last=08:00").Scenario;

        Assert.Equal(["Total Garage", "B"], scenario.Network.Stations.Select(station => station.Id));
        Assert.Equal([new SkippedRiders("same station", 1)], scenario.Skipped);
    }

    [Fact]
    public void A_workbook_keeps_its_ids_times_and_formulas()
    {
        town.With("demand.csv", TinyTown.Workbook(
            ["Bookings"],
            ["origin", "destination", "riders", "time", "remark"],
            ["<c s='1'><v>7</v></c>", "B", "<c><f>1000+11</f><v>1011</v></c>", "<c s='2'><v>0.333333333333333</v></c>", "<c t='e'><v>#N/A</v></c>"],
            ["<c><v>12</v></c>", "007", "<c><v>2</v></c>", "<c s='3'><v>46083.3541666667</v></c>"]));

        Assert.Equal(Expected, TinyTown.Bookings(town.Load().Scenario));
    }

    [Fact]
    public void Text_in_a_workbook_is_settled_like_any_other_and_its_numbers_need_no_settling()
    {
        town.With("links.csv", TinyTown.Workbook(["from", "to", "km"], ["007", "B", "<c><v>1.011</v></c>"], ["B", "12", "2,5"]));
        town.With("demand.csv", TinyTown.Workbook(
            ["from", "to", "riders", "time", "fare"],
            ["007", "B", "1.011", "08:00", "<c><v>2.5</v></c>"],
            ["12", "007", "2", "08:30"]));

        var scenario = town.Load().Scenario;

        Assert.Equal(Expected, TinyTown.Bookings(scenario));
        Assert.Equal([1.011, 2.5], scenario.Network.Links.Select(link => link.Km).Distinct().Order());
    }

    [Theory]
    [InlineData("<c t='e'><f>VLOOKUP(A2,X,2)</f><v>#N/A</v></c>", "#N/A")]
    [InlineData("<c t='e'><v>#DIV/0!</v></c>", "#DIV/0!")]
    [InlineData("<c><f>1+1</f><v></v></c>", "#NOT_CALCULATED")]
    public void An_error_cell_is_not_taken_for_a_blank(string cell, string shown)
    {
        town.With("demand.csv", TinyTown.Workbook(["origin", "destination", "riders"], ["007", "B", cell])).Check()
            .Refused("line 2", "riders", shown);
        town.With("demand.csv", TinyTown.Workbook(["", "007", "B"], ["007", "0", cell], ["B", "1", "0"])).Check()
            .Refused("line 2", shown);
        town.With("links.csv", $"from,to,km\n007,{shown},1\n").Check().Refused("links.csv, line 2", shown);
    }

    [Fact]
    public void An_ambiguous_number_is_settled_by_its_column_or_by_an_option()
    {
        double Km(params string[] overrides) => town.Load(overrides).Scenario.Network.Links[0].Km;
        town.With("demand.csv", "from,to\nA,B\n").With("links.csv", "from;to;km\nA;B;1,011\nB;C;2,5\n");
        Assert.Equal(1.011, Km());

        town.With("links.csv", "from;to;km\nA;B;1,011\nB;C;2\n").Check()
            .Refused("line 2", "--set network.linksFormat.decimalMark=comma");
        Assert.Equal(1.011, Km("network.linksFormat.decimalMark=comma"));
        Assert.Equal(1011, Km("network.linksFormat.decimalMark=point"));
    }

    [Fact]
    public void An_ambiguous_date_is_settled_by_its_column_or_by_an_option()
    {
        town.With("demand.csv", "from,to,time\n007,B,3/2/2026 8:00\n007,B,3/14/2026 8:00\n");
        Assert.Equal(["08:00 007>B 1"], TinyTown.Bookings(town.Load().Scenario));

        town.With("demand.csv", "from,to,time\n007,B,3/2/2026 8:00\n").Check()
            .Refused("line 2", "--set demand.dateOrder=monthFirst");
        Assert.Equal(["08:00 007>B 1"], TinyTown.Bookings(town.Load("demand.dateOrder=monthFirst").Scenario));
        Assert.Equal([new SkippedRiders("another day", 1)], town.Load("demand.dateOrder=dayFirst").Scenario.Skipped);
    }

    [Fact]
    public void Options_map_unusual_columns_and_a_table_with_no_header()
    {
        town.With("demand.csv", "von,nach,wann,n\n007,B,08:00,1011\n12,007,08:30,2\n").Check()
            .Refused("line 1", "--set demand.columns=");
        Assert.Equal(
            Expected, TinyTown.Bookings(town.Load("demand.columns=origin=von,destination=nach,time=wann,riders=n").Scenario));

        town.With("demand.csv", "08:00,007,B,1011\n08:30,12,007,2\n").Check()
            .Refused("no header", "--set demand.columns=time,origin,destination,riders");
        Assert.Equal(Expected, TinyTown.Bookings(town.Load("demand.columns=time,origin,destination,riders").Scenario));
    }
}
