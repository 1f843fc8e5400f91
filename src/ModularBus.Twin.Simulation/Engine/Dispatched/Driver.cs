using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

internal enum DriverPhase
{
    /// <summary>Ready for an order.</summary>
    Free,
    Driving,

    /// <summary>At the station of its order, until it can start.</summary>
    Standing,
}

/// <summary>A module as it really is, whatever the dispatcher expects of it.</summary>
internal sealed class Driver(int module, int station, ScheduledSlot slot) : IStop
{
    public int Module => module;

    public int Station { get; set; } = station;

    public DriverPhase Phase { get; set; }

    /// <summary>When it next acts, unless it is free.</summary>
    public int WakeSeconds { get; set; }

    /// <summary>Its order as it was sent.</summary>
    public Order Order { get; set; }

    /// <summary>When its latest order was done; null before the first.</summary>
    public int? DoneSeconds { get; set; }

    public int? StartedSeconds { get; set; }

    public List<Party> Aboard { get; } = [];

    public int Load { get; set; }

    /// <summary>The modules with which it is coupled, itself among them; empty while it is alone.</summary>
    public IReadOnlyList<Driver> Coupled { get; set; } = [];

    /// <summary>Whether it has met those modules, and has yet to leave with them.</summary>
    public bool IsAboutToLeave { get; set; }

    public bool BreaksDown { get; set; }

    /// <summary>The slot in whose figures its latest drive counts.</summary>
    public ScheduledSlot Slot { get; set; } = slot;

    /// <summary>Up to when its time in service has been counted.</summary>
    public int ServedUntil { get; set; }

    int IStop.SlotSeconds => Slot.Seconds;

    /// <summary>A traced day learns its buses' numbers only at its end, and until then names the module.</summary>
    int IStop.Bus => module;

    double IStop.RunMinutes => 0;
}
