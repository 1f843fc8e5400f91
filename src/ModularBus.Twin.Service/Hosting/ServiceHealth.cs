using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ModularBus.Twin.Service;

/// <summary>
/// Healthy while the store takes writes and the slot loop, which reads it ten times a second, keeps going round.
/// </summary>
internal sealed class ServiceHealth(Database database, SlotLoop loop) : IHealthCheck
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        if (database.WriteFault is not null)
        {
            // An unhealthy service may be sent no more bookings, so it must find out by itself that the disk has room again.
            await database.WriteAsync(
                session => session.Run("INSERT OR REPLACE INTO facts VALUES ('probe', hex(randomblob(8)))"));
        }

        return loop.Silence > LongestSilence
            ? HealthCheckResult.Unhealthy("The slot loop has stalled.")
            : HealthCheckResult.Healthy();
    }
}
