using System.CommandLine;
using ModularBus.Twin.Cluster;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>
/// The job runner of a study command. It runs jobs here or under <c>--cluster</c> on workers, keeps each result in the
/// command's folder so that the same command resumes, and shows progress with the time left.
/// </summary>
internal sealed class StudyJobs : IJobRunner, IDisposable
{
    private const string CheckpointName = "checkpoint";

    private readonly Invocation call;
    private readonly Checkpoint checkpoint;
    private readonly ClusterSettings? settings;
    private ClusterJobRunner? cluster;
    private int unfinished;

    /// <param name="folder">From <see cref="Invocation.OutFolder"/>.</param>
    public StudyJobs(Invocation call, string folder)
    {
        this.call = call;
        checkpoint = new Checkpoint(Path.Combine(folder, CheckpointName));
        settings = ClusterOptions.ReadForStudy(call);
    }

    /// <summary>The options that say where jobs run.</summary>
    public static IReadOnlyList<Option> Options { get; } = [SharedOptions.Threads, ClusterOptions.Cluster, ClusterOptions.Redis];

    /// <summary>What the progress line calls the next jobs.</summary>
    public string Doing { get; set; } = "Running jobs";

    /// <summary>False for a study that hands over its jobs one by one, and so shows its own progress.</summary>
    public bool ShowsProgress { get; init; } = true;

    public IEnumerable<JobResult> Run(
        IReadOnlyList<Job> jobs, IProgress<int>? progress = null, CancellationToken cancellation = default) =>
        checkpoint.Resume(jobs, missing => RunMissing(missing, jobs.Count - missing.Count, progress, cancellation), cancellation);

    public void Dispose()
    {
        cluster?.Dispose();
        if (cluster?.JobsByWorker.Where(worker => worker.Value > 0).ToList() is [_, ..] shares)
        {
            call.Terminal.Note($"Jobs run: {string.Join(", ", shares.Select(share => $"{share.Value:N0} on {share.Key}"))}.");
        }

        if (unfinished > 0 && Directory.Exists(checkpoint.Folder))
        {
            call.Terminal.Note($"The finished jobs are kept in {checkpoint.Folder}. Give the same command again to resume.");
        }
    }

    private IEnumerable<JobResult> RunMissing(
        IReadOnlyList<Job> missing, int kept, IProgress<int>? progress, CancellationToken cancellation)
    {
        if (kept > 0 && ShowsProgress)
        {
            call.Terminal.Note($"{kept:N0} of {kept + missing.Count:N0} jobs are already done in {checkpoint.Folder}.");
        }

        if (missing.Count == 0)
        {
            yield break;
        }

        var runner = Runner(cancellation);
        using var line = ShowsProgress ? call.Terminal.Progress(Doing, missing.Count) : null;
        unfinished = missing.Count;
        foreach (var result in runner.Run(missing, new Counter(line, progress, kept), cancellation))
        {
            unfinished--;
            yield return result;
        }
    }

    // The cluster is joined only when a job needs it, so a study that is already done needs no worker.
    private IJobRunner Runner(CancellationToken cancellation)
    {
        if (settings is null)
        {
            return new LocalJobRunner(call.Threads) { Finished = checkpoint.Keep };
        }

        cluster ??= ClusterJobRunner.ConnectAsync(settings, call.Terminal.Note, cancellation).GetAwaiter().GetResult();
        cluster.Finished = checkpoint.Keep;
        return cluster;
    }

    // The line counts only new work, since kept results would make the time left look short.
    private sealed class Counter(ProgressLine? line, IProgress<int>? study, int kept) : IProgress<int>
    {
        public void Report(int value)
        {
            line?.Report(value);
            study?.Report(kept + value);
        }
    }
}
