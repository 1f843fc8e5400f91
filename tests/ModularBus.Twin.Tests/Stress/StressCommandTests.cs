using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace ModularBus.Twin.Tests.Stress;

/// <summary><c>bustwin stress</c> on a synchronized relay with no slack and no waiting for connections.</summary>
public sealed class StressCommandTests : IDisposable
{
    private static readonly string[] TightRelay =
    [
        "stress", Folders.InRepository("tests", "cases", "relay"), "--effort", "0.05", "--replications", "300",
        "--set", "transfers.synchronize=true", "--set", "operations.maxConnectionWaitMinutes=0",
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Relay_fails_under_heavy_traffic_and_passes_with_the_proposed_remedy()
    {
        var before = Stress("--stress", "heavy-traffic", "--json");

        Assert.Equal((1, false), (before.ExitCode, (bool)before.Json["passed"]));
        Assert.Equal(("failed", 1), Check(before.Json, "heavy-traffic", "missedConnections"));
        Assert.Equal(before.Output, File.ReadAllText(folder["stress.json"]));

        var remedy = before.Json["remedies"].AsArray().Single(each => (string)each["name"] == (string)before.Json["bestRemedy"]);
        var settings = remedy["set"].AsArray().SelectMany(setting => new[] { "--set", (string)setting });
        var after = Stress(
        [
            "--stress", "heavy-traffic", "--json", "--plan", folder[(string)remedy["plan"]], "--seed", $"{remedy["seed"]}",
            .. settings,
        ]);

        Assert.NotEqual((long)before.Json["seed"], (long)remedy["seed"]);
        Assert.True((bool)after.Succeeded().Json["passed"]);
        Assert.Equal(("passed", 0), Check(after.Json, "heavy-traffic", "missedConnections"));
        Assert.True(JsonNode.DeepEquals(remedy["stresses"][1]["limits"], after.Json["stresses"][1]["limits"]));
    }

    [Fact]
    public void The_JUnit_file_has_a_test_for_each_limit_and_fails_the_undecided()
    {
        var json = Bustwin.Run([.. TightRelay[..2], "--replications", "5", "--gate-only", "--json", "--out", folder.Root]).Json;

        var statuses = json["stresses"].AsArray()
            .SelectMany(stress => stress["limits"].AsArray(), (_, limit) => (string)limit["status"]).ToList();
        var suites = XDocument.Load(folder["junit.xml"]).Root;
        Assert.Contains("undecided", statuses);
        Assert.Equal(
            statuses,
            suites.Descendants("testcase").Select(test => (string)test.Element("failure")?.Attribute("type") ?? "passed"));
        Assert.Equal(
            (35, statuses.Count(status => status != "passed")),
            ((int)suites.Attribute("tests"), (int)suites.Attribute("failures")));
    }

    [Fact]
    public void The_worst_day_is_replayed_by_its_number()
    {
        var rate = Stress("--stress", "reluctant-riders", "--gate-only", "--json").Json["stresses"][1]["limits"][0];

        Stress("--stress", "reluctant-riders", "--gate-only", "--trace", $"{rate["worstReplication"]}");

        var riders = File.ReadAllLines(folder["riders.csv"])[1..];
        Assert.All(riders, line => Assert.StartsWith($"{rate["worstReplication"]},", line));
        Assert.InRange(
            riders.Count(line => line.Contains("delivered", StringComparison.OrdinalIgnoreCase)),
            0,
            (10 * (double)rate["value"]) - 1);
    }

    [Fact]
    public void A_plan_that_fails_its_check_leaves_a_failed_test()
    {
        Stress("--stress", "ordinary-day").Succeeded();

        var ended = Stress("--plan", folder["plan.json"], "--set", "fleet.modules=1");

        Assert.Equal(1, ended.ExitCode);
        Assert.Single(XDocument.Load(folder["junit.xml"]).Descendants("failure"));
    }

    [Fact]
    public void Names_stay_text_in_every_file()
    {
        const string Name = "<b>snow & \u0001ice</b>";

        Stress(
            "--set",
            $"stresses={new JsonArray(new JsonObject { ["name"] = Name, ["slowdown"] = 1 }).ToJsonString()}",
            "--gate-only");

        Assert.Equal(Name, (string)JsonNode.Parse(File.ReadAllText(folder["stress.json"]))["stresses"][1]["name"]);
        Assert.Equal("<b>snow &  ice</b>", (string)XDocument.Load(folder["junit.xml"]).Root.Elements().Last().Attribute("name"));
        Assert.DoesNotContain("<b>snow", File.ReadAllText(folder["stress.html"]));
    }

    [Fact]
    public void Bad_requests_are_refused_before_any_work()
    {
        Stress("--stress", "snow").Refused("no stress \"snow\"", "heavy-traffic");
        Bustwin.Run([.. TightRelay[..2], "--replications", "200001", "--out", folder.Root]).Refused("at most 200,000");
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    private static (string, double) Check(JsonNode findings, string stress, string limit) =>
        findings["stresses"].AsArray().Single(each => (string)each["name"] == stress)["limits"].AsArray()
            .Where(each => (string)each["limit"] == limit)
            .Select(each => ((string)each["status"], (double)each["value"])).Single();

    private Bustwin.Ended Stress(params string[] args) => Bustwin.Run([.. TightRelay, .. args, "--out", folder.Root]);
}
