using System.CommandLine;
using System.CommandLine.Help;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.App;

/// <summary>Reads a command line, runs its command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class Cli
{
    private static readonly RootCommand Root = CreateRoot();

    // A station alias or a path may start with @, so no argument is read as a response file.
    private static readonly ParserConfiguration Parsing = new() { ResponseFileTokenReplacer = null };

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken interruption)
    {
        var terminal = new Terminal(output, error, json: args.Contains(SharedOptions.Json.Name));
        try
        {
            return (int)await DispatchAsync(args, output, terminal, interruption);
        }
        catch (Exception failure)
        {
            return (int)Explain(failure, terminal, interruption);
        }
    }

    public static ParseResult Parse(string[] args)
    {
        // The parser fills the commands' lookup tables on first use, and help reads them.
        lock (Root)
        {
            return Root.Parse(args, Parsing);
        }
    }

    private static async Task<ExitCode> DispatchAsync(
        string[] args, TextWriter output, Terminal terminal, CancellationToken interruption)
    {
        ParseResult parsed;
        lock (Root)
        {
            parsed = Parse(args.Length == 0 ? ["--help"] : args);
            if (parsed.Errors.Count == 0 && parsed.Action is not null)
            {
                return (ExitCode)parsed.Invoke(
                    new InvocationConfiguration { Output = output, EnableDefaultExceptionHandler = false });
            }
        }

        if (Usage.Fault(parsed) is { } fault)
        {
            throw fault;
        }

        using var host = Installation.CreateHost(parsed.GetValue(SharedOptions.Settings));
        return await ((TwinCommand)parsed.CommandResult.Command)
            .RunAsync(new Invocation(parsed, terminal, host.Services, interruption));
    }

    private static ExitCode Explain(Exception failure, Terminal terminal, CancellationToken interruption)
    {
        switch (failure)
        {
            case AggregateException { InnerException: { } first }:
                return Explain(first, terminal, interruption);
            case OperationCanceledException when interruption.IsCancellationRequested:
                terminal.Fail("Interrupted.");
                return ExitCode.Interrupted;
            case InputException input:
                terminal.Fail(input.Message, input.File, input.Line);
                return ExitCode.BadInput;
            case IOException or UnauthorizedAccessException:
                terminal.Fail($"{failure.Message} Check the path, its permissions and the free space.");
                return ExitCode.BadInput;
            default:
                terminal.Fail($"bustwin itself failed, through no fault of the input: {failure.Message}");
                terminal.Note($"Please report this with the command line and these details:\n{failure}");
                return ExitCode.InternalError;
        }
    }

    private static RootCommand CreateRoot()
    {
        var root = new RootCommand(
            "Plans, simulates and reports a reserved bus service run with modules that couple into larger buses.")
        {
            SharedOptions.Json,
            SharedOptions.Settings,
        };
        foreach (var command in CommandList.Create())
        {
            root.Add(command);
        }

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new ExampleHelp((HelpAction)help.Action!);
        var version = root.Options.OfType<VersionOption>().Single();
        version.Description = "Names the versions of bustwin, its solver and its time zone database.";
        version.Action = new VersionAction();

        // The standard option refuses to stand beside any other, even --json.
        version.Validators.Clear();
        return root;
    }
}
