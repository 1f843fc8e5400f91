using System.CommandLine;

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
}
