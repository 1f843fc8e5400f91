using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The files of a run, beside its <c>plan.json</c>.</summary>
internal static class RunFolder
{
    public const string ReportName = "report.html";
    public const string SheetsName = "run-sheets.html";

    /// <summary>What follows from a plan alone: its tables and its run sheets.</summary>
    public static void WritePlanViews(string folder, Scenario scenario, DayPlan plan)
    {
        PlanTables.Write(folder, scenario, plan);
        AtomicFile.WriteText(Path.Combine(folder, SheetsName), RunSheets.Render(scenario, plan));
    }

    /// <summary>The archive comes first, since all else can be made again from it.</summary>
    /// <param name="trace">The replication to trace, if any.</param>
    public static void WriteRun(Invocation call, string folder, DayRun run, int? trace)
    {
        var report = new Lazy<string>(() => RunReport.Render(run, trace ?? 1));
        if (call.Threads > 1)
        {
            _ = Task.Run(() => report.Value);
        }

        RunArchive.Write(Path.Combine(folder, RunArchive.Name), run);
        JsonOutput.Write(Path.Combine(folder, SummaryDocument.Name), SummaryDocument.Of(run));
        WritePlanViews(folder, run.Scenario, run.Plan);
        ResultTables.Write(folder, run);
        OffersTable.Write(folder, run);
        AtomicFile.WriteText(Path.Combine(folder, ReportName), report.Value);
        List<string> older = [GtfsExport.Name, GeoJsonExport.Name, CalibrationDocument.Name, CalibrateCommand.PageName];
        if (run.Learning is { } history)
        {
            LearningOutput.WriteTables(folder, history);
        }
        else
        {
            older.AddRange(LearningOutput.DaysName, LearningOutput.AnswersName);
        }

        if (trace is { } replication)
        {
            TraceTables.Write(folder, run.Scenario, run.Trace(replication));
        }
        else
        {
            older.AddRange(TraceTables.EventsName, TraceTables.RidersName);
        }

        WarnOfOlder(call, folder, [.. older]);
    }

    /// <summary>Names those of these files that an earlier command left. They may be wanted, so they stay.</summary>
    public static void WarnOfOlder(Invocation call, string folder, params string[] names)
    {
        if (names.Where(name => File.Exists(Path.Combine(folder, name))).ToList() is { Count: > 0 } older)
        {
            call.Warn($"{folder} still holds {string.Join(", ", older)} from an earlier run, which may not match the new files.");
        }
    }

    public static void PointToSheets(Terminal terminal, string folder) =>
        terminal.Wrote("Run sheets", Path.Combine(folder, SheetsName));

    public static void PointToReport(Terminal terminal, string folder) =>
        terminal.Wrote("Report", Path.Combine(folder, ReportName));
}
