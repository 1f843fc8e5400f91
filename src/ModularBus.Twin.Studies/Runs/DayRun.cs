using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>A day that was planned and simulated. It holds all that its files and its report are made from.</summary>
/// <param name="Plan">Has passed the plan check.</param>
/// <param name="Planning">How the plan was made; null for one that was read from a file.</param>
public sealed record DayRun(Scenario Scenario, DayPlan Plan, SimulationResult Result, PlanOptions? Planning = null)
{
    public Versions Versions { get; init; } = Versions.Current;

    /// <summary>What a reader of the results should know, such as input that was skipped or a plan that was edited.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What <c>transfers.confidence</c> costs, where that was measured.</summary>
    public ConfidenceCost? ConfidenceCost { get; init; }

    /// <summary>The days that led to this one, where several were run one after another.</summary>
    public LearningHistory? Learning { get; init; }

    /// <summary>Whether the plan may be released; null where it was not put through the gate.</summary>
    public GateResult? Gate { get; init; }

    /// <summary>Whether the plan covers every slot of the scenario. Figures cover only the slots that it does.</summary>
    public bool IsComplete => Plan.Horizon == Horizon.Day || Plan.Slots.Count == Scenario.Slots.Count;

    /// <summary>Plans every slot, and simulates the day.</summary>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static DayRun Of(
        Scenario scenario,
        PlanOptions? planning = null,
        SimulationOptions? simulation = null,
        CancellationToken cancellation = default)
    {
        planning ??= new();
        var plan = DayTwin.Plan(scenario, planning, cancellation: cancellation);
        simulation ??= new() { Seed = planning.Seed, Threads = planning.Threads };
        return new DayRun(scenario, plan, DayTwin.Simulate(scenario, plan, simulation, cancellation: cancellation), planning);
    }

    /// <summary>The whole day's prediction beside its simulation.</summary>
    public Comparison CompareDay()
    {
        var plan = new GeneralPlan(Scenario, Plan);
        return Comparison.Of(plan, null, Prediction.Of(plan), EmptyRun.In(Scenario, Plan), Result.Day);
    }

    /// <summary>Each slot's prediction beside its simulation, in the order of the plan.</summary>
    public IReadOnlyList<Comparison> CompareSlots()
    {
        var (plan, emptyRuns) = (new GeneralPlan(Scenario, Plan), EmptyRun.In(Scenario, Plan));
        return
        [
            .. Prediction.BySlot(plan).Zip(
                Result.Slots,
                (predicted, result) => Comparison.Of(plan, result.SlotSeconds, predicted, emptyRuns, result.Figures)),
        ];
    }

    /// <summary>Replays one of the simulated days, numbered from 1, with all its events.</summary>
    public DayTrace Trace(int replication) => DayTwin.Trace(Scenario, Plan, Result.Seed, replication);

    /// <summary>The verdict.</summary>
    public override string ToString() => Verdict.Of(this).Sentence;
}
