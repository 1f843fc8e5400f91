using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace ModularBus.Twin.Service;

/// <summary>Keeps out other sites that a browser has open, and callers without a key. It notes the role of the others.</summary>
internal sealed class RequestGuard(RequestDelegate next, ServiceSetup setup)
{
    private readonly (Role Role, byte[] Hash)[] keys = [.. setup.Settings.Keys().Select(each => (each.Role, Hash(each.Key)))];

    public Task InvokeAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        if (!IsOwnHost(request.Host.Host))
        {
            throw new Refusal(
                400, "host", "The service does not answer to this host name. Add the name to Service:AllowedHosts.");
        }

        if (IsFromAnotherSite(request))
        {
            throw new Refusal(
                403,
                "origin",
                "Pages of other sites may not call this service. Call it from a server, or from its own dashboard.");
        }

        var role = keys.Length == 0 || request.Path == "/healthz" ? Role.Operator : RoleOf(Hash(KeyIn(request)));
        if (role is null)
        {
            // The challenge makes a browser ask for the key, and then send it with every request of the dashboard.
            headers.WWWAuthenticate = "Basic realm=\"bustwin\"";
            throw new Refusal(
                401, "api-key", "Send the API key as Authorization: Bearer KEY. In a browser, give it as the password.");
        }

        context.Items[typeof(Role)] = role;
        return next(context);
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static string KeyIn(HttpRequest request)
    {
        Span<byte> decoded = stackalloc byte[1024];
        return request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) switch
        {
            [var scheme, var key] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => key,
            [var scheme, var pair] when scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
                && Convert.TryFromBase64String(pair, decoded, out var length) =>
                    Encoding.UTF8.GetString(decoded[..length]).Split(':', 2)[^1],
            _ => request.Headers["X-Api-Key"].ToString(),
        };
    }

    // Another site may link to the dashboard, and do no more. Schemes are not compared, since a proxy may end TLS.
    private static bool IsFromAnotherSite(HttpRequest request) =>
        (request.Headers.Origin.Count > 0
            && !string.Equals(
                request.Headers.Origin.ToString().Split("://", 2)[^1], request.Host.Value, StringComparison.OrdinalIgnoreCase))
        || (request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
            && !(HttpMethods.IsGet(request.Method) && request.Path == "/"));

    private Role? RoleOf(byte[] hash) =>
        keys.Where(key => CryptographicOperations.FixedTimeEquals(key.Hash, hash)).Select(key => (Role?)key.Role).LastOrDefault();

    // A site that points its own name at this machine still sends that name. Where a key is needed, it gains nothing by that.
    private bool IsOwnHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && (IPAddress.IsLoopback(address) || keys.Length > 0))
        || setup.Settings.AllowedHosts.Contains(host, StringComparer.OrdinalIgnoreCase)
        || (keys.Length > 0 && setup.Settings.AllowedHosts.Count == 0);
}
