using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The files of a stress test.</summary>
internal static class StressFolder
{
    public const string PageName = "stress.html";

    public static void Write(Invocation call, string folder, StressFindings findings, StressCommands commands)
    {
        JsonOutput.Write(Path.Combine(folder, StressDocument.Name), StressDocument.Of(findings, commands.PlanName));
        JUnitFile.Write(Path.Combine(folder, JUnitFile.Name), findings);
        foreach (var remedy in findings.Remedies)
        {
            PlanFile.Write(Path.Combine(folder, commands.PlanName(remedy)), remedy.Scenario, remedy.Plan);
        }

        var (stress, replication) = DayToReplay(call, findings);
        AtomicFile.WriteText(
            Path.Combine(folder, PageName),
            StressPage.Render(findings, stress, replication, commands.Replay, commands.Confirm, commands.Again));
        if (call.Get(StressOptions.Trace) is null)
        {
            RunFolder.WarnOfOlder(call, folder, TraceTables.EventsName);
            return;
        }

        var stressed = findings.Under(stress);
        TraceTables.Write(folder, stressed, DayTwin.Trace(stressed, findings.Plan, findings.Gate.Seed, replication));
        call.Terminal.Note(
            $"Replication {replication} of {stress.Name} is traced in {Path.Combine(folder, TraceTables.EventsName)}.");
    }

    /// <summary>A pipeline must not read an earlier run's results as this one's.</summary>
    public static void WriteInvalidPlan(Invocation call, string folder, Scenario scenario)
    {
        JUnitFile.WriteInvalidPlan(Path.Combine(folder, JUnitFile.Name), scenario.Name);
        RunFolder.WarnOfOlder(call, folder, StressDocument.Name, PageName);
    }

    // The ordinary day is in every gate, so it counts only where no other stress was named.
    private static (StressResult Stress, int Replication) DayToReplay(Invocation call, StressFindings findings)
    {
        var named = call.Get(StressOptions.Stress) ?? [];
        var stress = findings.Gate.Stresses
            .Where(each => named.Length == 0 || named.Contains(each.Name, StringComparer.OrdinalIgnoreCase))
            .MaxBy(each => (each.Status, each.Tightest.Strain))!;
        var asked = call.Get(StressOptions.Trace) ?? StressOptions.WorstDay;
        return (stress, asked == StressOptions.WorstDay ? stress.Tightest.WorstReplication : asked);
    }
}
