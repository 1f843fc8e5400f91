using Microsoft.Extensions.Logging;

namespace ModularBus.Twin.Service;

/// <summary>The service's log entries. None holds a booking's id or the API key.</summary>
internal static partial class ServiceLog
{
    [LoggerMessage(EventId = 1, Message = "Slot {Slot} is {State}, with {Riders} riders.")]
    public static partial void SlotChanged(this ILogger log, LogLevel level, string slot, string state, int riders);

    [LoggerMessage(2, LogLevel.Error, "Slot {Slot} could not be planned: {Reason}")]
    public static partial void PlanningFailed(this ILogger log, Exception? failure, string slot, string reason);

    [LoggerMessage(3, LogLevel.Error, "A step of the service's own work failed, and will be tried again.")]
    public static partial void LoopFailed(this ILogger log, Exception failure);

    [LoggerMessage(4, LogLevel.Error, "A request to {Route} failed.")]
    public static partial void RequestFailed(this ILogger log, Exception failure, string? route);

    [LoggerMessage(5, LogLevel.Warning, "Drift on {Date}: {Finding}")]
    public static partial void Drifted(this ILogger log, string date, string finding);

    [LoggerMessage(6, LogLevel.Information, "Deleted {Bookings} bookings of the days before {Date}.")]
    public static partial void Forgot(this ILogger log, int bookings, string date);

    /// <summary>Runs a step of a loop, and logs its failure unless it was told to stop.</summary>
    /// <returns>Whether it succeeded.</returns>
    public static async Task<bool> SurviveAsync(this ILogger log, Func<Task> step, CancellationToken stopping)
    {
        try
        {
            await step();
            return true;
        }
        catch (Exception failure)
        {
            if (!stopping.IsCancellationRequested)
            {
                log.LoopFailed(failure);
            }

            return false;
        }
    }
}
