using System.CommandLine;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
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

    private static readonly Option<string[]> Attributes = new("--attributes")
    {
        Description = "Further columns that may drive the answers, such as extraMinutes. "
            + "Each gets a coefficient and a value in money.",
        HelpName = "A,B",
    };

    private static readonly Option<string?> Money = new("--money")
    {
        Description = "The attribute that is a price. Default: money is the incentive, or else a price, fare or cost.",
        HelpName = "NAME",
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
        Attributes,
        Money,
        Prior,
        ConstantSd,
        PerIncentiveSd,
        Out,
        TableOptions.All,
    };

    private static ExitCode Run(Invocation call) =>
        call.Get(Attributes) is [_, ..] || call.Get(Money) is not null ? WithAttributes(call) : ByIncentive(call);

    private static ExitCode WithAttributes(Invocation call)
    {
        if (call.Get(Prior) is not null || (call.Get(ConstantSd) ?? call.Get(PerIncentiveSd)) is not null)
        {
            throw new InputException(
                "Attributes are estimated with no prior and no spread of tastes.",
                $"Leave out {Prior.Name}, {ConstantSd.Name} and {PerIncentiveSd.Name}.",
                Attributes.Name);
        }

        var (path, notes, price) =
            (call.Get(Offers), new Notes(), call.Get(Money) is { } name ? AttributeColumns.Standard(name) : null);
        var columns = new AttributeColumns((call.Get(Attributes) ?? []).Append(price ?? "")
            .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)));
        var table = AnswerTable.Read(path, TableOptions.Read(call), notes, columns);
        AttributeCalibration calibration;
        try
        {
            calibration = new AttributeCalibration(columns.Answers, price, call.Interruption);
        }
        catch (InputException why)
        {
            throw new InputException(why.Cause, why.Remedy, path);
        }

        Publish(
            call,
            [.. notes.All, .. new[] { table.Caution }.OfType<string>(), .. calibration.Cautions()],
            CalibrationDocument.Of(calibration),
            source => AttributesPage.Render(calibration, source, call.Warnings),
            () => CalibrationView.Show(call.Terminal, calibration));
        return ExitCode.Done;
    }

    private static ExitCode ByIncentive(Invocation call)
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
        Publish(
            call,
            notes.All.Concat(calibration.Cautions()),
            CalibrationDocument.Of(calibration),
            source => CalibrationPage.Render(calibration, source, call.Warnings),
            () => CalibrationView.Show(call.Terminal, calibration));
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

    private static void Publish(
        Invocation call, IEnumerable<string> warnings, JsonNode document, Func<string, string> page, Action show)
    {
        foreach (var warning in warnings)
        {
            call.Warn(warning);
        }

        document["warnings"] = JsonOutput.ToNode(call.Warnings);
        var folder = call.Get(Out);
        if (folder is not null)
        {
            AtomicFile.PrepareFolder(folder);
            JsonOutput.Write(Path.Combine(folder, CalibrationDocument.Name), document);
            var source = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(call.Get(Offers))));
            AtomicFile.WriteText(Path.Combine(folder, PageName), page(source));
        }

        call.Terminal.PrintJson(document);
        show();
        if (folder is not null)
        {
            call.Terminal.Wrote("Report", Path.Combine(folder, PageName));
        }
    }
}
