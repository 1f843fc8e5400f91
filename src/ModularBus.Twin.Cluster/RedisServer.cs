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
    /// <param name="needsScripts">A worker lists itself by a script, which Orleans would try again for a minute.</param>
    /// <exception cref="InputException">It cannot be used.</exception>
    public static async Task<RedisServer> ReachAsync(ClusterSettings settings, bool needsScripts, CancellationToken cancellation)
    {
        var server = new RedisServer(Parse(settings.Redis));
        var trial = server.Options.Clone();
        (trial.AbortOnConnectFail, trial.ConnectRetry, trial.ConnectTimeout) =
            (true, 0, (int)settings.Timeout.TotalMilliseconds / 2);
        try
        {
            await using var connection = await ConnectionMultiplexer.ConnectAsync(trial).WaitAsync(cancellation);
            await connection.GetDatabase().PingAsync();
            if (needsScripts)
            {
                await connection.GetDatabase().ScriptEvaluateAsync("return 1");
            }

            return server;
        }
        catch (Exception failure) when (failure is RedisException or TimeoutException)
        {
            throw failure is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
                || failure.ToString().Contains("NOAUTH", StringComparison.Ordinal)
                ? new InputException(
                    $"Redis at {server} refuses the password.", "Set Cluster:Redis to HOST:PORT,password=PASSWORD.")
                : server.Explain(failure) ?? server.Silent();
        }
    }

    /// <summary>The server's part in a failure. Null where it had none.</summary>
    public InputException? Explain(Exception? failure) => failure switch
    {
        null => null,
        RedisServerException => Refuses(failure.Message.TrimEnd('.')),

        // The client does not send a write to a replica at all.
        RedisConnectionException or RedisCommandException when failure.Message.Contains("replica", StringComparison.Ordinal) =>
            Refuses("READONLY, since it is a replica"),
        RedisException or RedisTimeoutException => Silent(),
        _ => Explain(failure.InnerException),
    };

    /// <summary>The address alone, since the options may hold a password.</summary>
    public override string ToString() =>
        string.Join(
            ", ",
            Options.EndPoints.Select(point => point is DnsEndPoint named ? $"{named.Host}:{named.Port}" : point.ToString()));

    private InputException Silent() =>
        new($"Redis does not answer at {this}.", "Start redis-server there, or name another with --redis HOST:PORT.");

    private InputException Refuses(string reply)
    {
        bool Says(string code) => reply.Contains(code, StringComparison.Ordinal);
        return new(
            $"Redis at {this} refuses the reads or writes that keep the list of workers: {reply}.",
            Says("READONLY") ? "Name its primary with --redis HOST:PORT."
            : Says("OOM") ? "Raise its maxmemory, or free some of its memory."
            : Says("NOPERM") || Says("ACL") ? "Let its user read, write and run scripts on the keys bustwin/members/*."
            : "Mend that, or name another server with --redis HOST:PORT.");
    }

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
