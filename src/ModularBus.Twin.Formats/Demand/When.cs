using ModularBus.Twin.Core;
using NodaTime;
using NodaTime.Text;

namespace ModularBus.Twin.Formats;

/// <summary>When a row's riders want to travel, on the clock of the timetable's zone. All of it may be absent.</summary>
/// <param name="Clock">Seconds after 00:00, which may pass 24 hours.</param>
/// <param name="IsHour">Whether the riders are spread over the hour that starts then.</param>
/// <param name="IsSecondPass">Whether the time is in the second pass through a repeated hour.</param>
internal readonly record struct When(LocalDate? Date, int? Clock, bool IsHour = false, bool IsSecondPass = false)
{
    /// <summary>Whether the riders want to arrive by this time, rather than leave at it.</summary>
    public bool IsArrival { get; init; }

    /// <summary>How long before an arrival they must leave.</summary>
    public int RideSeconds { get; init; }

    /// <summary>How much later will also do, where the row gives a window.</summary>
    public int WindowSeconds { get; init; }

    public When WindowEnd => this with { Clock = Clock + WindowSeconds, WindowSeconds = 0 };

    /// <summary>A moment of a service day. It has a date only where the clock alone would not say which pass it is in.</summary>
    public static When At(ServiceDay day, int seconds) =>
        new When(null, day.ClockSeconds(seconds)) is var plain && plain.SecondsIn(day) == seconds
        ? plain
        : plain with { Date = day.Date, IsSecondPass = true };

    /// <summary>As a demand table spells it.</summary>
    public string ToText(ServiceDay day) => IsSecondPass
        ? OffsetDateTimePattern.Rfc3339.Format(day.ToInstant(SecondsIn(day)).InZone(day.Zone).ToOffsetDateTime())
        : day.Label(SecondsIn(day));

    /// <summary>When the riders leave, or for an arrival the latest that they can, in seconds since the start of a day.</summary>
    public int DepartureIn(ServiceDay day) => SecondsIn(day) + (IsArrival ? WindowSeconds - RideSeconds : 0);

    /// <summary>Seconds since the start of a service day. A time that the clocks skip moves forward with them.</summary>
    public int SecondsIn(ServiceDay day)
    {
        var local = (Date ?? day.Date).AtMidnight().PlusSeconds(Clock ?? 0);
        var passes = day.Zone.MapLocal(local);
        return day.ToSeconds((IsSecondPass && passes.Count == 2 ? passes.Last() : day.Zone.AtLeniently(local)).ToInstant());
    }
}
