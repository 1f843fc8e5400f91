namespace ModularBus.Twin.Core;

/// <summary>How a booking stands with the dispatcher. Saved days rely on the numbers: add new ones at the end.</summary>
internal enum Standing
{
    Refused,

    /// <summary>It has seats, and has yet to answer the offer of a change.</summary>
    Offered,

    /// <summary>It has a promise. After trouble it may for a time have no seat.</summary>
    Promised,
    Declined,
    Cancelled,
}

/// <summary>A booking, and what the dispatcher has told its party.</summary>
internal sealed record Reservation(Booking Booking, Promise Promise, Standing Standing)
{
    /// <summary>Why it was refused.</summary>
    public UnplannedReason? Reason { get; init; }

    /// <summary>The change of module that is offered, or agreed.</summary>
    public Change? Change { get; init; }

    /// <summary>When it first began to board, or is expected to once a module has set off for it.</summary>
    public int? BoardSeconds { get; init; }

    /// <summary>Where it was put off short of its destination, and from when it can board there.</summary>
    public (int Station, int Seconds)? Stranded { get; init; }
}

/// <summary>A paid change of module. Its times hold the two rides apart, so that each can be moved by itself.</summary>
/// <param name="HasFallback">Whether the party rides directly if it declines.</param>
/// <param name="StartSeconds">The first ride starts no sooner.</param>
/// <param name="AlightSeconds">It ends no sooner.</param>
/// <param name="OnwardSeconds">The second ride starts no sooner.</param>
internal sealed record Change(
    int Station, double Incentive, bool HasFallback, int StartSeconds, int AlightSeconds, int OnwardSeconds)
{
    /// <summary>The minutes by which the change lengthens the trip, as the party is told.</summary>
    public int ExtraMinutes { get; init; }
}

/// <summary>When a party is now expected to start boarding and alighting, or did.</summary>
/// <param name="Modules">Those of its rides in order, or all that it fills.</param>
/// <param name="SpareSeconds">By how much the tightest limit that is still ahead is kept; below 0, by how much one is broken.</param>
internal readonly record struct Outlook(IReadOnlyList<int> Modules, int BoardSeconds, int ArriveSeconds, int SpareSeconds);
