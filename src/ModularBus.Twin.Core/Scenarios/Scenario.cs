namespace ModularBus.Twin.Core;

/// <summary>Everything needed to plan and simulate one service day, read and validated. It refers to no file.</summary>
public sealed record Scenario
{
    public required string Name { get; init; }

    public required Network Network { get; init; }

    public required ServiceDay Day { get; init; }

    /// <summary>In order of time, no two at the same time.</summary>
    public required IReadOnlyList<Slot> Slots { get; init; }

    /// <summary>What readers of a report should know of the scenario, such as where its data come from.</summary>
    public string? Description { get; init; }

    /// <summary>Whether the demand is invented rather than observed. Reports say so.</summary>
    public bool DemandIsMadeUp { get; init; }

    public IReadOnlyList<SkippedRiders> Skipped { get; init; } = [];

    public FleetSettings Fleet { get; init; } = new();

    public CostSettings Costs { get; init; } = new();

    public TransferSettings Transfers { get; init; } = new();

    public RiderSettings Riders { get; init; } = new();

    public OperationSettings Operations { get; init; } = new();

    public GateSettings Gate { get; init; } = new();

    /// <summary>The scenario's own stresses; null for the built-in set.</summary>
    public IReadOnlyList<StressSettings>? Stresses { get; init; }

    public PlanningSettings Planning { get; init; } = new();

    public PromiseSettings Promise { get; init; } = new();

    /// <summary>The single bookings that the day horizon plans. <see cref="Slots"/> then holds the same riders, counted.</summary>
    public IReadOnlyList<Booking> Bookings { get; init; } = [];

    /// <summary>The riders as the planner believes them to be.</summary>
    public ChoiceModel BelievedRiders =>
        new(Transfers.Constant, Transfers.PerIncentive, Transfers.ConstantSd, Transfers.PerIncentiveSd)
        {
            PerExtraMinute = Transfers.PerExtraMinute,
        };

    /// <summary>The riders as they are in the simulation.</summary>
    public ChoiceModel TrueRiders => new(
        Riders.Constant ?? Transfers.Constant,
        Riders.PerIncentive ?? Transfers.PerIncentive,
        Riders.ConstantSd ?? Transfers.ConstantSd,
        Riders.PerIncentiveSd ?? Transfers.PerIncentiveSd)
    {
        PerExtraMinute = Riders.PerExtraMinute ?? Transfers.PerExtraMinute,
    };

    /// <summary>The slot at exactly this time, or null.</summary>
    public Slot? FindSlot(int seconds) => Slots.FirstOrDefault(slot => slot.Seconds == seconds);

    /// <summary>The slot in whose figures a time of a whole-day plan counts: the last that has begun, or else the first.</summary>
    public Slot SlotDuring(int seconds) => Slots.LastOrDefault(slot => slot.Seconds <= seconds) ?? Slots[0];

    /// <summary>The running times with which a slot at this time is timetabled and costed.</summary>
    public RunningTimes RunningTimesAt(int seconds) => new(Operations.Traffic.ByHour?[Day.ClockHour(seconds)] ?? 1);
}
