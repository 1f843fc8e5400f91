using System.Collections.Concurrent;
using System.Diagnostics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Cluster;

/// <summary>What a study has seen of the workers, and what it tells its user about them, each thing once.</summary>
/// <param name="cluster">Names the cluster in a sentence.</param>
internal sealed class Roster(string cluster, Action<string> tell)
{
    private readonly ConcurrentDictionary<string, int> jobs = new();
    private readonly ConcurrentDictionary<string, bool> told = new();
    private long lastHeard = Stopwatch.GetTimestamp();
    private Claim? refused;

    public IReadOnlyDictionary<string, int> JobsByWorker => jobs;

    public bool HasOnlyRefusals => refused is not null && jobs.IsEmpty;

    /// <summary>How long no worker of this version has answered.</summary>
    public TimeSpan Silence => Stopwatch.GetElapsedTime(Interlocked.Read(ref lastHeard));

    public void EndSilence() => Interlocked.Exchange(ref lastHeard, Stopwatch.GetTimestamp());

    public void Met(Claim claim)
    {
        if (claim.Version != Claim.OwnVersion)
        {
            if (Interlocked.Exchange(ref refused, claim) is null)
            {
                EndSilence();
            }

            TellOnce($"The worker {claim.Worker} is refused: it runs {claim.Version}, and this is {Claim.OwnVersion}.");
            return;
        }

        EndSilence();
        jobs.TryAdd(claim.Worker, 0);
        if (claim.Granted)
        {
            TellOnce($"Using the worker {claim.Worker}, with {claim.Threads} thread{(claim.Threads == 1 ? "" : "s")}.");
        }
    }

    public void Credit(string worker) => jobs.AddOrUpdate(worker, 1, (_, count) => count + 1);

    public void Lost(string worker) => TellOnce($"The worker {worker} was lost, so its jobs run again.");

    public void AllBusy() => TellOnce("All workers are busy with another study, so this one waits.");

    public InputException NobodyAnswers() => refused is null || !jobs.IsEmpty
        ? new($"No worker of {cluster} answers.", "Start one with `bustwin worker`, on an --address that this machine can reach.")
        : new(
            $"No worker of {cluster} runs this version: {refused.Worker} runs {refused.Version}, and this is {Claim.OwnVersion}.",
            "Install the same version on every machine.");

    private void TellOnce(string sentence)
    {
        if (told.TryAdd(sentence, true))
        {
            tell(sentence);
        }
    }
}
