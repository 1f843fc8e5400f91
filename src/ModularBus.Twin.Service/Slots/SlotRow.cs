namespace ModularBus.Twin.Service;

/// <summary>Where a slot stands. The names are stored.</summary>
internal enum SlotState
{
    Open,

    /// <summary>Past its cut-off, and waiting for its plan.</summary>
    Closed,

    /// <summary>It has a plan, which is being simulated and gated.</summary>
    Planned,

    /// <summary>Its plan did not pass the gate, and waits for the operator.</summary>
    Held,

    /// <summary>Riders have their answers. The plan never changes again.</summary>
    Released,
    Completed,

    /// <summary>Its held plan was not released, and no bus runs.</summary>
    Cancelled,

    /// <summary>No plan could be made.</summary>
    Failed,
}

/// <summary>Who released or cancelled a plan. The names are stored.</summary>
internal enum Decider
{
    Gate,
    Operator,
    Policy,
}

/// <summary>A slot as stored.</summary>
internal sealed record SlotRow(SlotKey Key)
{
    public SlotState State { get; init; }

    /// <summary>Those not cancelled.</summary>
    public int Bookings { get; init; }

    public int Riders { get; init; }

    /// <summary>How many plans the slot has had.</summary>
    public int Revision { get; init; }

    /// <summary>Each <c>KEY=VALUE</c> that the operator has asked the next plan to be made with.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>Why the latest attempt to plan failed.</summary>
    public string? Problem { get; init; }

    public Decider? DecidedBy { get; init; }

    public Instant? DecidedAt { get; init; }

    /// <summary>The transfers really made, where they were counted.</summary>
    public int? CountedTransfers { get; init; }

    /// <summary>Of the current plan; null where there is none.</summary>
    public PlanSummary? Summary { get; init; }

    /// <summary>Whether it has a plan that riders were given. A repair may leave a completed slot with none.</summary>
    public bool IsReleased => Summary is not null && State is SlotState.Released or SlotState.Completed;

    public bool IsReleasedDespiteGate => IsReleased && Summary!.Gate.Status != Studies.GateStatus.Passed;

    /// <summary>Whether it has a plan whose modules other slots must do without.</summary>
    public bool HoldsModules => Summary is not null && State != SlotState.Cancelled;
}
