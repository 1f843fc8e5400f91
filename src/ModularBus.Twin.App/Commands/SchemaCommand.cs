using System.CommandLine;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin schema</c>.</summary>
internal static class SchemaCommand
{
    public static Command Create() => new TwinCommand(
        "schema", "Prints the JSON Schema by which editors complete and check scenario files.",
        "bustwin schema > scenario.schema.json", Run);

    private static ExitCode Run(Invocation call)
    {
        var schema = ScenarioSchema.Document();
        call.Terminal.Say(JsonOutput.ToText(schema).TrimEnd());
        call.Terminal.PrintJson(schema);
        return ExitCode.Done;
    }
}
