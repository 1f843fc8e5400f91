using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin sweep</c>.</summary>
internal static class SweepCommand
{
    private const string PageName = "sweep.html";

    private static readonly Option<int?> Seeds = OptionKinds.Number(
        "--seeds", "N", "Repeats the grid under this many seeds, so that intervals cover the luck of the plans too. Default: 1.",
        1, Sweep.MostPlans);

    public static Command Create() => new TwinCommand(
        "sweep",
        "Runs a grid of settings on the same riders, and compares them.",
        "bustwin sweep scenarios/paper --vary costs.unservedRider=6,12 --vary transfers.offers=none,advance",
        Run)
    {
        SharedOptions.Scenario,
        GridOptions.All,
        SharedOptions.Set,
        PlanningOptions.All,
        SharedOptions.Seed,
        Seeds,
        SharedOptions.Replications,
        StudyJobs.Options,
        SharedOptions.Out,
    };

    private static ExitCode Run(Invocation call)
    {
        var grid = GridOptions.Read(call);
        var options = new SweepOptions { Seeds = call.Get(Seeds) ?? 1, Planning = PlanningOptions.Read(call) };

        // A mistyped scenario is refused before a folder is made for it.
        var first = Load(call, grid.OverridesOf(0), call.Seed, othersLoad: false);
        options = options with { Replications = call.Get(SharedOptions.Replications) ?? DayTwin.UsualDays(first, grid.Count * options.Seeds) };
        var folder = call.OutFolder(call.Get(SharedOptions.Scenario));
        using var jobs = new StudyJobs(call, folder) { Doing = "Planning and simulating" };
        var sweep =
            Sweep.Run(grid, (overrides, seed) => Load(call, overrides, seed, othersLoad: true), options, jobs, call.Interruption);

        JsonOutput.Write(Path.Combine(folder, SweepDocument.Name), SweepDocument.Of(sweep));
        SweepTable.Write(folder, sweep);
        AtomicFile.WriteText(Path.Combine(folder, PageName), SweepPage.Render(sweep, call.Warnings));
        SweepView.Show(call.Terminal, sweep);
        call.Terminal.Wrote("Report", Path.Combine(folder, PageName));
        return ExitCode.Done;
    }

    /// <param name="othersLoad">Whether another setting is known to load, so that a fault must be this one's.</param>
    private static Scenario Load(Invocation call, IReadOnlyList<string> varied, long seed, bool othersLoad)
    {
        try
        {
            var loaded =
                ScenarioFile.Load(call.Get(SharedOptions.Scenario), [.. call.Get(SharedOptions.Set) ?? [], .. varied], seed);
            loaded.Warnings.Except(call.Warnings).ToList().ForEach(call.Warn);
            return loaded.Scenario;
        }
        catch (InputException fault) when (varied.FirstOrDefault(each => fault.File == $"--set {each}") is { } culprit)
        {
            throw new InputException(fault.Cause, fault.Remedy, $"--vary {culprit}");
        }
        catch (InputException fault) when (othersLoad)
        {
            throw new InputException(
                $"{fault.Cause} This is with {string.Join(" and ", varied)}.", fault.Remedy, fault.File, fault.Line);
        }
    }
}
