using System.Diagnostics;
using System.Text.Json.Nodes;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class InterruptionTests
{
    [SkippableFact]
    public async Task Ctrl_C_keeps_the_finished_slots_as_a_whole_set_of_files()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The signal is sent with the tools of Linux.");
        using var folder = new ScratchFolder();
        string[] scenario =
        [
            Folders.InRepository("scenarios", "town-day"), "--set", "timetable.everyMinutes=5", "--set", "fleet.modules=200",
        ];

        // A test runner in the background ignores SIGINT, and its children would inherit that.
        using var process = Process.Start(new ProcessStartInfo(
            "env", ["--default-signal=INT", "dotnet", Bustwin.Assembly, "run", .. scenario, "--out", folder["out"]])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        while (await process.StandardError.ReadLineAsync() is { } line
            && !line.StartsWith("Planning slots", StringComparison.Ordinal))
        {
        }

        using var signal = Process.Start("sh", ["-c", $"kill -INT {process.Id}"]);
        var ended = await Bustwin.EndOf(process);

        Assert.True(ended.ExitCode == 130, ended.Error);
        var run = RunArchive.Load(folder["out"]);
        Assert.InRange(run.Plan.Slots.Count, 1, run.Scenario.Slots.Count - 1);
        Assert.Contains($"interrupted after {run.Plan.Slots.Count} of", File.ReadAllText(folder["out/report.html"]));
        Assert.False((bool)JsonNode.Parse(File.ReadAllText(folder["out/summary.json"]))["complete"]);
        Assert.Empty(Directory.GetFiles(folder["out"], "*.tmp"));
        var saved = PlanFile.Load(folder["out"], run.Scenario, seed: 1);
        Assert.Empty(saved.Violations);
        Assert.Equal(run.Plan.Slots.Count, saved.Plan.Slots.Count);
    }

    [Fact]
    public void An_interruption_before_any_slot_leaves_an_earlier_run_alone()
    {
        using var folder = new ScratchFolder();
        var earlier = folder.Write("plan.json", "earlier");

        var ended = Bustwin.Run(
            ["run", Folders.InRepository("scenarios", "paper"), "--out", folder.Root], new CancellationToken(canceled: true));

        Assert.Equal(130, ended.ExitCode);
        Assert.Equal([earlier], Directory.GetFiles(folder.Root));
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }
}
