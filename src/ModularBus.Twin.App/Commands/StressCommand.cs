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
        "Tries a scenario's plan, or a stored run's, under stresses. It passes or fails it, and tests remedies.",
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
        var input = call.Get(SharedOptions.Scenario);
        var run = RunArchive.IsAt(input) ? RunArchive.Load(input) : null;
        var scenario = run is null ? call.LoadScenario() : StoredSettings.Override(run.Scenario, call.Get(SharedOptions.Set) ?? []);
        run?.Warnings.ToList().ForEach(call.Warn);
        var stresses = Stresses.Named(scenario, call.Get(StressOptions.Stress) ?? []);
        Gate.RefuseTooMany(call.Get(StressOptions.Replications) ?? 0);
        var source = call.Get(StressOptions.Plan);
        var folder = run is null ? call.OutFolder(input) : call.OutFolderIn(input, SharedOptions.Out);
        using var jobs = new StudyJobs(call, folder);
        var plan = source is not null ? call.LoadPlan(source, scenario)
            : run is not null ? PlanOf(run, call, scenario, folder)
            : PlanAfresh(call, jobs, scenario, folder);
        if (plan is null)
        {
            StressFolder.WriteInvalidPlan(call, folder, scenario);
            return ExitCode.PlanFailed;
        }

        var seed = call.Get(SharedOptions.Seed) ?? run?.Result.Seed ?? call.Seed;
        var replications = call.Get(StressOptions.Replications)
            ?? Gate.UsualDays(scenario, plan, stresses);
        var gate = new Gate(jobs, new() { Seed = seed, Replications = replications });
        jobs.Doing = "Simulating stresses";
        var gated = gate.Check(scenario, plan, stresses, cancellation: call.Interruption);
        var findings = new StressFindings(scenario, plan, gated) { Warnings = [.. call.Warnings] };
        if (!call.Get(StressOptions.GateOnly))
        {
            jobs.Doing = "Simulating stresses without planning again";
            findings = findings with { Savings = ReplanSaving.Of(gate, scenario, plan, stresses, gated, call.Interruption) };
            jobs.Doing = "Finding breaking points";
            var points = BreakingPoint.Find(gate, scenario, plan, stresses, gated, call.Interruption);
            jobs.Doing = "Trying remedies";
            var planning = PlanningOptions.Read(call, run?.Planning);
            var remedies = Remedy.Try(gate, scenario, plan, stresses, gated, planning, call.Interruption);
            findings = findings with { BreakingPoints = points, Remedies = remedies, SoughtRemedies = true };
        }

        var planFile = source is not null ? PlanFile.Locate(source) : run is null ? Path.Combine(folder, PlanFile.Name) : null;
        var commands = new StressCommands(call, planFile, folder);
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

    /// <summary>The run's own plan, which changed settings may no longer allow.</summary>
    private static DayPlan? PlanOf(DayRun run, Invocation call, Scenario scenario, string folder)
    {
        var file = Path.Combine(folder, PlanFile.Name);
        PlanFile.Write(file, run.Scenario, run.Plan);
        return call.Get(SharedOptions.Set) is [_, ..] ? call.LoadPlan(file, scenario) : run.Plan;
    }
}
