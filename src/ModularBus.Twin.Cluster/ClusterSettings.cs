using System.Net;
using Microsoft.Extensions.Logging;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Cluster;

/// <summary>How workers and studies find each other: the <c>Cluster</c> section of <c>appsettings.json</c>.</summary>
public sealed record ClusterSettings
{
    /// <summary>
    /// The Redis server that lists the workers: <c>HOST:PORT</c>, then any StackExchange.Redis options, such as
    /// <c>,password=…</c>.
    /// </summary>
    public string Redis { get; init; } = "127.0.0.1:6379";

    /// <summary>Keeps apart the clusters that share a Redis server.</summary>
    public string Name { get; init; } = "bustwin";

    /// <summary>The IP address on which a worker listens, and at which others reach it.</summary>
    public string Address { get; init; } = "127.0.0.1";

    /// <summary>The port on which a worker hears other workers. 0 takes a free one.</summary>
    public int Port { get; init; }

    /// <summary>The port on which a worker hears studies. 0 takes a free one.</summary>
    public int GatewayPort { get; init; }

    /// <summary>How long a silence lasts before a worker is taken for dead, from 1 to 3600. It does not limit a job.</summary>
    public double TimeoutSeconds { get; init; } = 10;

    /// <summary>How much of the log of Orleans goes to standard error.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.None;

    internal TimeSpan Timeout => TimeSpan.FromSeconds(TimeoutSeconds);

    /// <summary>The interval between signs of life, several of which must be missed before anything is given up.</summary>
    internal TimeSpan Heartbeat => Timeout / 5;

    /// <exception cref="InputException">A setting cannot be used.</exception>
    internal void Check()
    {
        Require(!string.IsNullOrWhiteSpace(Name), nameof(Name), Name, "a name, the same for the workers and the study");
        Require(TimeoutSeconds is >= 1 and <= 3600, nameof(TimeoutSeconds), TimeoutSeconds, "from 1 to 3600");
        Require(Port is >= 0 and <= IPEndPoint.MaxPort, nameof(Port), Port, "a port number, or 0 for a free one");
        Require(
            GatewayPort is >= 0 and <= IPEndPoint.MaxPort && (GatewayPort == 0 || GatewayPort != Port),
            nameof(GatewayPort),
            GatewayPort,
            "a port number other than Port, or 0 for a free one");
        Require(
            IPAddress.TryParse(Address, out var address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any),
            nameof(Address),
            Address,
            "the one IP address at which other machines reach this one");
    }

    private static void Require(bool holds, string key, object value, string wanted)
    {
        if (!holds)
        {
            throw new InputException($"Cluster:{key} is \"{value}\".", $"It must be {wanted}.");
        }
    }
}
