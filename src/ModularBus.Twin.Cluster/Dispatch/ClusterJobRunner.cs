using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;
using Orleans.Configuration;

namespace ModularBus.Twin.Cluster;

/// <summary>
/// Runs jobs on the workers of a cluster. The job of a worker that dies runs again on another, and counts once.
/// </summary>
public sealed class ClusterJobRunner : IJobRunner, IDisposable
{
    private readonly IHost host;
    private readonly ClusterSettings settings;
    private readonly Roster roster;

    private ClusterJobRunner(IHost host, ClusterSettings settings, Roster roster) =>
        (this.host, this.settings, this.roster) = (host, settings, roster);

    /// <summary>Told of each result as it arrives, from any thread, before its turn in the order.</summary>
    public Action<Job, JobResult>? Finished { get; set; }

    /// <summary>How many results have come from each worker, by its address.</summary>
    public IReadOnlyDictionary<string, int> JobsByWorker => roster.JobsByWorker;

    /// <param name="tell">Gets a sentence when a worker is found, refused or lost, from any thread.</param>
    /// <exception cref="InputException">Redis cannot be used, or no worker answers within the timeout.</exception>
    public static async Task<ClusterJobRunner> ConnectAsync(
        ClusterSettings settings, Action<string> tell, CancellationToken cancellation = default)
    {
        settings.Check();
        var redis = await RedisServer.ReachAsync(settings, needsScripts: false, cancellation);
        var roster = new Roster($"the cluster \"{settings.Name}\" (Redis at {redis})", tell);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(6 * settings.Timeout);
        var host = CreateHost(settings, redis);
        try
        {
            await host.StartAsync(patience.Token).WaitAsync(patience.Token);
            return new ClusterJobRunner(host, settings, roster);
        }
        catch (Exception failure)
            when (failure is OperationCanceledException or OrleansException || redis.Explain(failure) is not null)
        {
            await ClusterHost.CloseAsync(host, settings.Heartbeat);
            cancellation.ThrowIfCancellationRequested();
            throw redis.Explain(failure) ?? roster.NobodyAnswers();
        }
    }

    /// <exception cref="InputException">No worker of this version answers any more.</exception>
    public IEnumerable<JobResult> Run(
        IReadOnlyList<Job> jobs, IProgress<int>? progress = null, CancellationToken cancellation = default)
    {
        var done = 0;
        var backlog = new Backlog(jobs, (job, result) =>
        {
            Finished?.Invoke(job, result);
            progress?.Report(Interlocked.Increment(ref done));
        });
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var dispatcher = new Dispatcher(host.Services.GetRequiredService<IGrainFactory>(), settings, roster, backlog);
        var dispatching = Task.Run(() => dispatcher.RunAsync(stop.Token), CancellationToken.None);
        try
        {
            for (var taken = 0; taken < jobs.Count; taken++)
            {
                yield return backlog.TakeNext(cancellation);
            }
        }
        finally
        {
            stop.Cancel();
            dispatching.GetAwaiter().GetResult();
        }
    }

    public void Dispose() => ClusterHost.CloseAsync(host, settings.Heartbeat).GetAwaiter().GetResult();

    private static IHost CreateHost(ClusterSettings settings, RedisServer redis)
    {
        var builder = ClusterHost.CreateBuilder(settings);
        var failing = new Stopwatch();
        builder.UseOrleansClient(client => client
            .UseRedisClustering(clustering => clustering.ConfigurationOptions = redis.Options)
            .UseConnectionRetryFilter(async (_, cancellation) =>
            {
                // Workers that were started along with the study need a moment to join. The wait counts from the first failure,
                // so that a slow start on a busy machine is not taken for an empty cluster.
                failing.Start();
                await Task.Delay(settings.Heartbeat / 8, cancellation);
                return failing.Elapsed < settings.Timeout;
            })
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = settings.Heartbeat)
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = settings.Timeout));
        return builder.Build();
    }
}
