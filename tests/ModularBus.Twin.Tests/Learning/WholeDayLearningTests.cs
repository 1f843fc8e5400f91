using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

/// <summary>The relay of a whole day, with its ten riders in five parties of two.</summary>
public sealed class WholeDayLearningTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_error_splits_by_riders_and_a_party_gives_one_answer()
    {
        var split = Run("--replications", "200")["day"]["errorSplit"];

        // The incentive is 3, so the planner believes logit(2), and the truth is logit(0).
        Assert.Equal(0, (double)split["drawError"], 6);
        Assert.Equal(10 * ((1 / (1 + Math.Exp(-2))) - 0.5), (double)split["behaviourError"], 6);
        var found = Bustwin.Run("calibrate", folder["out/offers.csv"], "--json").Json;
        Assert.Equal(5 * 200, (int)found["offers"]);
        Assert.InRange((double)found["levels"][0]["accepted"], 440, 560);
    }

    [Fact]
    public void Learning_tries_other_incentives_party_by_party_and_nears_the_truth()
    {
        var learning = Run("--replications", "20", "--learn", "--days", "10", "--explore", "0.4")["learning"];

        var days = learning["days"].AsArray();
        Assert.Equal(5, days[0]["answers"].AsArray().Sum(level => (int)level["offered"]));
        Assert.Equal(4, (int)days[0]["explored"]);
        Assert.True(days[0]["answers"].AsArray().Count > 1);
        Assert.True((double)learning["estimate"]["gap"] < (double)days[0]["belief"]["gap"] / 2);
    }

    private JsonNode Run(params string[] options)
    {
        var parties = Enumerable.Range(1, 5).Select(party => $"p{party},08:15,A,B,2\n");
        var bookings = folder.Write("parties.csv", $"id,time,origin,destination,riders\n{string.Concat(parties)}");
        return Bustwin.Run(
        [
            "run", Folders.InRepository("tests", "cases", "day", "relay"), "--set", $"demand.file={bookings}",
            "--set", "riders.constant=-3", "--effort", "0.02", "--json", "--out", folder["out"], .. options,
        ]).Succeeded().Json;
    }
}
