using System.Net;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;

namespace ModularBus.Twin.Service;

/// <summary>
/// Limits on how fast each client asks, and on how much slow work runs or waits. Beyond them the answer is 429 at once.
/// </summary>
internal static class RateLimits
{
    public const string WhatIf = "what-if";
    public const string Followers = "followers";
    public const string Pages = "pages";
    public const string Backup = "backup";

    /// <summary>Applied before the API key is checked, so that it also slows the guessing of keys.</summary>
    public static RateLimiterOptions ByClient(ServiceSettings settings) => new()
    {
        RejectionStatusCode = StatusCodes.Status429TooManyRequests,
        GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, IPAddress>(context => context.Request.Path == "/healthz"
            ? RateLimitPartition.GetNoLimiter(IPAddress.None)
            : RateLimitPartition.GetFixedWindowLimiter(
                context.Connection.RemoteIpAddress ?? IPAddress.Any,
                _ => new() { PermitLimit = settings.MaxRequestsPerSecond, Window = TimeSpan.FromSeconds(1) })),
    };

    public static void ByRoute(RateLimiterOptions options, ServiceSettings settings)
    {
        options.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        var limits = new[] { (WhatIf, 1, settings.MaxQueuedWhatIfs), (Followers, 200, 0), (Pages, 1, 16), (Backup, 1, 0) };
        foreach (var (name, atOnce, waiting) in limits)
        {
            options.AddConcurrencyLimiter(name, limit => (limit.PermitLimit, limit.QueueLimit) = (atOnce, waiting));
        }
    }
}
