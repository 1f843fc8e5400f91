using ModularBus.Twin.Cluster;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

public class RefusingRedisTests
{
    // All at once, since each worker spends its timeout on leaving.
    [SkippableFact]
    public async Task A_worker_and_a_study_name_the_refusal_and_its_remedy()
    {
        using var primary = new RedisProcess();
        (string Options, string Cause, string Remedy)[] servers =
        [
            ($"--replicaof {primary.Address.Replace(':', ' ')}", "replica", "primary"),
            ("--maxmemory 1", "OOM", "maxmemory"),
            ("--min-replicas-to-write 1", "NOREPLICAS", "another server"),
            ("--user default on nopass ~* &* +@all -@write", "NOPERM", "bustwin/members/*"),
            ("--user default on nopass ~other/* &* +@all", "NOPERM", "bustwin/members/*"),
        ];

        await Task.WhenAll(servers.Select(async server =>
        {
            using var redis = new RedisProcess(server.Options.Split(' '));
            await Task.WhenAll(
                IsRefusedAsync(WorkAsync(Settings(redis)), redis, server.Cause, server.Remedy),
                IsRefusedAsync(ClusterJobRunner.ConnectAsync(Settings(redis), _ => { }), redis, server.Cause, server.Remedy));
        }));
    }

    [SkippableFact]
    public async Task A_worker_that_may_not_run_scripts_says_so()
    {
        using var redis = new RedisProcess("--user default on nopass ~* &* +@all -@scripting".Split(' '));

        await IsRefusedAsync(WorkAsync(Settings(redis)), redis, "NOPERM", "run scripts");
    }

    private static ClusterSettings Settings(RedisProcess redis) => new() { Redis = redis.Address, TimeoutSeconds = 4 };

    private static async Task WorkAsync(ClusterSettings settings)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await new Worker(settings, 1).RunAsync(_ => { }, patience.Token);
    }

    private static async Task IsRefusedAsync(Task joining, RedisProcess redis, string cause, string remedy)
    {
        var refusal = await Assert.ThrowsAsync<InputException>(() => joining);
        Assert.StartsWith($"Redis at {redis.Address} refuses", refusal.Cause, StringComparison.Ordinal);
        Assert.Contains(cause, refusal.Cause, StringComparison.Ordinal);
        Assert.Contains(remedy, refusal.Remedy, StringComparison.Ordinal);
    }
}
