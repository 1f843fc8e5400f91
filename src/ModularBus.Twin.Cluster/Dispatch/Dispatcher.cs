using System.Collections.Concurrent;
using System.Diagnostics;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Cluster;

/// <summary>
/// Works a backlog off. While jobs wait it keeps opening lanes, which Orleans places at random. One that finds a free thread
/// takes job after job, and the others close. So fast workers get more jobs, and a worker that joins gets work at once.
/// </summary>
internal sealed class Dispatcher(IGrainFactory grains, ClusterSettings settings, Roster roster, Backlog backlog)
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<Task, bool> lanes = new();
    private int working;

    public async Task RunAsync(CancellationToken stop)
    {
        roster.EndSilence();
        var idle = Stopwatch.StartNew();
        while (!stop.IsCancellationRequested)
        {
            if (working > 0 || !backlog.HasWaiting)
            {
                idle.Restart();
            }

            if (working == 0 && !backlog.HasWaiting)
            {
                roster.EndSilence();
            }

            // A cluster may need more than one timeout to get over the death of a worker.
            if (roster.Silence > (roster.HasOnlyRefusals ? 1 : 3) * settings.Timeout)
            {
                backlog.Abandon(roster.NobodyAnswers());
            }
            else if (idle.Elapsed > settings.Heartbeat && roster.JobsByWorker.Count > 0 && roster.Silence < 2 * Round)
            {
                roster.AllBusy();
            }

            Open(roster.JobsByWorker.Count + 1, stop);
            await Task.Delay(Round, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await Task.WhenAll(lanes.Keys);
    }

    private void Open(int count, CancellationToken stop)
    {
        for (var opened = 0; opened < count && backlog.HasWaiting && !stop.IsCancellationRequested; opened++)
        {
            var lane = Task.Run(() => UseAsync(grains.GetGrain<ILane>(Guid.NewGuid()), stop), CancellationToken.None);
            lanes[lane] = true;
            lane.ContinueWith(ended => lanes.TryRemove(ended, out _), TaskScheduler.Default);
        }
    }

    private async Task UseAsync(ILane lane, CancellationToken stop)
    {
        try
        {
            if (await AnswerAsync(() => lane.ClaimAsync(Claim.OwnVersion), stop) is not { } claim)
            {
                return;
            }

            roster.Met(claim);
            if (claim.Granted)
            {
                Open(2, stop);
                await WorkAsync(lane, claim.Worker, stop);
                await ReleaseAsync(lane);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            await ReleaseAsync(lane);
        }
        catch (Exception failure)
        {
            backlog.Abandon(failure);
            await ReleaseAsync(lane);
        }
    }

    private async Task WorkAsync(ILane lane, string worker, CancellationToken stop)
    {
        Interlocked.Increment(ref working);
        try
        {
            while (backlog.TryStart(out var number))
            {
                var outcome = await RunJobAsync(lane, number, stop);
                if (outcome is null or { State: JobState.Lost })
                {
                    roster.Lost(worker);
                    backlog.Lose(number);
                    return;
                }

                if (outcome.State == JobState.Done)
                {
                    roster.Credit(worker);
                    backlog.Finish(number, Packed.FromBytes<JobResult>(outcome.Result, $"A result from {worker}"));
                }
                else
                {
                    backlog.Fail(number, outcome.ToException(worker));
                }
            }
        }
        finally
        {
            Interlocked.Decrement(ref working);
        }
    }

    // A failed call may only mean that a worker on its way has died, so it is repeated
    // until the lane answers or must have lapsed.
    private async Task<Outcome?> RunJobAsync(ILane lane, int number, CancellationToken stop)
    {
        var job = Packed.ToBytes(backlog[number]);
        if (Outcome.WhereTooLarge(job, "job") is { } refusal)
        {
            return refusal;
        }

        var started = false;
        for (var silence = Stopwatch.StartNew(); silence.Elapsed < 2 * settings.Timeout;)
        {
            switch (await AnswerAsync(() => started ? lane.WaitAsync(number) : lane.StartAsync(number, job), stop))
            {
                case null:
                    await Task.Delay(Round, stop);
                    break;
                case { State: JobState.Running }:
                    started = true;
                    silence.Restart();
                    roster.EndSilence();
                    break;
                case var ended:
                    roster.EndSilence();
                    return ended;
            }
        }

        return null;
    }

    // A lane that does not hear this lapses by itself.
    private async Task ReleaseAsync(ILane lane) =>
        await Task.Run(lane.ReleaseAsync).WaitAsync(settings.Heartbeat / 2)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Null where the call did not get through.</summary>
    private static async Task<T?> AnswerAsync<T>(Func<Task<T>> call, CancellationToken stop)
        where T : class
    {
        try
        {
            return await call().WaitAsync(stop);
        }
        catch (Exception) when (!stop.IsCancellationRequested)
        {
            return null;
        }
    }
}
