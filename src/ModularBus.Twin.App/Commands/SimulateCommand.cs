using System.CommandLine;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin simulate</c>.</summary>
internal static class SimulateCommand
{
    private static readonly Option<string?> Plan =
        OptionKinds.Path("--plan", "FILE", "The plan.json to replay, or the folder that holds it.", required: true);

    public static Command Create() => new TwinCommand(
        "simulate",
        "Checks a saved or edited plan, simulates it, and writes the report.",
        "bustwin simulate scenarios/paper --plan out/paper/plan/plan.json --set riders.constant=-2",
        Run)
    {
        SharedOptions.Scenario,
        Plan,
        SharedOptions.Set,
        DaySimulation.Options,
    };

    private static ExitCode Run(Invocation call)
    {
        var scenario = call.LoadScenario();
        var source = call.Get(Plan)!;
        if (call.LoadPlan(source, scenario) is not { } plan)
        {
            return ExitCode.PlanFailed;
        }

        call.WarnIfPartiesSplit(scenario, plan.Slots);
        var folder = call.OutFolder(call.Get(SharedOptions.Scenario));
        var copy = Path.Combine(folder, PlanFile.Name);

        // The user's own file may hold comments, so it is never rewritten.
        // Contents are compared, as one file can have several paths.
        if (!File.Exists(copy) || !File.ReadAllBytes(copy).SequenceEqual(File.ReadAllBytes(PlanFile.Locate(source))))
        {
            PlanFile.Write(copy, scenario, plan);
        }

        return DaySimulation.Finish(call, scenario, plan, planning: null, folder);
    }
}
