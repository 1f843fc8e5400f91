using System.CommandLine;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin run</c>: the main job.</summary>
internal static class RunCommand
{
    public static Command Create() => new TwinCommand(
        "run",
        "Plans each slot or the whole day, simulates it, says whether it may be released, and writes the report.",
        "bustwin run scenarios/town-day --out out/town",
        Run)
    {
        SharedOptions.Scenario,
        SharedOptions.Set,
        DaySimulation.Options,
        PlanningOptions.All,
        LearningRun.Options,
    };

    private static ExitCode Run(Invocation call)
    {
        var options = PlanningOptions.Read(call);
        var days = LearningRun.Read(call);
        var scenario = call.LoadScenario();
        var folder = call.OutFolder(call.Get(SharedOptions.Scenario));
        if (days is not null)
        {
            return LearningRun.Run(call, scenario, options, days, folder);
        }

        var plan = call.PlanUntilInterrupted(scenario, options);
        PlanFile.Write(Path.Combine(folder, PlanFile.Name), scenario, plan);
        return DaySimulation.Finish(call, scenario, plan, options, folder);
    }
}
