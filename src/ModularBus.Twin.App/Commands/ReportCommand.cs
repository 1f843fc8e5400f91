using System.CommandLine;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin report</c>.</summary>
internal static class ReportCommand
{
    private static readonly Option<string?> Out = OptionKinds.Path(
        "--out", "DIR", "The folder to write to. Default: the run's own.");

    public static Command Create() => new TwinCommand(
        "report",
        "Rebuilds the report and the run sheets from a stored run, and needs nothing else.",
        "bustwin report out/town --trace 7",
        Run)
    {
        SharedOptions.Run,
        Out,
        TraceOption.Option,
    };

    private static ExitCode Run(Invocation call)
    {
        var source = call.Get(SharedOptions.Run);
        var run = RunArchive.Load(source);
        var folder = call.Get(Out)
            ?? (Directory.Exists(source) ? source : Path.GetDirectoryName(source) is [_, ..] parent ? parent : ".");
        AtomicFile.PrepareFolder(folder);
        if (run.Versions != Versions.Current)
        {
            call.Warn($"The figures come from {run.Versions}. "
                + $"The replayed day is simulated anew by {Versions.Current}, and may differ.");
        }

        var trace = TraceOption.Read(call, run);
        run = run with { Warnings = [.. run.Warnings, .. call.Warnings] };
        AtomicFile.WriteText(Path.Combine(folder, RunFolder.ReportName), RunReport.Render(run, trace ?? 1));
        AtomicFile.WriteText(Path.Combine(folder, RunFolder.SheetsName), RunSheets.Render(run.Scenario, run.Plan));
        if (trace is { } replication)
        {
            TraceTables.Write(folder, run.Scenario, run.Trace(replication));
        }

        RunView.Show(call.Terminal, run, source);
        RunFolder.PointToReport(call.Terminal, folder);
        return ExitCode.Done;
    }
}
