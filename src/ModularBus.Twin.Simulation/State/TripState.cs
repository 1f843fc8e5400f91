namespace ModularBus.Twin.Simulation;

internal enum TripPhase
{
    NotDue,
    AwaitingModules,

    /// <summary>At a stop, with turns at its door still to come.</summary>
    TakingTurns,

    /// <summary>At a stop, and meaning to leave.</summary>
    Standing,
    Running,
    Ended,
}

/// <summary>How a trip is going.</summary>
internal struct TripState
{
    public TripPhase Phase;
    public BusEnding Ending;

    /// <summary>The modules that have joined it, or are on their way, with the shifts that they work.</summary>
    public List<(int Number, Shift Shift)> Modules;

    /// <summary>Modules that are still on an earlier route.</summary>
    public int ModulesAwaited;

    /// <summary>When the last of its modules stands ready at the first stop.</summary>
    public int CoupledSeconds;

    /// <summary>The first of the trips with which it set off as one bus; null until it has.</summary>
    public Trip? Leader;

    /// <summary>The modules of that bus.</summary>
    public int BusModules;
    public int Seats;
    public int Load;
    public int CallsReached;

    /// <summary>When its dwell and its timetable first let it leave the call at which it stands.</summary>
    public int ReadySeconds;

    /// <summary>When it next tries a turn, or to leave. Such an event at another time has been overtaken.</summary>
    public int WakeSeconds;

    /// <summary>Its minutes on links so far.</summary>
    public double RunMinutes;

    /// <summary>The index of the call that it reaches broken down; 0 for none.</summary>
    public int BreaksBefore;
}
