namespace ModularBus.Twin.Simulation;

/// <summary>What can happen to a bus, a module or a rider.</summary>
public enum TraceEventKind
{
    Depart,
    Arrive,

    /// <summary>A bus that could leave waits for a feeder, a rider or a closed link.</summary>
    Hold,
    Detour,

    /// <summary>A bus breaks down on the link that starts at this station.</summary>
    Breakdown,
    Cancel,
    Blocked,

    /// <summary>A module is coupled and ready at its bus's first stop.</summary>
    Couple,

    /// <summary>A module's route has ended.</summary>
    Release,

    /// <summary>A rider accepts an offer. Advance offers are answered at the slot time.</summary>
    Accept,
    Refuse,
    Board,

    /// <summary>A rider leaves a bus short of the destination.</summary>
    Alight,

    /// <summary>A rider boards the onward bus of a planned transfer.</summary>
    Transfer,
    Deliver,
    NoShow,
    DeniedBoarding,
    MissedConnection,
    Stranded,

    /// <summary>A rider is given a spare seat on this bus.</summary>
    Rebook,
}

/// <summary>One thing that happened at a bus's stop.</summary>
/// <param name="SlotSeconds">The slot of the bus.</param>
/// <param name="Rider">The rider's number, where the event is a rider's.</param>
/// <param name="Module">The module's number, where the event is a module's or only part of a bus arrives or departs.</param>
/// <param name="Load">The riders aboard afterwards, where a bus arrives or departs.</param>
public readonly record struct TraceEvent(
    int Seconds,
    TraceEventKind Kind,
    int SlotSeconds,
    int Bus,
    int Station,
    int? Rider = null,
    int? Module = null,
    int? Load = null);
