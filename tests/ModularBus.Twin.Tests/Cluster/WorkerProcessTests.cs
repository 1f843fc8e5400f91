using System.Collections.Concurrent;
using ModularBus.Twin.Cluster;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

public sealed class WorkerProcessTests
{
    [SkippableFact]
    public async Task A_worker_that_is_told_to_stop_prints_its_count_of_jobs()
    {
        using var redis = new RedisProcess();
        var stopped = new CancellationToken(canceled: true);

        var ended = await Task.Run(() => Bustwin.Run(["worker", "--redis", redis.Address, "--json"], stopped));

        Assert.Equal(0, (int)ended.Succeeded().Json["jobs"]);
    }

    [SkippableFact]
    public async Task A_killed_worker_and_a_late_one_change_no_byte_and_every_job_counts_once()
    {
        using var redis = new RedisProcess();
        using var folder = new ScratchFolder();
        var settings = new ClusterSettings { Redis = redis.Address, TimeoutSeconds = 6 };
        var file = folder.Write("settings.json", $$"""{ "Cluster": { "Redis": "{{redis.Address}}", "TimeoutSeconds": 6 } }""");
        using var doomed = new WorkerProcess(file);
        var doomedAddress = await doomed.Joined;
        var jobs = SmallJobs.Make(400);
        var told = new ConcurrentQueue<string>();
        var finished = new ConcurrentQueue<Job>();
        using var cluster = await ClusterJobRunner.ConnectAsync(settings, told.Enqueue);
        var (late, killed) = ((WorkerProcess)null, false);

        // Holding each result back keeps the study going, however slow the machine, until the second worker has shown its work.
        cluster.Finished = (job, _) =>
        {
            finished.Enqueue(job);
            lock (finished)
            {
                late ??= new WorkerProcess(file);
                if (!killed && cluster.JobsByWorker.Values.Count(count => count > 0) == 2)
                {
                    doomed.Process.Kill();
                    killed = doomed.Process.WaitForExit(TimeSpan.FromMinutes(1));
                }
            }

            SpinWait.SpinUntil(() => told.Any(line => line.Contains("was lost", StringComparison.Ordinal)), 300);
        };
        try
        {
            var results = await Task.Run(() => cluster.Run(jobs).Select(Packed.ToBytes).ToList());

            Assert.Equal(new LocalJobRunner(1).Run(jobs).Select(Packed.ToBytes), results);
            Assert.Equal(jobs.Count, finished.Count);
            Assert.Equal(jobs.Count, finished.Distinct(ReferenceEqualityComparer.Instance).Count());
            Assert.True(cluster.JobsByWorker[doomedAddress] > 0 && cluster.JobsByWorker[await late.Joined] > 0);
            Assert.Contains($"The worker {doomedAddress} was lost, so its jobs run again.", told);
        }
        finally
        {
            late?.Dispose();
        }
    }
}
