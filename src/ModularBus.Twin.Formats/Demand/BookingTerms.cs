namespace ModularBus.Twin.Formats;

/// <summary>What a row asks of a whole-day plan, before its times meet a service day.</summary>
internal sealed record BookingTerms
{
    public string Id { get; init; } = "";

    public When? Time { get; init; }

    public When? Earliest { get; init; }

    public When? Latest { get; init; }

    public When? ArriveAfter { get; init; }

    public When? ArriveBy { get; init; }

    /// <summary>When the booking was made. A date alone is the start of that day.</summary>
    public When? BookedAt { get; init; }

    public double? MaxRideMinutes { get; init; }

    public int BoardingSeconds { get; init; }

    public int AlightingSeconds { get; init; }

    public int Wheelchairs { get; init; }

    /// <summary>The terms of a row with one time or one window.</summary>
    public static BookingTerms Of(When when) => when switch
    {
        { Clock: null } => new(),
        { IsArrival: true } => new() { ArriveAfter = when.WindowSeconds > 0 ? when : null, ArriveBy = when.WindowEnd },
        { WindowSeconds: > 0 } => new() { Earliest = when, Latest = when.WindowEnd },
        _ => new() { Time = when },
    };
}
