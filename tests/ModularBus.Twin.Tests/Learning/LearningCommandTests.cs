using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

public sealed class LearningCommandTests : IDisposable
{
    private static readonly string RelayCase = Folders.InRepository("tests", "cases", "relay");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_files_of_a_learning_run_agree_with_each_other_and_repeat()
    {
        var summary = Run("one", "--days", "4", "--learn", "--threads", "1").Succeeded().Json;
        Run("two", "--days", "4", "--learn", "--threads", "2").Succeeded();

        var learning = summary["learning"]!;
        Assert.Equal(4, learning["days"]!.AsArray().Count);
        Assert.Equal(-2, (double)learning["truth"]!["constant"]!);
        Assert.True(JsonNode.DeepEquals(summary["day"]!["transfers"], learning["days"]![3]!["transfers"]));
        Assert.All(
            ["summary.json", "plan.json", "days.csv", "answers.csv"],
            name => Assert.Equal(File.ReadAllText(folder[$"one/{name}"]), File.ReadAllText(folder[$"two/{name}"])));

        var calibrated = Bustwin.Run("calibrate", folder["one/answers.csv"], "--prior", RelayCase, "--json").Succeeded().Json;
        Assert.True(JsonNode.DeepEquals(learning["settings"], calibrated["settings"]));

        var page = File.ReadAllText(folder["one/report.html"]);
        Assert.Contains("The believed constant", page, StringComparison.Ordinal);
        Bustwin.Run("report", folder["one"]).Succeeded();
        Assert.Equal(page, File.ReadAllText(folder["one/report.html"]));
    }

    [Fact]
    public void Days_without_learning_keep_the_plan_of_a_plain_run()
    {
        var days = Run("days", "--days", "3").Succeeded().Json;
        var plain = Run("plain").Succeeded().Json;

        Assert.Equal(File.ReadAllText(folder["plain/plan.json"]), File.ReadAllText(folder["days/plan.json"]));
        Assert.True(JsonNode.DeepEquals(plain["day"], days["day"]));
        Assert.Null(plain["learning"]);
        Assert.Equal(4, File.ReadAllLines(folder["days/days.csv"]).Length);
    }

    [Theory]
    [InlineData("from 1 to 1000", "--days", "0")]
    [InlineData("Add --learn", "--days", "3", "--explore", "0.1")]
    [InlineData("from 0 to 1", "--learn", "--explore", "20")]
    public void Options_that_make_no_sense_are_refused(string remedy, params string[] options) =>
        Run("out", options).Refused(remedy);

    private Bustwin.Ended Run(string name, params string[] options) => Bustwin.Run(
        ["run", RelayCase, "--set", "riders.constant=-2", "--replications", "20", "--effort", "0.01", "--json", "--out", folder[name], .. options]);
}
