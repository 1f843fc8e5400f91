using ModularBus.Twin.Core;

namespace ModularBus.Twin.Cluster;

internal enum JobState
{
    Running,

    /// <summary>The lane no longer has its thread, so the job must run elsewhere.</summary>
    Lost,

    Done,

    /// <summary>The job's input is at fault.</summary>
    Refused,

    /// <summary>The program is at fault.</summary>
    Failed,
}

/// <summary>How far a job on a worker has come.</summary>
/// <param name="Result">Packed, once the job is done.</param>
[GenerateSerializer]
[Immutable]
[Alias("bustwin.outcome")]
internal sealed record Outcome(
    JobState State, byte[]? Result = null, string Cause = "", string Remedy = "", string? File = null, int? Line = null)
{
    // Orleans drops a message of 100 MB, which would look like a lost worker.
    private const int MostMegabytes = 90;

    /// <summary>Null for a job or a result that can be sent.</summary>
    public static Outcome? WhereTooLarge(byte[] packed, string what) => packed.Length <= MostMegabytes << 20
        ? null
        : new(
            JobState.Refused,
            Cause: $"A {what} takes {packed.Length >> 20} MB, and a cluster carries at most {MostMegabytes} MB.",
            Remedy: "Use fewer replications or slots, or leave out --cluster.");

    public static Outcome Of(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } first } => Of(first),
        InputException input => new(JobState.Refused, null, input.Cause, input.Remedy, input.File, input.Line),
        _ => new(JobState.Failed, Cause: failure.ToString()),
    };

    /// <summary>The failure as the study would have met it in its own process.</summary>
    public Exception ToException(string worker) => State == JobState.Refused
        ? new InputException(Cause, Remedy, File, Line)
        : new InvalidOperationException($"A job failed on the worker {worker}: {Cause}");
}
