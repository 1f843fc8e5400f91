using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Predicted minus realized transfers, in four parts that add up to it. A positive part means that the planner expected too
/// many. The first three are closed forms, so all the sampling error of the simulation is in the fourth.
/// </summary>
public sealed record ErrorSplit(ExpectedTransfers Expected, Estimate Realized)
{
    /// <summary>Predicted minus realized.</summary>
    public Estimate Total => ShortOf(Expected.Predicted);

    /// <summary>P̂ against the planner's own model, on the transfers that the plan chose.</summary>
    public double DrawError => Expected.Predicted - Expected.Believed;

    /// <summary>The planner's model against the true riders.</summary>
    public double BehaviourError => Expected.Believed - Expected.OfTrueRiders;

    /// <summary>Groups on board that yield fewer volunteers than planned, though enough accept on average.</summary>
    public double Shortfall => Expected.OfTrueRiders - Expected.Undisturbed;

    /// <summary>No-shows, denied boardings, missed connections and breakdowns.</summary>
    public Estimate Operations => ShortOf(Expected.Undisturbed);

    /// <summary>The split of the whole day.</summary>
    public static ErrorSplit Of(Scenario scenario, DayPlan plan, SimulationResult result) =>
        new(ExpectedTransfers.Of(scenario, plan), result.Day[Measure.Transfers]);

    /// <summary>The split of one slot.</summary>
    public static ErrorSplit Of(Scenario scenario, SlotPlan plan, SlotResult result) =>
        new(ExpectedTransfers.Of(scenario, plan), result.Figures[Measure.Transfers]);

    private Estimate ShortOf(double expected) =>
        new(expected - Realized.Mean, expected - Realized.High, expected - Realized.Low, Realized.Sd);
}
