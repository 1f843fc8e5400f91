using System.Diagnostics;

namespace ModularBus.Twin.Planning;

/// <summary>
/// What one slot may use. Work is counted by each method, and the clock changes nothing until the time limit is reached or
/// plainly will be. From then on the plan is cut short, and each step keeps to its share of the limit.
/// </summary>
internal sealed class Budget(PlanOptions options, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private volatile bool cutShort;
    private int threadsAside;

    public double Effort => options.Effort;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether the clock may have changed what any step did.</summary>
    public bool CutShort => cutShort;

    /// <summary>The share of the time limit that has passed; 0 without one.</summary>
    public double ShareUsed => options.TimeLimit is { } limit ? Stopwatch.GetElapsedTime(started) / limit : 0;

    /// <summary>Half of the 10%, or half second, by which a limit may be overrun. The rest is for finishing the plan.</summary>
    private double GraceShare => Math.Max(0.05, ShareOf(TimeSpan.FromSeconds(0.25)));

    /// <summary>0 without a limit.</summary>
    public double ShareOf(TimeSpan time) => time / options.TimeLimit ?? 0;

    /// <summary>The time left to a step that has this share of the limit; null without a limit.</summary>
    public TimeSpan? TimeUntil(double share) => options.TimeLimit * Math.Max(0, (CutShort ? share : 1) - ShareUsed);

    public void NoteCutShort() => cutShort = true;

    /// <summary>Whether a step that has this share of the limit must stop now.</summary>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public bool IsPast(double share) => HasReached(CutShort ? share : 1);

    /// <summary>Whether even a step that every plan needs must stop now.</summary>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public bool IsOverdue() => HasReached(1 + GraceShare);

    /// <summary>
    /// Runs work that may not stop when asked, as a native solver in a long step, and waits for it no longer than the budget
    /// allows. Work that is left behind is told so by its token, and ends on its own thread.
    /// </summary>
    /// <returns>Null where it was overdue.</returns>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public T? UnlessOverdue<T>(Func<CancellationToken, T> work)
        where T : class
    {
        using var leaving = new CancellationTokenSource();
        var token = leaving.Token;
        var task = Task.Factory.StartNew(() => work(token), token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            while (Task.WaitAny([task], millisecondsTimeout: 10) < 0)
            {
                if (IsOverdue())
                {
                    return null;
                }
            }

            return task.GetAwaiter().GetResult();
        }
        finally
        {
            leaving.Cancel();
        }
    }

    /// <summary>How many of these tasks must follow each other on one thread, where no more than some may run at once.</summary>
    public int Turns(int tasks, int mostAtOnce) => Math.Max(1, tasks / AtOnce(mostAtOnce));

    /// <summary>
    /// Runs a main step, and another beside it on one of the threads. With a single thread that one comes afterwards.
    /// </summary>
    /// <param name="main">Takes the share of the time limit to stop by, as the other does.</param>
    public (TMain Main, TAside Aside) SideBySide<TMain, TAside>(Func<double, TMain> main, Func<double, TAside> aside)
    {
        // In a hurry, the step aside gets a quarter of two threads' time.
        const double AllTheTime = 0.97;
        if (options.Threads < 2)
        {
            return (main(0.75 * AllTheTime), aside(AllTheTime));
        }

        TAside Aside()
        {
            try
            {
                return aside(AllTheTime / 2);
            }
            finally
            {
                Interlocked.Decrement(ref threadsAside);
            }
        }

        Interlocked.Increment(ref threadsAside);
        var task = Task.Factory.StartNew(Aside, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return (main(AllTheTime), task.GetAwaiter().GetResult());
    }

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

    private bool HasReached(double share)
    {
        cancellation.ThrowIfCancellationRequested();
        var reached = ShareUsed >= share;
        if (reached)
        {
            NoteCutShort();
        }

        return reached;
    }

    private int AtOnce(int tasks) => Math.Clamp(options.Threads - threadsAside, 1, Math.Max(1, tasks));
}
