using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin plan</c>.</summary>
internal static class PlanCommand
{
    public static Command Create() => new TwinCommand(
        "plan",
        "Plans each slot or the whole day, and writes plan.json, its tables and run sheets.",
        "bustwin plan scenarios/paper --set transfers.offers=none --out out/direct",
        Run)
    {
        SharedOptions.Scenario,
        SharedOptions.Set,
        SharedOptions.Seed,
        SharedOptions.Threads,
        SharedOptions.Out,
        PlanningOptions.All,
        ModelExport.Option,
    };

    private static ExitCode Run(Invocation call)
    {
        var options = PlanningOptions.Read(call);
        var scenario = call.LoadScenario();
        if (call.Get(ModelExport.Option) is { } modelFile)
        {
            return scenario.Planning.Horizon == Horizon.Slot
                ? ModelExport.Write(call, scenario, options, modelFile)
                : throw new InputException(
                    "--export-model writes the paper's MILP, which covers one slot and not a whole day.",
                    "Leave it out, or add --set planning.horizon=slot.");
        }

        var folder = call.OutFolder(call.Get(SharedOptions.Scenario));
        var plan = call.PlanUntilInterrupted(scenario, options);
        var file = Path.Combine(folder, PlanFile.Name);
        PlanFile.Write(file, scenario, plan);
        RunFolder.WritePlanViews(folder, scenario, plan);
        RunFolder.WarnOfOlder(
            call, folder, RunFolder.ReportName, SummaryDocument.Name, RunArchive.Name, GtfsExport.Name, GeoJsonExport.Name);
        PlanView.Show(call.Terminal, scenario, plan);
        RunFolder.PointToSheets(call.Terminal, folder);
        call.Terminal.Wrote("Plan", file);
        return call.Interruption.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }
}
