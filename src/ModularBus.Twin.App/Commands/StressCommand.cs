using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin stress</c>.</summary>
internal static class StressCommand
{
    public static Command Create() => new TwinCommand(
        "stress",
        "Tries a plan under stresses, and passes or fails it.",
        "bustwin stress scenarios/paper --stress heavy-traffic",
        Run)
    {
        SharedOptions.Scenario,
        StressOptions.Plan,
        StressOptions.Stress,
        StressOptions.GateOnly,
        StressOptions.Trace,
        SharedOptions.Set,
        PlanningOptions.All,
        SharedOptions.Seed,
        StressOptions.Replications,
        StudyJobs.Options,
        SharedOptions.Out,
    };

    private static ExitCode Run(Invocation call)
    {
        var scenario = call.LoadScenario();
        var stresses = Stresses.Named(scenario, call.Get(StressOptions.Stress) ?? []);
        var replications = call.Get(StressOptions.Replications) ?? StressOptions.UsualReplications;
        Gate.RefuseTooMany(replications);
        var source = call.Get(StressOptions.Plan);
        var folder = call.OutFolder(call.Get(SharedOptions.Scenario));
        using var jobs = new StudyJobs(call, folder);
        if ((source is null ? PlanAfresh(call, jobs, scenario, folder) : call.LoadPlan(source, scenario)) is not { } plan)
        {
            StressFolder.WriteInvalidPlan(call, folder, scenario);
            return ExitCode.PlanFailed;
        }

        var gate = new Gate(jobs, new() { Seed = call.Seed, Replications = replications });
        var findings = Examine(call, jobs, gate, scenario, plan, stresses);
        var commands = new StressCommands(
            call, source is null ? Path.Combine(folder, PlanFile.Name) : PlanFile.Locate(source), folder);
        StressFolder.Write(call, folder, findings, commands);
        StressView.Show(call.Terminal, findings, commands);
        call.Terminal.Wrote("Report", Path.Combine(folder, StressFolder.PageName));
        return findings.Gate.Passed ? ExitCode.Done : ExitCode.PlanFailed;
    }

    private static DayPlan PlanAfresh(Invocation call, StudyJobs jobs, Scenario scenario, string folder)
    {
        jobs.Doing = "Planning the day";
        var job = new Job(scenario) { Planning = PlanningOptions.Read(call) };
        var plan = jobs.Run([job], cancellation: call.Interruption).Single().Plan;
        PlanFile.Write(Path.Combine(folder, PlanFile.Name), scenario, plan);
        call.WarnIfCutShort(plan.Slots);
        if (plan.CutShort)
        {
            call.Warn("The time limit cut the search short, so another run may give another plan.");
        }

        return plan;
    }

    private static StressFindings Examine(
        Invocation call, StudyJobs jobs, Gate gate, Scenario scenario, DayPlan plan, IReadOnlyList<StressSettings> stresses)
    {
        jobs.Doing = "Simulating stresses";
        var gated = gate.Check(scenario, plan, stresses, cancellation: call.Interruption);
        var findings = new StressFindings(scenario, plan, gated) { Warnings = [.. call.Warnings] };
        if (call.Get(StressOptions.GateOnly))
        {
            return findings;
        }

        jobs.Doing = "Finding breaking points";
        var points = BreakingPoint.Find(gate, scenario, plan, stresses, gated, call.Interruption);
        jobs.Doing = "Trying remedies";
        var remedies = Remedy.Try(gate, scenario, plan, stresses, gated, PlanningOptions.Read(call), call.Interruption);
        return findings with { BreakingPoints = points, Remedies = remedies };
    }
}
