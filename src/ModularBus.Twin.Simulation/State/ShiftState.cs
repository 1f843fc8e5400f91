namespace ModularBus.Twin.Simulation;

/// <summary>How a shift is going, and the module that works it.</summary>
internal struct ShiftState
{
    /// <summary>The number of the planned module, or of the standby that took over.</summary>
    public int Module;

    /// <summary>How many of its trips it has joined or given up.</summary>
    public int TripsTaken;
    public int ErrandsDone;

    /// <summary>Whether it has given up a trip, or ended one early, since it last joined one.</summary>
    public bool OffCourse;

    /// <summary>Where it was last set free; null for a module that starts wherever it is needed.</summary>
    public int? Station;

    /// <summary>When it could drive on from there.</summary>
    public int FreeSeconds;

    /// <summary>When it last reached the end of a trip or of an empty move; null before the first.</summary>
    public int? ArrivedSeconds;

    /// <summary>The trip that it then made; null after an empty move.</summary>
    public Trip? ArrivedOn;

    /// <summary>The slot of its latest trip.</summary>
    public ScheduledSlot Slot;

    /// <summary>When its work began; null while the module is unused.</summary>
    public int? StartedSeconds;

    /// <summary>When its latest work ended.</summary>
    public int EndedSeconds;

    /// <summary>In a whole-day plan, the riders aboard.</summary>
    public int Load;

    /// <summary>When the latest boarding or alighting ends.</summary>
    public int DoorSeconds;

    /// <summary>The same, with the dwell that follows.</summary>
    public int ClearSeconds;
}
