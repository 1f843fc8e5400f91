using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace ModularBus.Twin.Cluster;

/// <summary>What the host of a worker and that of a study have in common.</summary>
internal static class ClusterHost
{
    public static HostApplicationBuilder CreateBuilder(ClusterSettings settings)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Logging.SetMinimumLevel(settings.LogLevel)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Services
            .AddSingleton(settings)
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (settings.Name, "bustwin"));
        return builder;
    }

    /// <summary>Leaves the cluster in good order where that can be done in time, and otherwise just leaves.</summary>
    public static async Task CloseAsync(IHost host, TimeSpan patience)
    {
        using var deadline = new CancellationTokenSource(patience);
        var closing = Task.Run(async () =>
        {
            using (host)
            {
                await host.StopAsync(deadline.Token);
            }
        });
        await closing.WaitAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // The default lifetime would take Ctrl-C from the program that uses this library.
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
