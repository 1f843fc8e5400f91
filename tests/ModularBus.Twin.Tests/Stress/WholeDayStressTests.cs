using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace ModularBus.Twin.Tests.Stress;

/// <summary><c>bustwin stress</c> on whole days whose figures can be worked out by hand.</summary>
public sealed class WholeDayStressTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_stress_strikes_what_the_day_uses()
    {
        var found = Stress(
            TwoDuties.WriteTo(folder),
            "--gate-only",
            "--set",
            "operations.replan=false",
            "--set",
            """
            stresses=[{"name":"out","modulesOut":1},{"name":"shut","busiestLinkClosedMinutes":60},{"name":"late","slowdown":0.25},
              {"name":"absent","noShowShare":0.5},{"name":"lenient","slowdown":0.25,"gate":{"minPromisesKept":0.1}}]
            """).Json;

        // 15 km in service, 15 km empty and two modules: the empty km count once.
        Assert.Equal(50, (double)Under(found, "ordinary-day")["cost"]["mean"], 6);
        Assert.Equal(("passed", 0), Check(found, "ordinary-day", "costOverrun"));
        Assert.Equal(("passed", 1), Check(found, "ordinary-day", "promisesKept"));
        Assert.Equal(("passed", 1), Check(found, "absent", "promisesKept"));

        // The party's module and road are the busiest. Its ride is 5 minutes late, and the single rider's 2.5.
        Assert.All(["out", "shut"], name => Assert.Equal(1, (double)Under(found, name)["served"]["mean"]));
        Assert.Equal("A – B closed from 08:00 until 09:00", (string)Under(found, "shut")["description"]);
        Assert.Equal(3, (double)Under(found, "out")["fragileBuses"][0]["ridersLost"]);
        Assert.Equal(("failed", 0.25), Check(found, "late", "promisesKept"));
        Assert.Equal(("passed", 0.25), Check(found, "lenient", "promisesKept"));
        Assert.Equal(
            [("C", 5), ("D", 2.5)],
            Under(found, "late")["fragileBuses"].AsArray().Select(run => ((string)run["to"], (double)run["endDelayMinutes"])));
        Assert.Contains(
            XDocument.Load(folder["out/junit.xml"]).Descendants("failure"),
            failure => (string)failure.Parent.Attribute("name") == "promises kept");
        Assert.Contains("the whole day", File.ReadAllText(folder["out/stress.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void Promises_break_where_the_delay_passes_their_margin_and_a_wider_promise_mends_that()
    {
        var scenario = TwoDuties.WriteTo(folder);
        var before = Stress(scenario, "--stress", "heavy-traffic");

        // 3 minutes are 15% of the party's ride, which is 0.6 of the stress.
        var point = Under(before.Json, "heavy-traffic")["breakingPoint"];
        Assert.Equal((1, "promisesKept"), (before.ExitCode, (string)point["limit"]));
        Assert.InRange(0.6, (double)point["holdsAt"], (double)point["breaksAt"]);
        var remedy = before.Json["remedies"].AsArray().Single(each => (string)each["name"] == "wider-promise");
        var settings = remedy["set"].AsArray().Select(setting => (string)setting).ToList();
        Assert.Equal(["promise.waitMinutes=5", "promise.extraMinutes=8"], settings);

        var after = Stress(
            scenario,
            "--stress", "heavy-traffic", "--gate-only", "--plan", folder[$"out/{remedy["plan"]}"],
            "--set", settings[0], "--set", settings[1]);

        Assert.Equal(("passed", 1), Check(after.Succeeded().Json, "heavy-traffic", "promisesKept"));
    }

    [Fact]
    public void A_module_out_is_met_by_remedies_that_suit_a_whole_day()
    {
        var found = Stress(
            TwoDuties.WriteTo(folder), "--set", "operations.replan=false", "--set", """stresses=[{"name":"out","modulesOut":1}]""").Json;

        var names = found["remedies"].AsArray().Select(remedy => (string)remedy["name"]).ToList();
        Assert.Contains("one-more-module", names);
        Assert.Empty(names.Intersect(["one-more-bus", "turnaround-slack", "more-confidence"]));
        var advice = found["advice"].AsArray().Single(each => (string)each["limit"] == "serviceRate");
        Assert.Equal(("standby-modules", 0.25, 1), ((string)advice["remedy"], (double)advice["before"], (double)advice["after"]));
    }

    [Fact]
    public void Reluctant_riders_make_the_relay_fragile_and_a_higher_incentive_wins_some_back()
    {
        var found = Stress(
            Folders.InRepository("tests", "cases", "day", "relay"),
            "--set", """stresses=[{"name":"wary","reluctance":3}]""", "--set", "transfers.incentives=[3,20]").Json;

        // The plan counts on logit(2) of ten riders, and logit(−1) accept.
        var transfer = Assert.Single(Under(found, "wary")["fragileTransfers"].AsArray());
        Assert.Equal(("HUB", 8.81), ((string)transfer["station"], Math.Round((double)transfer["planned"], 2)));
        Assert.InRange((double)transfer["ridersLost"], 8.81 - 2.69 - 0.6, 8.81 - 2.69 + 0.6);
        Assert.NotEqual((int)transfer["modules"][0], (int)transfer["onwardModules"][0]);
        var remedy = found["remedies"].AsArray().Single(each => (string)each["name"] == "higher-incentive");
        Assert.Equal(1, (double)remedy["stresses"][1]["limits"][0]["value"]);
    }

    private static JsonNode Under(JsonNode found, string stress) =>
        found["stresses"].AsArray().Single(each => (string)each["name"] == stress);

    private static (string Status, double Value) Check(JsonNode found, string stress, string limit)
    {
        var check = Under(found, stress)["limits"].AsArray().Single(each => (string)each["limit"] == limit);
        return ((string)check["status"], (double)check["value"]);
    }

    private Bustwin.Ended Stress(string scenario, params string[] options)
    {
        var ended = Bustwin.Run(
            ["stress", scenario, "--effort", "0.02", "--replications", "100", "--json", "--out", folder["out"], .. options]);
        Assert.True(ended.ExitCode < 2, ended.Error);
        return ended;
    }
}
