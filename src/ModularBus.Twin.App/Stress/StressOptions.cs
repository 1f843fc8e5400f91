using System.CommandLine;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The options that only <c>stress</c> has.</summary>
internal static class StressOptions
{
    /// <summary>What <see cref="Trace"/> gives when it has no number.</summary>
    public const int WorstDay = 0;

    public static Option<string?> Plan { get; } = OptionKinds.Path(
        "--plan",
        "FILE",
        "The plan.json to hold fixed, or the folder that holds it. Default: a fresh plan or, where SCENARIO is a run, its own.");

    public static Option<string[]> Stress { get; } = new("--stress")
    {
        Description = "Tries only this stress, beside the ordinary day. Repeatable. Default: all.",
        HelpName = "NAME",
    };

    public static Option<bool> GateOnly { get; } = new("--gate-only")
    {
        Description = "Leaves out breaking points and remedies, which take most of the time.",
        Arity = ArgumentArity.Zero,
    };

    public static Option<int?> Replications { get; } = SharedOptions.ReplicationsWithDefault(
        $"{Gate.UsualReplications} for each stress, or down to {Gate.DaysToPass} where a dispatcher runs the day");

    public static Option<int?> Trace { get; } = OptionKinds.Number(
        "--trace",
        "REPLICATION",
        "Writes one day to trace.csv and riders.csv, and replays it in the page: "
        + "of several stresses the worst, and without a number its worst day.",
        1,
        SharedOptions.MostReplications,
        whenBare: WorstDay);
}
