namespace ModularBus.Twin.Simulation;

/// <summary>
/// Runs replications on several threads. They are cut into blocks of a fixed size, whose moments are merged in order, so that
/// rounding does not depend on the threads and no more than one block for each thread is ever held.
/// </summary>
internal sealed class Replicator(
    Func<Journal?, SimulatedDay> newDay,
    int blockSize,
    SimulationOptions options,
    IProgress<int>? progress,
    CancellationToken cancellation)
{
    private readonly object turn = new();
    private readonly int blocks = ((options.Replications - 1) / blockSize) + 1;
    private readonly Replication[] kept = new Replication[options.KeepReplications ? options.Replications : 0];
    private int blocksTaken;
    private int blocksMerged;
    private bool abandoned;

    /// <summary>Runs all the days, and gives what is needed to read their result.</summary>
    public (Schedule Schedule, Moments Moments, IReadOnlyList<Replication> Days) Run()
    {
        var first = newDay(null);
        var total = new Moments(first.Schedule.Ledger.Values.Length);
        var helpers = Enumerable.Range(1, Math.Clamp(options.Threads, 1, blocks) - 1)
            .Select(_ => Task.Factory.StartNew(
                () => Work(newDay(null), total), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))
            .ToArray();
        Work(first, total);
        Task.WhenAll(helpers).GetAwaiter().GetResult();
        cancellation.ThrowIfCancellationRequested();
        return (first.Schedule, total, kept);
    }

    private void Work(SimulatedDay day, Moments total)
    {
        var moments = new Moments(day.Schedule.Ledger.Values.Length);
        try
        {
            for (int block; (block = Interlocked.Increment(ref blocksTaken) - 1) < blocks;)
            {
                if (!Simulate(day, block, moments) || !MergeInTurn(block, moments, total))
                {
                    Abandon();
                    return;
                }
            }
        }
        catch
        {
            Abandon();
            throw;
        }
    }

    private bool Simulate(SimulatedDay day, int block, Moments moments)
    {
        moments.Clear();
        var first = block * blockSize;
        for (var index = first; index - first < blockSize && index < options.Replications; index++)
        {
            if (cancellation.IsCancellationRequested)
            {
                return false;
            }

            day.Run(index + 1);
            moments.Add(day.Schedule.Ledger.Values);
            if (options.KeepReplications)
            {
                kept[index] = day.Totals(index + 1);
            }
        }

        return true;
    }

    private bool MergeInTurn(int block, Moments moments, Moments total)
    {
        lock (turn)
        {
            while (blocksMerged != block && !abandoned)
            {
                Monitor.Wait(turn);
            }

            if (abandoned)
            {
                return false;
            }

            total.Merge(moments);
            blocksMerged++;
            progress?.Report(total.Count);
            Monitor.PulseAll(turn);
            return true;
        }
    }

    // Other threads must not wait for a block that will never come.
    private void Abandon()
    {
        lock (turn)
        {
            abandoned = true;
            Monitor.PulseAll(turn);
        }
    }
}
