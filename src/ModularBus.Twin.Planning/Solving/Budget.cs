using System.Diagnostics;

namespace ModularBus.Twin.Planning;

/// <summary>What one slot may use. Work is counted by each method; the clock matters only under a time limit.</summary>
internal sealed class Budget(PlanOptions options, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public double Effort => options.Effort;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether the clock has changed what any step did.</summary>
    public bool CutShort { get; private set; }

    /// <summary>The share of the time limit that has passed; 0 without one.</summary>
    public double ShareUsed => options.TimeLimit is { } limit ? Stopwatch.GetElapsedTime(started) / limit : 0;

    /// <summary>The time until this share of the limit has passed; null without a limit.</summary>
    public TimeSpan? TimeUntil(double share) => options.TimeLimit * Math.Max(0, share - ShareUsed);

    public void NoteCutShort() => CutShort = true;

    /// <summary>Whether a step that may use the time limit up to this share must stop now.</summary>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public bool IsPast(double share)
    {
        cancellation.ThrowIfCancellationRequested();
        var past = ShareUsed >= share;
        if (past)
        {
            NoteCutShort();
        }

        return past;
    }

    /// <summary>
    /// Interrupts a solver when planning is cancelled. A solver that has not yet started forgets that, so it is repeated.
    /// </summary>
    public IDisposable OnCancellation(Action interrupt) => new Interrupter(interrupt, cancellation);

    /// <summary>
    /// Runs tasks that each take a share of the time limit to stop by, so that those which wait for a thread get their part.
    /// </summary>
    public T[] InParallel<T>(int tasks, double untilShare, Func<int, double, T> task) => InParallel(tasks, index =>
    {
        var turnsLeft = Math.Max(1, (tasks - index) / AtOnce(tasks));
        return task(index, untilShare - (Math.Max(0, untilShare - ShareUsed) * (turnsLeft - 1) / turnsLeft));
    });

    /// <summary>Runs independent tasks on the threads allowed, and gives their results in order.</summary>
    public T[] InParallel<T>(int tasks, Func<int, T> task)
    {
        var results = new T[tasks];
        var next = -1;
        var threads = AtOnce(tasks);
        Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, _ =>
        {
            for (int index; (index = Interlocked.Increment(ref next)) < tasks;)
            {
                results[index] = task(index);
            }
        });
        return results;
    }

    private int AtOnce(int tasks) => Math.Clamp(options.Threads, 1, Math.Max(1, tasks));
}
