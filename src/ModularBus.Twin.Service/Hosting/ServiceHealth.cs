using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ModularBus.Twin.Service;

/// <summary>Healthy while the store takes writes and the slot loop, which reads it ten times a second, keeps going round.</summary>
internal sealed class ServiceHealth(Database database, SlotLoop loop) : IHealthCheck
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) => Task.FromResult(
        database.WriteFault is { } fault ? HealthCheckResult.Unhealthy($"The latest write failed: {fault}")
        : loop.Silence > LongestSilence ? HealthCheckResult.Unhealthy("The slot loop has stalled.")
        : HealthCheckResult.Healthy());
}
