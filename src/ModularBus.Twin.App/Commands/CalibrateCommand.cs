using System.CommandLine;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin calibrate</c>: what the planner should believe, given riders' answers.</summary>
internal static class CalibrateCommand
{
    public const string PageName = "calibration.html";

    private static readonly Argument<string> Offers = new("OFFERS")
    {
        Description = "A table of incentive and accepted (1 or 0), or of incentive, offered and accepted (counts); or the folder of a run.",
    };

    private static readonly Option<string?> Prior =
        OptionKinds.Path(
            "--prior", "SCENARIO", "Updates this scenario's belief, which gives an estimate even from few answers or one level.");

    private static readonly Option<double?> ConstantSd =
        OptionKinds.Number(
            "--constant-sd", "SD", "The known spread of the constant among riders. Default: the prior's, or 0.", 0, 100.0);

    private static readonly Option<double?> PerIncentiveSd =
        OptionKinds.Number(
            "--per-incentive-sd", "SD", "The known spread of perIncentive among riders. Default: the prior's, or 0.", 0, 100.0);

    private static readonly Option<string?> Out =
        OptionKinds.Path("--out", "DIR", $"Writes {PageName} and {CalibrationDocument.Name} there. Default: no files.");

    public static Command Create() => new TwinCommand(
        "calibrate", "Estimates riders' willingness from their answers to offers.", "bustwin calibrate out/town/offers.csv", Run)
    {
        Offers,
        Prior,
        ConstantSd,
        PerIncentiveSd,
        Out,
        TableOptions.All,
    };

    private static ExitCode Run(Invocation call)
    {
        var (path, notes) = (call.Get(Offers), new Notes());
        var options = new CalibrationOptions
        {
            Prior = call.Get(Prior) is { } scenario
                ? ChoiceEstimate.PriorOf(ScenarioFile.Load(scenario, [], call.Seed).Scenario)
                : null,
            ConstantSd = call.Get(ConstantSd),
            PerIncentiveSd = call.Get(PerIncentiveSd),
        };
        var calibration = AnswerTable.Read(path, TableOptions.Read(call), notes).Calibrate(options);
        foreach (var warning in notes.All.Concat(calibration.Cautions()))
        {
            call.Warn(warning);
        }

        var document = CalibrationDocument.Of(calibration);
        document["warnings"] = JsonOutput.ToNode(call.Warnings);
        var folder = call.Get(Out);
        if (folder is not null)
        {
            AtomicFile.PrepareFolder(folder);
            JsonOutput.Write(Path.Combine(folder, CalibrationDocument.Name), document);
            var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
            AtomicFile.WriteText(Path.Combine(folder, PageName), CalibrationPage.Render(calibration, name, call.Warnings));
        }

        call.Terminal.PrintJson(document);
        CalibrationView.Show(call.Terminal, calibration);
        if (folder is not null)
        {
            call.Terminal.Wrote("Report", Path.Combine(folder, PageName));
        }

        if (calibration is { Estimate: null, Unidentified: { } why })
        {
            var other = why.Reason == UnidentifiedReason.NoOffers
                ? ""
                : " Or add --prior SCENARIO, to update that scenario's belief.";
            call.Terminal.Fail($"{path}: The answers cannot identify willingness. {why.Cause} {why.Remedy}{other}");
            return ExitCode.BadInput;
        }

        return ExitCode.Done;
    }
}
