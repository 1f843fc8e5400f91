using System.CommandLine;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin init</c>.</summary>
internal static class InitCommand
{
    private static readonly Argument<string> Folder = new("DIR")
    {
        Description = "The folder to write to. "
        + "No file in it is replaced."
    };

    public static Command Create() =>
        new TwinCommand("init", "Writes a small starter scenario to edit.", "bustwin init my-town", Run) { Folder };

    private static ExitCode Run(Invocation call)
    {
        var folder = call.Get(Folder) is var given && string.IsNullOrWhiteSpace(given) ? "." : given;
        var file = StarterScenario.Write(folder);
        call.Terminal.PrintJson(new { Scenario = file });
        ScenarioView.PointTo(call.Terminal, file);
        return ExitCode.Done;
    }
}
