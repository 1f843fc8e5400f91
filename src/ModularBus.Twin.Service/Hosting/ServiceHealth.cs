using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ModularBus.Twin.Service;

/// <summary>
/// Healthy while the store has shown no damage and takes writes, and the slot loop and the dispatcher, which each go round ten
/// times a second, keep doing so.
/// </summary>
internal sealed class ServiceHealth(Database database, SlotLoop loop, DayLoop dispatch) : IHealthCheck
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    /// <summary>The status, and on a second line the reason for a bad one.</summary>
    public static Task WriteAsync(HttpContext context, HealthReport report)
    {
        context.Response.ContentType = "text/plain";
        var reasons = report.Entries.Values.Select(entry => entry.Description).OfType<string>();
        return context.Response.WriteAsync(string.Join('\n', reasons.Prepend(report.Status.ToString())));
    }

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        if (database is { WriteFault: not null, DamageFound: null })
        {
            // An unhealthy service may be sent no more bookings, so it must find out by itself that the disk has room again.
            Task probe = database.WriteAsync(
                session => session.Run("INSERT OR REPLACE INTO facts VALUES ('probe', hex(randomblob(8)))"));
            await probe.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        var reason = database.DamageFound is { } damage ? $"The database is damaged. {damage} {Damage.ByRepair}"
            : database.WriteFault is { } fault ? $"The database takes no writes. {fault}"
            : loop.Silence > LongestSilence ? "The slot loop has stalled."
            : dispatch.Silence > LongestSilence ? "The dispatcher has stalled."
            : null;
        return reason is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy(reason);
    }
}
