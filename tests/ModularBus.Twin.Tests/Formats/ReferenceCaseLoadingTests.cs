using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public class ReferenceCaseLoadingTests
{
    [Fact]
    public void The_paper_scenario_has_the_published_settings()
    {
        var (scenario, warnings) = ScenarioFile.Load(Folders.InRepository("scenarios", "paper"), [], 1);

        Assert.Equal(
            (7, 18, 100), (scenario.Network.Stations.Count, scenario.Network.Links.Count, scenario.Slots.Single().Riders));
        Assert.Equal("08:15", scenario.Day.Label(scenario.Slots[0].Seconds));
        Assert.Equal(
            (new Draws(30), OfferKind.Advance, true),
            (scenario.Transfers.Draws, scenario.Transfers.Offers, scenario.Transfers.Synchronize));
        Assert.Equal(new Link(0, 1, 3, 6), scenario.Network.FindLink(0, 1));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Settings_survive_being_written_and_read()
    {
        var plain = ScenarioFile.Load(Folders.InRepository("tests", "cases", "relay"), [], 1).Scenario;
        var changed = ScenarioSettings.Override(plain, ["transfers.incentives=0,0.5", "transfers.draws=7", "riders.constant=-2"]);

        var read = ScenarioSettings.Override(changed, []);

        Assert.Equal([0, 0.5], read.Transfers.Incentives);
        Assert.Equal((7, -2, 12), (read.Transfers.Draws.Count, read.Riders.Constant, read.Costs.UnservedRider));
        Assert.Equal(ScenarioSettings.ToNode(changed).ToJsonString(), ScenarioSettings.ToNode(read).ToJsonString());
    }

    [SkippableTheory]
    [InlineData("mandl1", 15, 42, true)]
    [InlineData("rivera1", 84, 286, true)]
    [InlineData("mumford0", 30, 180, false)]
    [InlineData("mumford3", 127, 850, false)]
    public void Published_networks_load_untouched(string name, int stations, int links, bool inDegrees)
    {
        var files = Path.Combine(Folders.InShared("data", "tndp", name), name);
        string[] overrides =
        [
            $"network.links={files}_links.txt", $"network.stations={files}_nodes.txt", $"demand.file={files}_demand.txt",
            "demand.ridersPerSlot=120", "timetable.first=07:00", "timetable.last=08:00",
        ];

        var scenario = ScenarioFile.Load(Folders.InRepository("scenarios", "paper"), overrides, 1).Scenario;

        Assert.Equal((stations, links), (scenario.Network.Stations.Count, scenario.Network.Links.Count));
        Assert.Equal([120, 120, 120], scenario.Slots.Select(slot => slot.Riders));
        Assert.Equal(inDegrees, scenario.Network.Stations[0].Position.Value.IsGeographic);
    }
}
