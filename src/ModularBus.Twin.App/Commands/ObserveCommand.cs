using System.CommandLine;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin observe</c>: how real buses ran, and the settings with which simulated ones run alike.</summary>
internal static class ObserveCommand
{
    private const string PageName = "observation.html";

    private static readonly Argument<string> Record = new("FILE")
    {
        Description = "A table of scheduled and actual times at stops, or of vehicles' positions; or a folder of TIDES tables.",
    };

    private static readonly Option<string?> Gtfs =
        OptionKinds.Path(
            "--gtfs", "FEED", "The timetable of those trips. Positions need it, as do visits with no scheduled times.");

    private static readonly Option<string?> Scenario = OptionKinds.Path(
        "--scenario", "SCENARIO", "Fits the factors to this scenario's links. Default: to each link's median scheduled time.");

    private static readonly Option<string?> Zone = new("--zone")
    {
        Description = "The local time zone, for times that are written in another. Default: the feed's, or as written.",
        HelpName = "NAME",
    };

    private static readonly Option<DateOrder?> Dates =
        OptionKinds.Choice<DateOrder>("--date-order", "Settles a date such as 11/6/2016.");

    public static Command Create() => new TwinCommand(
        "observe",
        "Reports the punctuality of real trips, and fits the twin's traffic and dwell to them.",
        "bustwin observe vehicle_locations.csv --gtfs feed.zip",
        Run)
    {
        Record,
        Gtfs,
        Scenario,
        Zone,
        SharedOptions.Seed,
        SharedOptions.Out,
        TableOptions.All,
        Dates,
    };

    private static ExitCode Run(Invocation call)
    {
        var (path, notes) = (call.Get(Record), new Notes());
        var network = call.Get(Scenario) is { } scenario ? ScenarioFile.Load(scenario, [], call.Seed).Scenario.Network : null;
        var zone = call.Get(Zone) is { } id ? Timetable.ParseZone(id) : null;
        var format = TableOptions.Read(call) with { DateOrder = call.Get(Dates) };
        var record = RecordFile.Read(path, call.Get(Gtfs), zone, format, notes, network, call.Interruption);
        var folder = call.OutFolder(path);
        var study = new RecordStudy(record, network, call.Seed, call.Interruption);
        foreach (var warning in notes.All.Concat(RecordWords.Cautions(study)))
        {
            call.Warn(warning);
        }

        var document = ObservationOutput.Document(study, call.Warnings);
        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        JsonOutput.Write(Path.Combine(folder, ObservationOutput.Name), document);
        ObservationOutput.WriteTables(folder, study);
        AtomicFile.WriteText(Path.Combine(folder, PageName), ObservationPage.Render(study, name, call.Warnings));
        call.Terminal.PrintJson(document);
        ObservationView.Show(call.Terminal, study);
        call.Terminal.Wrote("Report", Path.Combine(folder, PageName));
        return ExitCode.Done;
    }
}
