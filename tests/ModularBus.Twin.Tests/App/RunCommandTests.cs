using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

public sealed class RunCommandTests : IDisposable
{
    private static readonly string[] SynchronizedRelay =
        [Folders.InRepository("tests", "cases", "relay"), "--set", "transfers.synchronize=true"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_run_prints_its_summary_and_meets_the_closed_form()
    {
        var ended = Run("run", "out", "--json").Succeeded();

        Assert.Equal(File.ReadAllText(folder["out/summary.json"]), ended.Output);
        var transfers = ended.Json["day"]["transfers"];
        var expected = 10 / (1 + Math.Exp(-1));
        Assert.Equal(expected, (double)transfers["predicted"], 6);
        Assert.Equal(expected, (double)transfers["realized"]["mean"], 4 * Math.Sqrt(expected * (1 - (expected / 10)) / 1000));
        Assert.Equal(Bustwin.Run("--version", "--json").Succeeded().Json.ToJsonString(), ended.Json["versions"].ToJsonString());
        Assert.Contains(folder["out/report.html"], ended.Error);
    }

    [Fact]
    public async Task Two_processes_on_one_thread_and_on_two_write_the_same_bytes()
    {
        string[] run =
        [
            "run", Folders.InRepository("scenarios", "town-day"),
            "--set", "timetable.first=07:30", "--set", "timetable.last=08:00",
            "--effort", "0.02", "--replications", "200", "--seed", "7", "--trace",
        ];
        Dictionary<string, byte[]> FilesIn(string name) =>
            Directory.GetFiles(folder[name]).ToDictionary(Path.GetFileName, File.ReadAllBytes);

        using var process = Bustwin.Start(folder.Root, [.. run, "--threads", "1", "--out", "one"]);
        Bustwin.Run([.. run, "--threads", "2", "--out", folder["two"]]).Succeeded();
        (await Bustwin.EndOf(process)).Succeeded();

        var (one, two) = (FilesIn("one"), FilesIn("two"));
        Assert.Superset(
            new HashSet<string> { "summary.json", "plan.json", "run.msgpack", "report.html", "trace.csv" }, one.Keys.ToHashSet());
        Assert.Equal(2, JsonNode.Parse(one["plan.json"])["slots"].AsArray().Count);
        Assert.All(one, file => Assert.True(file.Value.SequenceEqual(two[file.Key]), $"{file.Key} differs."));
    }

    [Fact]
    public void Plan_then_simulate_gives_what_run_gives()
    {
        var planned = Run("plan", "plan", "--json").Succeeded();
        var replayed = Run("simulate", "simulate", "--plan", folder["plan"], "--replications", "50", "--json").Succeeded();
        var run = Run("run", "run", "--replications", "50", "--json").Succeeded();

        Assert.Equal(File.ReadAllText(folder["run/plan.json"]), planned.Output);
        Assert.Equal(run.Output, replayed.Output);
    }

    [Fact]
    public void An_edited_incentive_is_replayed_and_the_plan_is_no_longer_optimal()
    {
        var ended = SimulateEdited(slot => slot["offers"][0]["incentive"] = 1).Succeeded();

        Assert.Equal(5, (double)ended.Json["day"]["transfers"]["predicted"], 6);
        Assert.Equal("feasible", (string)ended.Json["slots"][0]["status"]);
        Assert.Contains("the plan was edited", ended.Error);
    }

    [Fact]
    public void An_edit_that_breaks_a_rule_is_named_and_nothing_is_simulated()
    {
        var ended = SimulateEdited(slot => slot["itineraries"][0]["riders"] = 11);

        Assert.Equal(1, ended.ExitCode);
        Assert.False((bool)ended.Json["passed"]);
        Assert.NotEmpty(ended.Json["violations"].AsArray());
        Assert.Contains("11", ended.Error);
        Assert.False(Directory.Exists(folder["simulate"]));
    }

    [Fact]
    public void The_offers_table_holds_the_very_answers_that_the_summary_counts()
    {
        var day = Run("run", "out", "--replications", "40", "--json").Succeeded().Json["day"];

        var answers = File.ReadLines(folder["out/offers.csv"]).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(400, answers.Select(answer => (answer[1], answer[2])).Distinct().Count());
        Assert.Equal((double)day["operations"]["accepted"]["mean"], answers.Count(answer => answer[^2] == "1") / 40.0, 6);
    }

    [Fact]
    public void The_archive_alone_rebuilds_the_same_report()
    {
        var run = Run("run", "out", "--replications", "20", "--json").Succeeded();
        File.Move(folder["out/run.msgpack"], folder["kept.msgpack"]);

        Assert.Equal(run.Output, Bustwin.Run("report", folder["kept.msgpack"], "--json").Succeeded().Output);
        Assert.Equal(File.ReadAllText(folder["out/report.html"]), File.ReadAllText(folder["report.html"]));
    }

    [Theory]
    [InlineData("model.mps", "ENDATA")]
    [InlineData("model.LP", "Subject to")]
    public void The_published_model_is_exported_for_each_slot(string name, string keyword)
    {
        var ended = Run(
            "plan", "out", "--set", "transfers.offers=onboard", "--set", "transfers.draws=5",
            "--set", "timetable.slots=[\"08:15\",\"09:00\"]",
            "--export-model", folder[name], "--json").Succeeded();

        var files = ended.Json["models"].AsArray().Select(model => (string)model["file"]).ToList();
        Assert.Equal(["model-0815", "model-0900"], files.Select(Path.GetFileNameWithoutExtension));
        Assert.All(files, file => Assert.Contains(keyword, File.ReadAllText(file), StringComparison.OrdinalIgnoreCase));
    }

    private Bustwin.Ended Run(string command, string into, params string[] options) =>
        Bustwin.Run([command, .. SynchronizedRelay, "--out", folder[into], .. options]);

    private Bustwin.Ended SimulateEdited(Action<JsonNode> edit)
    {
        var plan = Run("plan", "plan", "--json").Succeeded().Json;
        edit(plan["slots"][0]);
        return Run(
            "simulate", "simulate", "--plan", folder.Write("edited.json", plan.ToJsonString()), "--replications", "20", "--json");
    }
}
