using System.CommandLine;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.App;

/// <summary><c>plan --export-model</c>, for users who own another solver.</summary>
internal static class ModelExport
{
    public static Option<string?> Option { get; } = OptionKinds.Path(
        "--export-model",
        "FILE",
        "Writes the paper's MILP as FILE.mps or FILE.lp, and plans nothing. Of several slots, each gets its own file.");

    public static ExitCode Write(Invocation call, Scenario scenario, PlanOptions options, string path)
    {
        var extension = Path.GetExtension(path);
        var format = extension.ToLowerInvariant() switch
        {
            ".mps" => ModelFormat.Mps,
            ".lp" => ModelFormat.Lp,
            _ => throw new InputException("The name does not say which format to write.", "End it in .mps or .lp.", path),
        };
        var models = new List<object>();
        foreach (var slot in scenario.Slots)
        {
            var label = scenario.Day.Label(slot.Seconds);
            var file = scenario.Slots.Count == 1
                ? path
                : $"{path[..^extension.Length]}-{string.Concat(label.Where(char.IsAsciiDigit))}{extension}";
            AtomicFile.WriteText(file, PublishedModel.Export(scenario, slot, options, format, call.Interruption));
            call.Terminal.Wrote($"Model of {label}", file);
            models.Add(new { Slot = label, File = file });
        }

        call.Terminal.PrintJson(new { Models = models });
        return ExitCode.Done;
    }
}
