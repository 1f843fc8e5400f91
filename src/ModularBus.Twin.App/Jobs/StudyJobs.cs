using System.CommandLine;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>
/// The job runner of a study command. It keeps each result in the command's folder, so that the same command resumes, and
/// shows progress with the time left.
/// </summary>
internal sealed class StudyJobs : IJobRunner, IDisposable
{
    private const string CheckpointName = "checkpoint";

    private readonly Invocation call;
    private readonly Checkpoint checkpoint;
    private readonly LocalJobRunner runner;

    /// <param name="folder">From <see cref="Invocation.OutFolder"/>.</param>
    public StudyJobs(Invocation call, string folder)
    {
        this.call = call;
        checkpoint = new Checkpoint(Path.Combine(folder, CheckpointName));
        runner = new LocalJobRunner(call.Threads);
    }

    /// <summary>The options that say where jobs run.</summary>
    public static IReadOnlyList<Option> Options { get; } = [SharedOptions.Threads];

    /// <summary>What the progress line calls the next jobs.</summary>
    public string Doing { get; set; } = "Running jobs";

    public IEnumerable<JobResult> Run(IReadOnlyList<Job> jobs, IProgress<int>? progress = null, CancellationToken cancellation = default) =>
        checkpoint.Resume(jobs, missing => RunMissing(missing, jobs.Count - missing.Count, progress, cancellation), cancellation);

    public void Dispose()
    {
        if (call.Interruption.IsCancellationRequested)
        {
            call.Terminal.Note($"The finished jobs are kept in {checkpoint.Folder}. Give the same command again to resume.");
        }
    }

    private IEnumerable<JobResult> RunMissing(IReadOnlyList<Job> missing, int kept, IProgress<int>? progress, CancellationToken cancellation)
    {
        if (kept > 0)
        {
            call.Terminal.Note($"Resuming: {kept:N0} of {kept + missing.Count:N0} jobs are already done in {checkpoint.Folder}.");
        }

        if (missing.Count == 0)
        {
            yield break;
        }

        using var line = call.Terminal.Progress(Doing, missing.Count);
        foreach (var result in runner.Run(missing, new Counter(line, progress, kept), cancellation))
        {
            yield return result;
        }
    }

    // The line counts only new work, since kept results would make the time left look short.
    private sealed class Counter(ProgressLine line, IProgress<int>? study, int kept) : IProgress<int>
    {
        public void Report(int value)
        {
            line.Report(value);
            study?.Report(kept + value);
        }
    }
}
