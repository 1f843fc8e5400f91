using System.Collections.Concurrent;
using ModularBus.Twin.Cluster;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Studies;
using StackExchange.Redis;

namespace ModularBus.Twin.Tests;

/// <summary>Workers in this process, which start more quickly than real ones.</summary>
// On a busy machine a worker's shutdown may be given up, and Orleans can then spin until the process ends. These tests have their
// workers in this process, so they run alone and last.
[Collection(nameof(ClusterRunnerTests))]
[CollectionDefinition(nameof(ClusterRunnerTests), DisableParallelization = true)]
public sealed class ClusterRunnerTests
{
    private readonly ConcurrentQueue<string> told = new();

    [SkippableFact]
    public async Task A_worker_of_another_version_gets_no_job_and_bad_input_reads_as_it_does_at_home()
    {
        using var redis = new RedisProcess();
        var settings = new ClusterSettings { Redis = redis.Address };
        var (other, same) = (new Worker(settings, 2, "bustwin 0.0.1"), new Worker(settings, 1));
        await using var first = await Running.StartAsync(other);
        await using var second = await Running.StartAsync(same);
        using var cluster = await ClusterJobRunner.ConnectAsync(settings, told.Enqueue);
        var jobs = SmallJobs.Make(200);
        cluster.Finished = (_, _) =>
            SpinWait.SpinUntil(() => told.Any(line => line.Contains("is refused: it runs bustwin 0.0.1")), 300);

        Assert.Equal(new LocalJobRunner(2).Run(jobs).Select(Packed.ToBytes), cluster.Run(jobs).Select(Packed.ToBytes));
        Assert.Equal((0, 200), (other.FinishedJobs, same.FinishedJobs));
        Assert.Contains(told, line => line.Contains("is refused") && line.Contains(Versions.Current.Product));

        // The published model has no advance offers.
        Job[] refused = [new(Relay.Scenario) { Planning = new() { Method = PlanMethod.Published } }];
        Assert.Equal(
            Assert.Throws<InputException>(() => new LocalJobRunner(1).Run(refused).ToList()).Message,
            Assert.Throws<InputException>(() => cluster.Run(refused).ToList()).Message);

        // The worker has one thread, so the second study can only end if the first one's endless job is cancelled.
        using var interruption = new CancellationTokenSource(TimeSpan.FromMilliseconds(700));
        Job[] endless = [jobs[1] with { Simulation = new() { Replications = int.MaxValue / 2 } }];
        Assert.ThrowsAny<OperationCanceledException>(() => cluster.Run(endless, null, interruption.Token).ToList());
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        Assert.Single(cluster.Run([jobs[1]], null, patience.Token));
    }

    [SkippableFact]
    public async Task Each_study_writes_the_same_files_on_a_cluster_and_resumes_without_one()
    {
        using var redis = new RedisProcess();
        using var folder = new ScratchFolder();
        var worker = new Worker(new ClusterSettings { Redis = redis.Address }, 2);
        var relay = Folders.InRepository("tests", "cases", "relay");
        string[][] studies =
        [
            ["sweep", relay, "--vary", "transfers.synchronize=true,false", "--seeds", "2", "--replications", "20"],
            ["validate", relay, "--draws", "10", "--sets", "4", "--replications", "20"],
            ["stress", Folders.InRepository("scenarios", "town-day"),
                "--set", "timetable.first=08:00", "--set", "timetable.last=08:30",
                "--effort", "0.01", "--replications", "20", "--gate-only"],
        ];
        Dictionary<string, string> FilesOf(string[] study, params string[] where)
        {
            var ended = Bustwin.Run([.. study, "--out", folder[study[0]], .. where]);
            Assert.True(ended.ExitCode < 2, ended.Error);
            return Directory.GetFiles(folder[study[0]]).ToDictionary(Path.GetFileName, File.ReadAllText);
        }

        var atHome = studies.Select(study => FilesOf(study)).ToList();
        Array.ForEach(Directory.GetDirectories(folder.Root), study => Directory.Delete(study, recursive: true));
        await using (await Running.StartAsync(worker))
        {
            Assert.Equal(atHome, studies.Select(study => FilesOf(study, "--cluster", "--redis", redis.Address)));
        }

        Assert.InRange(worker.FinishedJobs, 4 + 4 + 2, int.MaxValue);
        Assert.Equal(atHome, studies.Select(study => FilesOf(study, "--cluster", "--redis", redis.Address)));
    }

    [SkippableFact]
    public async Task A_worker_joins_again_when_Redis_has_lost_its_data()
    {
        using var redis = new RedisProcess();
        var settings = new ClusterSettings { Redis = redis.Address, TimeoutSeconds = 2 };
        await using var running = await Running.StartAsync(new Worker(settings, 1));
        await using var connection = await ConnectionMultiplexer.ConnectAsync($"{redis.Address},allowAdmin=true");

        await connection.GetServer(redis.Address).FlushDatabaseAsync();

        await running.Joined.WaitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        using var cluster = await ClusterJobRunner.ConnectAsync(settings with { TimeoutSeconds = 30 }, told.Enqueue);
        Assert.Equal(3, cluster.Run(SmallJobs.Make(3)).Count());
    }

    [SkippableFact]
    public async Task With_no_worker_the_study_says_so()
    {
        using var redis = new RedisProcess();
        var failure = await Assert.ThrowsAsync<InputException>(
            () => ClusterJobRunner.ConnectAsync(new() { Redis = redis.Address, TimeoutSeconds = 2 }, told.Enqueue));
        Assert.Contains("No worker", failure.Message);
        Assert.Contains("bustwin worker", failure.Message);
    }

    [SkippableFact]
    public void A_worker_explains_a_wrong_password_and_a_stopped_server_and_never_shows_the_password()
    {
        using var redis = new RedisProcess("--requirepass", "right-word");
        var wrong = Bustwin.Run("worker", "--redis", $"{redis.Address},password=wrong-word");
        wrong.Refused(redis.Address, "refuses the password");
        redis.Stop();
        var stopped = Bustwin.Run("worker", "--redis", $"{redis.Address},password=right-word");
        stopped.Refused($"Redis does not answer at {redis.Address}");
        Assert.DoesNotContain("-word", wrong.Error + stopped.Error);
    }

    [Theory]
    [InlineData("\"Adress\": \"127.0.0.1\"", "Cluster:Adress is not a setting")]
    [InlineData("\"Address\": \"0.0.0.0\"", "the one IP address")]
    [InlineData("\"Port\": \"many\"", "It must be a number")]
    [InlineData("\"Port\": 70000", "a port number")]
    [InlineData("\"TimeoutSeconds\": 0", "from 1 to 3600")]
    [InlineData("\"LogLevel\": \"loud\"", "one of Trace")]
    [InlineData("\"Name\": \"fine\"", "The address of Redis cannot be read")]
    public void A_bad_setting_is_named(string setting, string phrase)
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("settings.json", $$"""{ "Cluster": { {{setting}} } }""");
        Bustwin.Run("worker", "--settings", file, "--redis", ",").Refused(phrase);
    }

    [Fact]
    public void A_job_that_keeps_losing_its_worker_fails_and_the_others_keep_their_order()
    {
        var backlog = new Backlog(SmallJobs.Make(2), (_, _) => { });
        var result = new JobResult(new DayPlan([]), null);
        Assert.True(backlog.TryStart(out var first));
        for (var loss = 0; loss < 3; loss++)
        {
            Assert.True(backlog.TryStart(out var second));
            backlog.Lose(second);
        }

        backlog.Finish(first, result);
        Assert.False(backlog.HasWaiting);
        Assert.Same(result, backlog.TakeNext(default));
        Assert.Contains(
            "Job 2 was lost with its worker 3 times", Assert.Throws<InputException>(() => backlog.TakeNext(default)).Message);
    }

    private sealed class Running : IAsyncDisposable
    {
        private readonly CancellationTokenSource stop = new();
        private Task work;

        /// <summary>Released each time that the worker joins.</summary>
        public SemaphoreSlim Joined { get; } = new(0);

        public static async Task<Running> StartAsync(Worker worker)
        {
            var running = new Running();
            running.work = Task.Run(() => worker.RunAsync(running.Hear, running.stop.Token));
            await await Task.WhenAny(running.Joined.WaitAsync(), running.work);
            return running;
        }

        public async ValueTask DisposeAsync()
        {
            await stop.CancelAsync();
            await work;
            stop.Dispose();
            Joined.Dispose();
        }

        private void Hear(string line)
        {
            if (line.Contains("has joined", StringComparison.Ordinal))
            {
                Joined.Release();
            }
        }
    }
}
