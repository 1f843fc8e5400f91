using Microsoft.Extensions.Logging;

namespace ModularBus.Twin.Service;

/// <summary>The service's log entries. None holds a booking's id or the API key.</summary>
internal static partial class ServiceLog
{
    [LoggerMessage(EventId = 1, Message = "Slot {Slot} is {State}, with {Riders} riders.")]
    public static partial void SlotChanged(this ILogger log, LogLevel level, string slot, string state, int riders);

    [LoggerMessage(2, LogLevel.Error, "Slot {Slot} could not be planned: {Reason}")]
    public static partial void PlanningFailed(this ILogger log, Exception? failure, string slot, string reason);

    [LoggerMessage(3, LogLevel.Error, "A step of the slot loop failed, and will be tried again.")]
    public static partial void LoopFailed(this ILogger log, Exception failure);

    [LoggerMessage(4, LogLevel.Error, "A request to {Route} failed.")]
    public static partial void RequestFailed(this ILogger log, Exception failure, string? route);

    [LoggerMessage(5, LogLevel.Warning, "Drift on {Date}: {Finding}")]
    public static partial void Drifted(this ILogger log, string date, string finding);
}
