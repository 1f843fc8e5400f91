using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

/// <summary>What <c>run</c> and <c>stress</c> tell the operator of a relay whose second bus does not wait.</summary>
public sealed class ReleaseTests : IDisposable
{
    private static readonly string[] TightRelay =
    [
        Folders.InRepository("tests", "cases", "relay"), "--effort", "0.05", "--seed", "5",
        "--set", "transfers.synchronize=true", "--set", "operations.maxConnectionWaitMinutes=0",
        "--set", """stresses=[{ "name": "rain", "slowdown": 0.25 }]""",
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_run_and_a_stress_test_of_it_or_of_its_scenario_give_one_verdict()
    {
        var gate = Run("--json").Json["gate"];
        var stored = Bustwin.Run("stress", folder["run"], "--gate-only", "--json").Json;
        var afresh = Bustwin.Run(["stress", .. TightRelay, "--gate-only", "--json", "--out", folder["afresh"]]).Json;

        Assert.Equal("failed", (string)gate["status"]);
        Assert.All([stored, afresh], stress =>
        {
            Assert.Equal((string)gate["verdict"], (string)stress["verdict"]);
            Assert.True(JsonNode.DeepEquals(gate["stresses"][1]["limits"], stress["stresses"][1]["limits"]));
        });
    }

    [Fact]
    public void The_printed_commands_lead_from_a_failed_run_to_a_plan_that_passes()
    {
        static Bustwin.Ended Follow(Bustwin.Ended ended) => Bustwin.Run(
            ended.Output.Split('\n').First(line => line.TrimStart().StartsWith("bustwin ", StringComparison.Ordinal))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..]);

        var run = Run();
        var confirmed = Follow(Follow(run));

        Assert.Equal("Do not release this plan.", run.Output.Split('\n')[2]);
        Assert.All(
            [run.Output, File.ReadAllText(folder["run/report.html"])],
            said => Assert.All(["gate.maxMissedConnectionShare", "transfers.slackMinutes=2"], key => Assert.Contains(key, said)));
        Assert.Equal("You may release this plan.", confirmed.Succeeded().Output.Split('\n')[2]);
    }

    [Fact]
    public void The_starter_and_the_imported_example_pass_with_the_default_limits()
    {
        Bustwin.Run("init", folder["starter"]).Succeeded();

        Assert.All([folder["starter"], ImportExample()], scenario => Assert.Equal(
            "passed",
            (string)Bustwin.Run("run", scenario, "--json", "--out", folder["run"]).Succeeded().Json["gate"]["status"]));
    }

    [Fact]
    public void A_day_that_runs_late_and_loses_nobody_is_first_told_to_leave_more_time()
    {
        var day = ImportExample("--horizon", "day");

        var said = Bustwin.Run("run", day, "--effort", "0.02", "--replications", "40", "--out", folder["run"]).Succeeded().Output;

        Assert.Contains("planning.paddingShare", said.Split('\n').First(line => line.Contains("Worth trying", StringComparison.Ordinal)));
        Assert.DoesNotContain("maxRebookWaitMinutes", said);
    }

    [Theory]
    [InlineData("--replications=5", "Too close to call")]
    [InlineData("--no-gate", "has not been checked")]
    public void A_run_that_cannot_tell_says_which_command_can(string option, string answer)
    {
        var said = Run(option, "--set", "operations.maxConnectionWaitMinutes=5").Output;

        Assert.Contains(answer, said);
        Assert.Contains($"bustwin stress {folder["run"]}\n", said);
    }

    [Fact]
    public void Where_nothing_helps_the_cause_and_the_key_are_named()
    {
        var said = Bustwin.Run(
        [
            "stress", .. TightRelay, "--set", """stresses=[{ "name": "flood", "busiestLinkClosedMinutes": 600 }]""",
            "--replications", "100", "--out", folder.Root,
        ]).Output;

        Assert.All(["No remedy", "No bus finds a way round", "set gate."], words => Assert.Contains(words, said));
    }

    [Fact]
    public void The_operator_pays_for_km_and_incentives_whatever_their_weight()
    {
        var summary = Run("--json", "--no-gate", "--set", "costs.currency=EUR").Json;
        var (day, said) = (summary["day"], Bustwin.Run("report", folder["run"]).Output);

        // Two buses run 3 km each at 0.35, and each rider who changes is paid 2.
        var paid = 2.1 + (2 * (double)day["transfers"]["realized"]["mean"]);
        Assert.Equal(2.1 + (20 / (1 + Math.Exp(-1))), (double)day["operatorPays"]["predicted"], 6);
        Assert.Equal(paid, (double)day["operatorPays"]["realized"]["mean"], 6);
        Assert.Contains($"{paid:N2} EUR", said);
    }

    [Fact]
    public void Only_a_day_with_no_disturbance_is_called_perfect_and_no_shows_are_explained()
    {
        var perfect = Run("--no-gate").Output;
        var absent = Run("--no-gate", "--set", "operations.noShowShare=0.5").Output;

        Assert.Equal((true, false), (perfect.Contains("A perfect day."), perfect.Contains("The gate leaves them out")));
        Assert.Equal((false, true), (absent.Contains("A perfect day."), absent.Contains("The gate leaves them out")));
    }

    [Fact]
    public void The_wrong_file_or_folder_is_named_with_the_right_one()
    {
        Run("--no-gate", "--replications", "2");
        Bustwin.Run(["plan", .. TightRelay, "--out", folder["plan"]]).Succeeded();

        Bustwin.Run("report", folder["run/report.html"]).Refused("not the run", $"its folder: {folder["run"]}");
        Bustwin.Run("stress", folder["plan"]).Refused("holds a plan", "--plan");
        Bustwin.Run("stress", folder["run"], "--set", "demand.scale=2").Refused("cannot be changed in a stored run");
        Bustwin.Run("stress", folder["run"], "--set", "fleet.moduls=2").Refused("fleet.modules");
        Assert.Equal(1, Bustwin.Run("stress", folder["run"], "--set", "fleet.modules=1").ExitCode);
    }

    [Fact]
    public void A_new_plan_names_the_exports_of_the_old_one()
    {
        folder.Write("gtfs.zip", "");
        folder.Write("routes.geojson", "");

        Assert.Contains("gtfs.zip, routes.geojson", Bustwin.Run(["plan", .. TightRelay, "--out", folder.Root]).Error);
    }

    [Fact]
    public void A_replayed_plan_that_splits_a_party_says_so()
    {
        var party = $"demand.file={folder.Write("party.csv", "origin,destination,riders,time,id\n1,2,14,08:15,class\n")}";
        var plan = folder.Write("mine.json", """{ "slots": [{ "slot": "08:15", "buses": [{ "modules": 1, "stops": ["1", "2"] }] }] }""");

        var ended = Bustwin.Run("simulate", TightRelay[0], "--set", party, "--plan", plan, "--no-gate", "--out", folder["run"]);

        Assert.Contains("splits a party", ended.Succeeded().Error);
    }

    private Bustwin.Ended Run(params string[] more) =>
        Bustwin.Run(["run", .. TightRelay, .. more, "--out", folder["run"]]).Succeeded();

    private string ImportExample(params string[] options)
    {
        var (feed, bookings) = (Folders.InRepository("docs", "examples", "feed"), Folders.InRepository("docs", "examples", "bookings.csv"));
        Bustwin.Run(["import", "gtfs", feed, "--demand", bookings, "--aliases", "Torget=SQ", "--out", folder["example"], .. options])
            .Succeeded();
        return folder["example"];
    }
}
