using System.Net;
using ModularBus.Twin.Core;
using StackExchange.Redis;

namespace ModularBus.Twin.Cluster;

/// <summary>The Redis server that holds the cluster's list of members.</summary>
internal sealed class RedisServer
{
    private RedisServer(ConfigurationOptions options) => Options = options;

    public ConfigurationOptions Options { get; }

    /// <summary>Tries the server once, since Orleans would wait for it without a word.</summary>
    /// <exception cref="InputException">It cannot be used.</exception>
    public static async Task<RedisServer> ReachAsync(ClusterSettings settings, CancellationToken cancellation)
    {
        var server = new RedisServer(Parse(settings.Redis));
        var trial = server.Options.Clone();
        (trial.AbortOnConnectFail, trial.ConnectRetry, trial.ConnectTimeout) =
            (true, 0, (int)settings.Timeout.TotalMilliseconds / 2);
        try
        {
            await using var connection = await ConnectionMultiplexer.ConnectAsync(trial).WaitAsync(cancellation);
            await connection.GetDatabase().PingAsync();
            return server;
        }
        catch (Exception failure) when (failure is RedisException or TimeoutException)
        {
            throw failure is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
                || failure.ToString().Contains("NOAUTH", StringComparison.Ordinal)
                ? new InputException(
                    $"Redis at {server} refuses the password.", "Set Cluster:Redis to HOST:PORT,password=PASSWORD.")
                : new InputException(
                    $"Redis does not answer at {server}.", "Start redis-server there, or name another with --redis HOST:PORT.");
        }
    }

    /// <summary>The address alone, since the options may hold a password.</summary>
    public override string ToString() =>
        string.Join(
            ", ",
            Options.EndPoints.Select(point => point is DnsEndPoint named ? $"{named.Host}:{named.Port}" : point.ToString()));

    private static ConfigurationOptions Parse(string text)
    {
        try
        {
            if (!text.Contains("://", StringComparison.Ordinal)
                && ConfigurationOptions.Parse(text) is { EndPoints.Count: > 0 } options)
            {
                options.SetDefaultPorts();
                return options;
            }
        }
        catch (ArgumentException)
        {
            // The parser's message may repeat a password.
        }

        throw new InputException(
            "The address of Redis cannot be read.", "Write it as HOST:PORT, or as HOST:PORT,password=PASSWORD.");
    }
}
