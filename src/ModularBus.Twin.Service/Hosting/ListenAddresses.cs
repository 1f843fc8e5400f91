using System.Net;

namespace ModularBus.Twin.Service;

/// <summary>Decides where the service may listen. It opens no socket and looks up no name.</summary>
internal static class ListenAddresses
{
    /// <exception cref="InputException">
    /// An address cannot be read, or reaches beyond this machine while there is no API key.
    /// </exception>
    public static IReadOnlyList<IPEndPoint> Of(ServiceSettings settings)
    {
        var urls =
            settings.Urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).DefaultIfEmpty("");
        return
        [
            .. urls.Select(
                url => Parse(url) is var address
                    && (IPAddress.IsLoopback(address.Address) || !string.IsNullOrEmpty(settings.ApiKey))
                ? address
                : throw new InputException(
                    $"{url} can be reached from other machines, and no API key is set.",
                    "Set one in the variable BUSTWIN_Service__ApiKey, or listen on loopback, as in http://127.0.0.1:5080.",
                    "--urls")).Distinct(),
        ];
    }

    private static IPEndPoint Parse(string url)
    {
        var spelled =
            url.Replace("://*", "://[::]", StringComparison.Ordinal).Replace("://+", "://[::]", StringComparison.Ordinal);
        if (!Uri.TryCreate(spelled, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http", PathAndQuery: "/", UserInfo: "" })
        {
            throw new InputException(
                $"\"{url}\" is not an address to listen on.",
                "Write it as http://127.0.0.1:5080. For HTTPS, put a reverse proxy in front.",
                "--urls");
        }

        return uri.Host == "localhost" ? new IPEndPoint(IPAddress.Loopback, uri.Port)
            : IPAddress.TryParse(uri.DnsSafeHost, out var address) ? new IPEndPoint(address, uri.Port)
            : throw new InputException(
                $"{url} names a host, which may stand for any address.",
                "Give localhost or an IP address. Any but loopback needs an API key.",
                "--urls");
    }
}
