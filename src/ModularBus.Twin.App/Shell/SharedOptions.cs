using System.CommandLine;

namespace ModularBus.Twin.App;

/// <summary>The arguments and options that mean the same in every command that has them.</summary>
internal static class SharedOptions
{
    public const int MostThreads = 1024;
    public const int MostReplications = 10_000_000;

    public static Argument<string> Scenario { get; } = new("SCENARIO")
    {
        Description = "A scenario file, or the folder that holds scenario.json.",
    };

    public static Argument<string> Run { get; } = new("RUN") { Description = "A run.msgpack file, or the folder that holds it." };

    public static Option<string[]> Set { get; } = new("--set")
    {
        Description = "Overrides a scenario key, as in --set transfers.offers=none. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    public static Option<long?> Seed { get; } =
        OptionKinds.Number("--seed", "N", "Fixes every random value. Default: 1.", long.MinValue, long.MaxValue);

    public static Option<int?> Replications { get; } = ReplicationsWithDefault("1000, or fewer where a dispatcher runs the day");

    public static Option<int?> Threads { get; } =
        OptionKinds.Number(
            "--threads", "N", "The most threads at once; results do not depend on it. Default: all cores.", 1, MostThreads);

    public static Option<string?> Out { get; } = OptionKinds.Path(
        "--out", "DIR", "The folder to write to. Default: out/NAME/COMMAND.");

    /// <summary>Every command has it; read it as <see cref="Terminal.Json"/>.</summary>
    public static Option<bool> Json { get; } = new("--json")
    {
        Description = "Prints one JSON document, and nothing else, on standard output.",
        Arity = ArgumentArity.Zero,
        Recursive = true,
    };

    /// <summary>Every command has it; read it through <see cref="Invocation.Configuration"/>.</summary>
    public static Option<string?> Settings { get; } = ForEveryCommand(
        OptionKinds.Path("--settings", "FILE", "Installation settings that override those of appsettings.json."));

    /// <summary><c>--replications</c> for a command whose default is its own.</summary>
    public static Option<int?> ReplicationsWithDefault(string usual) =>
        OptionKinds.Number("--replications", "N", $"How many times the day is simulated. Default: {usual}.", 1, MostReplications);

    private static Option<T> ForEveryCommand<T>(Option<T> option)
    {
        option.Recursive = true;
        return option;
    }
}
