using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Cluster;

/// <summary>
/// Runs a worker's jobs on threads of their own, since work on the threads of Orleans would starve its heartbeats.
/// </summary>
internal sealed class ComputeThreads(int count, string version)
{
    private readonly Lock gate = new();
    private int taken;
    private int finished;

    public int Count => count;

    public string Version => version;

    /// <summary>How many jobs have run to their end.</summary>
    public int Finished => finished;

    public bool TryTake()
    {
        lock (gate)
        {
            var isFree = taken < count;
            taken += isFree ? 1 : 0;
            return isFree;
        }
    }

    public void GiveBack()
    {
        lock (gate)
        {
            taken--;
        }
    }

    public Task<Outcome> RunAsync(byte[] job, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Run(job, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private Outcome Run(byte[] job, CancellationToken cancellation)
    {
        try
        {
            var result = Packed.ToBytes(Packed.FromBytes<Job>(job, "A job").Run(threads: 1, cancellation));
            Interlocked.Increment(ref finished);
            return Outcome.WhereTooLarge(result, "result") ?? new Outcome(JobState.Done, result);
        }
        catch (Exception failure)
        {
            return cancellation.IsCancellationRequested ? new Outcome(JobState.Lost) : Outcome.Of(failure);
        }
    }
}
