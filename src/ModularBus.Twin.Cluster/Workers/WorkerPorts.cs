using System.Net;
using System.Net.Sockets;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Cluster;

/// <summary>Where a worker listens.</summary>
internal sealed record WorkerPorts(IPAddress Address, int Port, int GatewayPort)
{
    /// <summary>Tries the configured ports, and finds a free one for each that is 0.</summary>
    /// <exception cref="InputException">A port is taken, or the address is not this machine's.</exception>
    public static WorkerPorts Find(ClusterSettings settings)
    {
        var address = IPAddress.Parse(settings.Address);
        using var first = Listen(address, settings.Port, nameof(settings.Port));
        using var second = Listen(address, settings.GatewayPort, nameof(settings.GatewayPort));
        return new WorkerPorts(address, ((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
    }

    public override string ToString() => new IPEndPoint(Address, Port).ToString();

    private static TcpListener Listen(IPAddress address, int port, string key)
    {
        var listener = new TcpListener(address, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            throw failure.SocketErrorCode == SocketError.AddressNotAvailable
                ? new InputException($"{address} is not an address of this machine.", "Give --address one that is.")
                : new InputException(
                    $"Port {port} cannot be used: {failure.Message}.", $"Set Cluster:{key} to another, or to 0 for a free one.");
        }
    }
}
