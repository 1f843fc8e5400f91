using System.Threading.Channels;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Cluster;

/// <summary>A study's jobs, by number: those that wait for a worker, and the results that wait for their turn.</summary>
internal sealed class Backlog
{
    // How far work may run ahead of the results taken. It bounds the memory that waiting results hold.
    private const int Lead = 4096;

    // A job that takes its worker down, as by using all its memory, must not take down the whole cluster.
    private const int MostLosses = 3;

    private readonly IReadOnlyList<Job> jobs;
    private readonly Action<Job, JobResult> finished;
    private readonly Channel<int> waiting = Channel.CreateUnboundedPrioritized<int>();
    private readonly TaskCompletionSource<JobResult>?[] results;
    private readonly TaskCompletionSource<JobResult> abandoned = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly int[] losses;
    private int taken;

    public Backlog(IReadOnlyList<Job> jobs, Action<Job, JobResult> finished)
    {
        (this.jobs, this.finished) = (jobs, finished);
        results = new TaskCompletionSource<JobResult>?[jobs.Count];
        losses = new int[jobs.Count];
        for (var number = 0; number < Lead; number++)
        {
            Offer(number);
        }
    }

    public bool HasWaiting => waiting.Reader.Count > 0;

    public Job this[int number] => jobs[number];

    /// <summary>
    /// Hands out the earliest waiting job. Its taker ends it with <see cref="Finish"/>, <see cref="Fail"/> or <see cref="Lose"/>.
    /// </summary>
    public bool TryStart(out int number) => waiting.Reader.TryRead(out number);

    public void Finish(int number, JobResult result)
    {
        finished(jobs[number], result);
        results[number]!.SetResult(result);
    }

    public void Fail(int number, Exception failure) => results[number]!.SetException(failure);

    public void Lose(int number)
    {
        if (++losses[number] < MostLosses)
        {
            waiting.Writer.TryWrite(number);
            return;
        }

        Fail(number, new InputException(
            $"Job {number + 1} was lost with its worker {MostLosses} times.",
            "See whether the workers run out of memory; if they are only slow to answer, raise Cluster:TimeoutSeconds."));
    }

    /// <summary>Makes the wait for any result that has not yet come end in this failure.</summary>
    public void Abandon(Exception failure) => abandoned.TrySetException(failure);

    /// <summary>Waits for the next result in the order of the jobs.</summary>
    public JobResult TakeNext(CancellationToken cancellation)
    {
        var result = Task.WhenAny(results[taken]!.Task, abandoned.Task).Unwrap().WaitAsync(cancellation).GetAwaiter().GetResult();
        results[taken] = null;
        Offer(Lead + taken++);
        return result;
    }

    private void Offer(int number)
    {
        if (number < jobs.Count)
        {
            results[number] = new(TaskCreationOptions.RunContinuationsAsynchronously);
            waiting.Writer.TryWrite(number);
        }
    }
}
