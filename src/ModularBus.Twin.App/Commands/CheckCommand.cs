using System.CommandLine;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin check</c>.</summary>
internal static class CheckCommand
{
    public static Command Create() => new TwinCommand(
        "check", "Reads a scenario, and says what it understood and what it skipped.", "bustwin check scenarios/town-day", Run)
    {
        SharedOptions.Scenario,
        SharedOptions.Set,
        SharedOptions.Seed,
    };

    private static ExitCode Run(Invocation call)
    {
        var view = new ScenarioView(call.LoadScenario());
        view.Say(call.Terminal);
        call.Terminal.PrintJson(view.ToJson(call.Warnings));
        return ExitCode.Done;
    }
}
