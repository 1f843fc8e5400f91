using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ModularBus.Twin.App;

/// <summary>The standard help, followed by the command's example, or by those of the commands that it groups.</summary>
internal sealed class ExampleHelp(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var code = standard.Invoke(parseResult);
        var examples = Examples(parseResult.CommandResult.Command).Take(3).ToList();
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine(examples.Count == 1 ? "Example:" : "Examples:");
        examples.ForEach(example => output.WriteLine($"  {example}"));
        return code;
    }

    private static IEnumerable<string> Examples(Command command) =>
        command is TwinCommand twin ? [twin.Example] : command.Subcommands.SelectMany(Examples);
}
