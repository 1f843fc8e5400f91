using System.CommandLine;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin compare</c>.</summary>
internal static class CompareCommand
{
    private static readonly Argument<string> First = new("RUN") { Description = "The run to start from: its folder or run.msgpack." };

    private static readonly Argument<string> Second = new("OTHER") { Description = "The run to compare with it." };

    private static readonly Option<long?> Seed =
        OptionKinds.Number("--seed", "N", "Fixes the simulated days. Default: the first run's.", long.MinValue, long.MaxValue);

    private static readonly Option<int?> Replications = SharedOptions.ReplicationsWithDefault("as in the run with fewer");

    private static readonly Option<string?> Out =
        OptionKinds.Path("--out", "DIR", "The folder to write to. Default: compare, in the second run's.");

    public static Command Create() => new TwinCommand(
        "compare",
        "Says what changed between two runs, and what that costs or saves on the same simulated days.",
        "bustwin compare out/town out/town-direct",
        Run)
    {
        First,
        Second,
        Seed,
        Replications,
        SharedOptions.Threads,
        Out,
    };

    private static ExitCode Run(Invocation call)
    {
        var names = (Before: call.Get(First), After: call.Get(Second));
        var (before, after) = (RunArchive.Load(names.Before), RunArchive.Load(names.After));
        var days = call.Get(Replications)
            ?? Math.Min(RunComparison.MostReplications, Math.Min(before.Result.Replications, after.Result.Replications));
        var folder = call.OutFolderIn(names.After, Out);
        RunComparison comparison;
        using (var progress = call.Terminal.Progress("Simulating both runs", 2))
        {
            comparison = RunComparison.Of(
                before,
                after,
                new LocalJobRunner(call.Threads),
                new() { Seed = call.Get(Seed) ?? before.Result.Seed, Replications = days },
                progress,
                call.Interruption);
        }

        comparison.Warnings.ToList().ForEach(call.Warn);
        var (document, page) = (CompareDocument.Of(comparison), Path.Combine(folder, ComparePage.FileName));
        JsonOutput.Write(Path.Combine(folder, CompareDocument.Name), document);
        AtomicFile.WriteText(page, ComparePage.Render(comparison, names));
        call.Terminal.PrintJson(document);
        CompareView.Show(call.Terminal, comparison, names);
        call.Terminal.Wrote("Report", page);
        return ExitCode.Done;
    }
}
