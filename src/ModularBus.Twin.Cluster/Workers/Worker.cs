using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModularBus.Twin.Core;
using Orleans.Configuration;
using StackExchange.Redis;

namespace ModularBus.Twin.Cluster;

/// <summary>An Orleans silo that lends its threads to studies. It keeps nothing on disk.</summary>
public sealed class Worker
{
    private const int MostPortClashes = 5;

    private readonly ClusterSettings settings;
    private readonly ComputeThreads threads;

    /// <param name="threads">The most jobs that it runs at once.</param>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    public Worker(ClusterSettings settings, int threads)
        : this(settings, threads, Claim.OwnVersion)
    {
    }

    internal Worker(ClusterSettings settings, int threads, string version)
    {
        settings.Check();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        (this.settings, this.threads) = (settings, new ComputeThreads(threads, version));
    }

    public int FinishedJobs => threads.Finished;

    /// <summary>Works until it is told to stop. Where the others took it for dead, as after a pause, it joins again.</summary>
    /// <param name="tell">Gets a sentence when the worker joins or is dropped.</param>
    /// <exception cref="InputException">Redis or a port cannot be used, or the other workers cannot be reached.</exception>
    public async Task RunAsync(Action<string> tell, CancellationToken stop)
    {
        try
        {
            for (var clashes = 0; ;)
            {
                try
                {
                    await ServeUntilDroppedAsync(tell, stop);
                    tell("The cluster dropped this worker, so it joins again. If this recurs, raise Cluster:TimeoutSeconds.");
                }
                catch (AddressInUseException) when (++clashes < MostPortClashes)
                {
                    // Another program took a port between its being found free and its use.
                }
            }
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // Stopping is the ordinary end, and Orleans reports a cancelled start in several ways.
        }
    }

    private async Task ServeUntilDroppedAsync(Action<string> tell, CancellationToken stop)
    {
        var redis = await RedisServer.ReachAsync(settings, needsScripts: true, stop);
        var ports = WorkerPorts.Find(settings);
        var dropped = new Dropped();
        var host = CreateHost(redis, ports, dropped);
        try
        {
            await JoinAsync(host, redis, stop);
            tell($"The worker {ports} has joined the cluster \"{settings.Name}\" through Redis at {redis}, "
                + $"with {threads.Count} thread{(threads.Count == 1 ? "" : "s")}.");
            while (await Task.WhenAny(dropped.Signal.Task, Task.Delay(settings.Timeout / 2, stop)) != dropped.Signal.Task)
            {
                stop.ThrowIfCancellationRequested();
                if (await IsForgottenAsync(host.Services, stop).WaitAsync(stop))
                {
                    return;
                }
            }
        }
        finally
        {
            await ClusterHost.CloseAsync(host, settings.Timeout);
        }
    }

    // A Redis server that restarts may come back empty, and Orleans then carries on where no study can find it.
    private static async Task<bool> IsForgottenAsync(IServiceProvider silo, CancellationToken stop)
    {
        try
        {
            var address = silo.GetRequiredService<ILocalSiloDetails>().SiloAddress;
            return (await silo.GetRequiredService<IMembershipTable>().ReadAllAsync(stop)).TryGet(address) is null;
        }
        catch (Exception failure)
        {
            // An empty table cannot be read. A server that is away may come back as it was.
            return failure is not (RedisException or TimeoutException or OperationCanceledException);
        }
    }

    private static async Task JoinAsync(IHost host, RedisServer redis, CancellationToken stop)
    {
        try
        {
            await host.StartAsync(stop).WaitAsync(stop);
        }
        catch (Orleans.Runtime.MembershipService.OrleansClusterConnectivityCheckFailedException)
        {
            throw new InputException(
                "This worker cannot reach the other workers of the cluster.",
                "Give each worker an --address that the others can reach, and open its Cluster:Port and Cluster:GatewayPort.");
        }
        catch (Exception failure) when (redis.Explain(failure) is { } refusal)
        {
            throw refusal;
        }
    }

    private IHost CreateHost(RedisServer redis, WorkerPorts ports, Dropped dropped)
    {
        var builder = ClusterHost.CreateBuilder(settings);
        builder.UseOrleans(silo => silo
            .UseRedisClustering(clustering => clustering.ConfigurationOptions = redis.Options)
            .ConfigureEndpoints(ports.Address, ports.Port, ports.GatewayPort)
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = settings.Timeout)
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout = settings.Heartbeat;
                membership.NumMissedProbesLimit = 3;
                membership.TableRefreshTimeout = settings.Timeout / 2;

                // A newcomer waits for every listed worker until its entry is stale, so those of killed workers must age fast.
                membership.IAmAliveTablePublishTimeout = settings.Heartbeat;
                membership.NumMissedTableIAmAliveLimit = 5;
                membership.MaxJoinAttemptTime = 6 * settings.Timeout;
            }));
        builder.Services.AddSingleton(threads).AddSingleton<IFatalErrorHandler>(dropped);
        return builder.Build();
    }

    // Left to itself, Orleans ends the process with a crash dump when it finds itself declared dead.
    private sealed class Dropped : IFatalErrorHandler
    {
        public TaskCompletionSource Signal { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            Signal.TrySetResult();
    }
}
