using System.CommandLine;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin validate</c>.</summary>
internal static class ValidateCommand
{
    private const string PageName = "validation.html";

    public static Command Create() => new TwinCommand(
        "validate",
        "Measures how far D draws mislead the planner, and recommends a D.",
        "bustwin validate scenarios/paper --draws 10,30,100 --sets 20",
        Run)
    {
        SharedOptions.Scenario,
        ValidateOptions.All,
        SharedOptions.Set,
        PlanningOptions.All,
        SharedOptions.Seed,
        StudyJobs.Options,
        SharedOptions.Out,
    };

    private static ExitCode Run(Invocation call)
    {
        var options = ValidateOptions.Read(call);
        var scenario = ValidateOptions.Narrow(call, call.LoadScenario());
        var folder = call.OutFolder(call.Get(SharedOptions.Scenario));
        using var jobs = new StudyJobs(call, folder) { Doing = "Planning and simulating" };
        var study = Validation.Run(scenario, options, jobs, call.Interruption);
        if (study.Findings.Sum(each => each.Trials.Count(trial => trial.CutShort)) is > 0 and var cut)
        {
            call.Warn($"The time limit cut {cut:N0} plans short, so another run may give other figures.");
        }

        JsonOutput.Write(Path.Combine(folder, ValidationDocument.Name), ValidationDocument.Of(study));
        ValidationTables.Write(folder, study);
        AtomicFile.WriteText(Path.Combine(folder, PageName), ValidationPage.Render(study, call.Warnings));
        ValidationView.Show(call.Terminal, study);
        call.Terminal.Wrote("Report", Path.Combine(folder, PageName));
        return ExitCode.Done;
    }
}
