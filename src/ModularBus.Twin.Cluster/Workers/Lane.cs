using System.Diagnostics;
using Orleans.Placement;

namespace ModularBus.Twin.Cluster;

/// <summary>The worker's side of <see cref="ILane"/>. It gives its thread back when its study falls silent.</summary>
[RandomPlacement]
[GrainType("bustwin.lane")]
internal sealed class Lane(ComputeThreads threads, ClusterSettings settings, ILocalSiloDetails silo) : Grain, ILane, IDisposable
{
    private static readonly Outcome Running = new(JobState.Running);
    private static readonly Outcome Lost = new(JobState.Lost);

    private readonly CancellationTokenSource released = new();
    private readonly Stopwatch silence = Stopwatch.StartNew();
    private bool holdsThread;
    private (int Number, Task<Outcome> Work)? current;

    public Task<Claim> ClaimAsync(string version)
    {
        if (!holdsThread && version == threads.Version && threads.TryTake())
        {
            holdsThread = true;
            this.RegisterGrainTimer(ReleaseIfAbandonedAsync, settings.Heartbeat, settings.Heartbeat);
        }

        if (!holdsThread)
        {
            DeactivateOnIdle();
        }

        return Task.FromResult(new Claim(silo.SiloAddress.Endpoint.ToString(), threads.Version, threads.Count, holdsThread));
    }

    public Task<Outcome> StartAsync(int number, byte[] job)
    {
        if (holdsThread && current?.Number != number)
        {
            current = (number, threads.RunAsync(job, released.Token));
        }

        return WaitAsync(number);
    }

    public async Task<Outcome> WaitAsync(int number)
    {
        if (current is not { } job || job.Number != number)
        {
            DeactivateOnIdle();
            return Lost;
        }

        await ((Task)job.Work.WaitAsync(settings.Heartbeat))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        silence.Restart();
        return job.Work.IsCompleted ? await job.Work : Running;
    }

    public Task ReleaseAsync()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    /// <summary>Orleans calls this when the grain is deactivated, for whatever reason.</summary>
    public void Dispose()
    {
        released.Cancel();
        if (holdsThread)
        {
            holdsThread = false;
            (current?.Work ?? Task.CompletedTask).ContinueWith(_ => threads.GiveBack(), TaskScheduler.Default);
        }
    }

    // A study may be cut off for one timeout while the cluster agrees that another worker has died.
    private Task ReleaseIfAbandonedAsync() => silence.Elapsed > 2 * settings.Timeout ? ReleaseAsync() : Task.CompletedTask;
}
