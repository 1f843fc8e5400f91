namespace ModularBus.Twin.Studies;

/// <summary>Runs jobs in this process, side by side. Where there are fewer jobs than threads, each job gets several.</summary>
public sealed class LocalJobRunner(int threads) : IJobRunner
{
    // How far work may run ahead of the results taken, in jobs for each thread. It bounds the memory that waiting results hold.
    private const int Lead = 16;

    /// <summary>Told of each result as it is made, from any thread, before its turn in the order.</summary>
    public Action<Job, JobResult>? Finished { get; init; }

    public IEnumerable<JobResult> Run(
        IReadOnlyList<Job> jobs, IProgress<int>? progress = null, CancellationToken cancellation = default)
    {
        var sideBySide = Math.Clamp(jobs.Count, 1, threads);
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, sideBySide).ConcurrentScheduler;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var started = new Queue<Task<JobResult>>();
        var done = 0;

        JobResult RunOne(Job job)
        {
            var result = job.Run(threads / sideBySide, stop.Token);
            Finished?.Invoke(job, result);
            progress?.Report(Interlocked.Increment(ref done));
            return result;
        }

        try
        {
            foreach (var job in jobs)
            {
                started.Enqueue(
                    Task.Factory.StartNew(() => RunOne(job), stop.Token, TaskCreationOptions.HideScheduler, scheduler));
                if (started.Count >= Lead * sideBySide)
                {
                    yield return started.Dequeue().GetAwaiter().GetResult();
                }
            }

            while (started.TryDequeue(out var next))
            {
                yield return next.GetAwaiter().GetResult();
            }
        }
        finally
        {
            stop.Cancel();
            Task.WhenAll(started.Cast<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}
