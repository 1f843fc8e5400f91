using System.CommandLine;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary><c>--trace</c>, whose number may be left out.</summary>
internal static class TraceOption
{
    public static Option<int?> Option { get; } = OptionKinds.Number(
        "--trace",
        "REPLICATION",
        "Writes one simulated day's events to trace.csv and its riders to riders.csv. Without a number, the first day.",
        1,
        SharedOptions.MostReplications,
        whenBare: 1);

    /// <summary>The replication to trace, if any.</summary>
    public static int? Read(Invocation call, DayRun run)
    {
        var trace = call.Get(Option);
        if (trace > run.Result.Replications)
        {
            call.Warn(
                $"Replication {trace} is traced, but is not among the {run.Result.Replications:N0} that the figures cover.");
        }

        return trace;
    }
}
