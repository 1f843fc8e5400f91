using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class LinksTableTests : IDisposable
{
    private readonly TinyTown town = new();

    public void Dispose() => town.Dispose();

    [Theory]
    [InlineData("4:30", 4.5)]
    [InlineData("0:04", 4)]
    [InlineData("0 days 00:04:30", 4.5)]
    [InlineData("PT4M30S", 4.5)]
    [InlineData("4 min 30 s", 4.5)]
    [InlineData("NULL", 4)]
    public void A_running_time_may_state_its_units(string cell, double minutes) => Assert.Equal(
        minutes, town.With("links.csv", $"from,to,km,duration\n007,B,2,{cell}\n").Load().Scenario.Network.Links[0].Minutes);

    [Theory]
    [InlineData("2.3,5", null)]
    [InlineData("2.3,0.08", "1,725 km/h")]
    [InlineData("2.3,300", "slower than walking")]
    [InlineData("1.2,5", "shorter than the straight line of 2.22 km")]
    [InlineData("2300,3000", "though the straight line")]
    [InlineData(",0.2", "km/h")]
    public void A_link_that_makes_no_sense_is_named(string cells, string warning)
    {
        town.With("stations.csv", "id,lat,lon\n007,60.1,10\nB,60.12,10\n")
            .With("links.csv", $"from,to,km,minutes\n007,B,{cells}\n");

        TinyTown.Warned(town.Load("network.stations=stations.csv").Warnings, warning);
    }

    [Fact]
    public void A_plane_of_unknown_unit_and_the_shipped_scenarios_get_no_warning()
    {
        town.With("stations.csv", "id,x,y\n007,0,0\n12,5000,0\nB,5000,1\n");

        Assert.Empty(town.Load("network.stations=stations.csv").Warnings);
        Assert.All(
            Directory.GetDirectories(Folders.InRepository("scenarios")),
            folder => Assert.Empty(ScenarioFile.Load(folder, [], 1).Warnings));
    }

    [Fact]
    public void Names_that_look_alike_are_one_station()
    {
        town.With(
            "links.csv", "from,to,km\nA,Vi\u1EC7t \uD55C \u30AC,1\nVie\u0323\u0302t\u00A0\u1112\u1161\u11AB  \u30AB\u3099,B,1\n")
            .With("demand.csv", "from,to\nA,B\n");

        Assert.Equal(3, town.Load().Scenario.Network.Stations.Count);
    }

    [Fact]
    public void A_station_may_forbid_boarding_alighting_and_transfers()
    {
        town.With("stations.csv", "id,boarding,alighting,transfers\n007,,no,\n12,yes,yes,no\nB,0,1,1\n");

        Assert.Equal(
            [
                new("007", "007") { AllowsAlighting = false },
                new("12", "12") { ForbidsTransfers = true },
                new Station("B", "B") { AllowsBoarding = false },
            ],
            town.Load("network.stations=stations.csv").Scenario.Network.Stations);
    }

    [Fact]
    public void A_row_or_a_cell_past_its_limit_is_refused()
    {
        town.With("links.csv", "from,to,km\n" + new string(',', 3 << 20)).Check().Refused("line 2", "2 MB");
        town.With("links.csv", "from,to,km\n" + new string(',', 20_000)).Check().Refused("line 2", "16,384");
        town.With("links.csv", TinyTown.Workbook(["from", "to", "km"], [new string('a', 3 << 20)])).Check()
            .Refused("line 2", "2 MB");
        town.With("links.csv", TinyTown.Workbook(["from", "to", "km"], [new string('a', 200_000)])).Check().Refused("100,000");
    }
}
