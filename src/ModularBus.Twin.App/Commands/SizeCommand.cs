using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin size</c>.</summary>
internal static class SizeCommand
{
    private const string PageName = "size.html";
    private const int FleetsShown = 12;

    private static readonly Option<double?> Riders =
        OptionKinds.Number("--rider-share", "SHARE", "The share of a day's riders to serve. Default: 0.99.", 0.01, 1.0);

    private static readonly Option<double?> Days =
        OptionKinds.Number("--day-share", "SHARE", "The share of days on which to serve them. Default: 0.95, or 19 in 20.", 0.01, 1.0);

    public static Command Create() => new TwinCommand(
        "size",
        "Plans every day in a table of bookings, and says how many modules serve 99% of riders on 19 days in 20.",
        "bustwin size my-town --rider-share 0.99 --day-share 0.95 --effort 0.1",
        Run)
    {
        SharedOptions.Scenario,
        Riders,
        Days,
        SharedOptions.Set,
        PlanningOptions.All,
        SharedOptions.Seed,
        StudyJobs.Options,
        SharedOptions.Out,
    };

    private static ExitCode Run(Invocation call)
    {
        var (path, notes) = (call.Get(SharedOptions.Scenario), new Notes());
        var days = new ScenarioReader(path, ["planning.horizon=day", .. call.Get(SharedOptions.Set) ?? []], call.Seed, notes).EachDay();
        notes.All.ToList().ForEach(call.Warn);
        if (days[0].Load().Planning.Horizon != Horizon.Day)
        {
            throw new InputException("A fleet is sized on whole days.", "Leave planning.horizon out, or sweep fleet.modules for slots.");
        }

        var folder = call.OutFolder(path);
        FleetSize size;
        using (var jobs = new StudyJobs(call, folder) { ShowsProgress = false })
        using (var line = call.Terminal.Progress("Sizing days", days.Count))
        {
            size = FleetSize.Find(
                days, (call.Get(Riders) ?? 0.99, call.Get(Days) ?? 0.95), PlanningOptions.Read(call), jobs, line, call.Interruption);
        }

        SizeDocument.Write(folder, size);
        AtomicFile.WriteText(Path.Combine(folder, PageName), SizePage.Render(size, call.Warnings));
        Show(call.Terminal, size);
        call.Terminal.Wrote("Report", Path.Combine(folder, PageName));
        return ExitCode.Done;
    }

    private static void Show(Terminal terminal, FleetSize size)
    {
        terminal.PrintJson(SizeDocument.Of(size));
        terminal.Say($"{size.Name}: {Spelled.Count(size.Days.Count, "day")}");
        terminal.Table(
            ["Modules", "Days enough", "Share"],
            size.Curve.OrderBy(fleet => Math.Abs(fleet.Modules - (size.Modules ?? int.MaxValue))).Take(FleetsShown).Order().Select(
                fleet => (string[])[$"{fleet.Modules:N0}", $"{fleet.Days:N0}", $"{(double)fleet.Days / size.Days.Count:0.0%}"]));
        terminal.Say();
        size.Caveats.ToList().ForEach(terminal.Say);
        terminal.Say();
        terminal.Say(size.Verdict);
    }
}
