using System.CommandLine;
using System.CommandLine.Invocation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin --version</c>, which names all the releases on which a result depends.</summary>
internal sealed class VersionAction : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var terminal = new Terminal(
            parseResult.InvocationConfiguration.Output, TextWriter.Null, parseResult.GetValue(SharedOptions.Json));
        terminal.Say(Versions.Current.ToString());
        terminal.PrintJson(Versions.Current);
        return (int)ExitCode.Done;
    }
}
