using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

/// <summary>The relay of a whole day, whose change lies on the way and takes a minute at the least.</summary>
public sealed class ExtraMinutesTests : IDisposable
{
    private static readonly string Relay = Folders.InRepository("tests", "cases", "day", "relay");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void They_are_the_detour_and_the_wait_to_the_nearest_minute()
    {
        Station[] stations = [new("A", "A"), new("B", "B"), new("HUB", "HUB")];
        var network = new Network(stations, [new(0, 1, 1, 10), new(0, 2, 1, 6), new(2, 1, 1, 7)]);
        var booking = Formats.ScenarioFile.Load(Relay, [], 1).Scenario.Bookings[0] with { Origin = 0, Destination = 1 };

        Assert.Equal((5, 6), (ExtraMinutes.Of(network, booking, 2, 149), ExtraMinutes.Of(network, booking, 2, 150)));
    }

    [Fact]
    public void A_planner_who_believes_that_riders_mind_them_keeps_the_wait_short_and_the_plan_keeps_that_belief()
    {
        var day = Run("run", "--set", "transfers.perExtraMinute=-0.5", "--effort", "0.1")["day"];

        Assert.Equal(10 * Logit(2 - 0.5), (double)day["transfers"]["predicted"], 6);
        Assert.Equal(10 * Logit(2 - 0.5), (double)day["transfers"]["realized"]["mean"], 0.2);
        var replayed = Run("simulate", "--plan", folder["run/plan.json"])["day"];
        Assert.Equal(10 * (Logit(2 - 0.5) - Logit(2)), (double)replayed["errorSplit"]["behaviourError"], 6);
    }

    [Fact]
    public void True_riders_who_mind_them_are_a_behaviour_error()
    {
        var day = Run(
            "run", "--set", "riders.perExtraMinute=-0.25", "--set", "transfers.minTransferMinutes=4",
            "--set", "transfers.maxTransferWaitMinutes=4", "--effort", "0.1")["day"];

        Assert.Equal(10 * (Logit(2) - Logit(1)), (double)day["errorSplit"]["behaviourError"], 6);
        Assert.Equal(10 * Logit(1), (double)day["transfers"]["realized"]["mean"], 0.2);
    }

    [Fact]
    public void Learning_does_not_count_them_a_second_time_in_the_constant()
    {
        var truth = new ChoiceModel(-1, 1) { PerExtraMinute = -0.2 };
        var answers =
            from incentive in (int[])[0, 3]
            from minutes in (int[])[1, 8]
            select new AnswerCount(incentive, 1_000_000, (long)(1e6 * Logit(-1 + incentive - (0.2 * minutes))))
            { ExtraMinutes = minutes };

        var learned = new ChoiceEstimate(truth with { Constant = 0, PerIncentive = 0.5 }, 1, 1).After(answers).Model;

        Assert.Equal(
            (-1, 1, -0.2), (Math.Round(learned.Constant, 3), Math.Round(learned.PerIncentive, 3), learned.PerExtraMinute));
    }

    private static double Logit(double utility) => 1 / (1 + Math.Exp(-utility));

    private JsonNode Run(string command, params string[] options) =>
        Bustwin.Run([command, Relay, "--json", "--no-gate", "--out", folder[command], .. options]).Succeeded().Json;
}
