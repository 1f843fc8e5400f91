using Microsoft.Extensions.Logging;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Service;

/// <summary>All that a <see cref="TwinService"/> is started with.</summary>
public sealed record ServiceSetup(Scenario Scenario, ServiceSettings Settings)
{
    /// <summary>A time limit here can only shorten the one that each slot's deadline sets.</summary>
    public PlanOptions Planning { get; init; } = new();

    /// <summary>For each forecast, and for each stress of a gate.</summary>
    public int Replications { get; init; } = 1000;

    /// <summary>Whether the scenario's demand books, and its true riders answer, on a fast clock.</summary>
    public bool Demo { get; init; }

    /// <summary>Where a simulated clock starts: a date and time in ISO 8601, or a time on the scenario's date.</summary>
    public string? ClockStart { get; init; }

    /// <summary>Simulated seconds for each real one. Without this, a start or a demo, the clock is the real one.</summary>
    public double? Speed { get; init; }

    /// <summary>Whether a damaged database is repaired before the start. The service's warnings say what was done.</summary>
    public bool Repair { get; init; }

    public Action<ILoggingBuilder>? Logging { get; init; }

    internal Source Source => Demo ? Source.Simulated : Source.Observed;

    /// <summary>Tests put a planner here that fails or stalls.</summary>
    internal Func<Scenario, Slot, FleetState, SlotPlan?, PlanOptions, CancellationToken, SlotPlan> PlanSlot { get; init; } =
        Planner.ReplanSlot;
}
