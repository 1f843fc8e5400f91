using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>What the planner expected of a slot or a day, beside what the simulation made of it.</summary>
/// <param name="EmptyRuns">As timetabled.</param>
public sealed record Comparison(Prediction Predicted, IReadOnlyList<EmptyRun> EmptyRuns, Figures<Estimate> Realized)
{
    public Horizon Horizon { get; init; }

    /// <summary>The riders for whom the plan holds no seat.</summary>
    public int UnseatedRiders { get; init; }

    /// <summary>The weighted cost of the modules whose duties a whole-day plan begins in this time.</summary>
    public double PlannedModuleCost { get; init; }

    public ComparedFigure Transfers => new(Predicted.Transfers, Realized[Measure.Transfers]);

    public ComparedFigure Served => new(Predicted.Served, Realized[Measure.Served]);

    /// <summary>A plan keeps its promise to all whom it serves. That of a slot plan is only to deliver them.</summary>
    public ComparedFigure PromiseKept => Horizon == Horizon.Day ? new(Predicted.Served, Realized[Measure.PromiseKept]) : Served;

    /// <summary>The realized figure includes late bookings that found no seat.</summary>
    public ComparedFigure Refused => new(UnseatedRiders, Realized[Measure.NotPlanned]);

    public ComparedFigure Km => new(Predicted.Km, Realized[Measure.Km]);

    public ComparedFigure ModuleCost => new(PlannedModuleCost, Realized[Measure.ModuleCost]);

    public ComparedFigure Cost => new(Predicted.Cost.Total, Realized[Measure.Cost]);

    public ComparedFigure EmptyKm => new(EmptyRuns.Sum(run => run.Km), Realized[Measure.EmptyKm]);

    public ComparedFigure EmptyCost => new(EmptyRuns.Sum(run => run.Cost), Realized[Measure.EmptyCost]);

    /// <summary>The money that the operator pays out, as planned and as the mean of the simulated days.</summary>
    internal (double Predicted, double Realized) OperatorPays(CostSettings costs) => (
        (Predicted.Cost.Running + Predicted.Cost.Incentives + (Horizon == Horizon.Day ? 0 : EmptyCost.Predicted))
            / costs.Weights.Operator,
        OperatorPays(costs, Horizon, Mean));

    /// <summary>Riders' km, of the km of all seats in service.</summary>
    internal double Occupancy => Mean(Measure.RiderKm) / Mean(Measure.SeatKm);

    internal double RidersPerServiceHour => 60 * Mean(Measure.Served) / Mean(Measure.ServiceMinutes);

    /// <summary>
    /// Km in service and empty, modules and incentives, without their weight. A weight of 0 leaves no trace of them, and gives NaN.
    /// </summary>
    internal static double OperatorPays(CostSettings costs, Horizon horizon, Func<Measure, double> total) =>
        (total(Measure.RunningCost) + total(Measure.IncentiveCost) + (horizon == Horizon.Day ? 0 : total(Measure.EmptyCost)))
        / costs.Weights.Operator;

    internal double Mean(Measure measure) => Realized[measure].Mean;

    /// <summary>The comparison for one slot of a plan or, given none, for all.</summary>
    internal static Comparison Of(
        GeneralPlan plan, int? slotSeconds, Prediction predicted, IEnumerable<EmptyRun> emptyRuns, Figures<Estimate> realized)
    {
        bool Counts(int seconds) => seconds == (slotSeconds ?? seconds);
        var modules = plan.Horizon == Horizon.Day ? plan.Duties.Count(duty => Counts(plan.Runs[duty.Runs[0]].SlotSeconds)) : 0;
        var journeys = plan.Journeys.Where(journey => Counts(plan.Bookings[journey.Booking].SlotSeconds));
        return new Comparison(predicted, [.. emptyRuns.Where(run => Counts(run.SlotSeconds))], realized)
        {
            Horizon = plan.Horizon,
            UnseatedRiders = predicted.Riders - journeys.Sum(journey => journey.Riders),
            PlannedModuleCost = plan.Scenario.Costs.Weights.Operator * modules * plan.Scenario.Fleet.CostPerModuleDay,
        };
    }
}

/// <summary>One figure as predicted, and as realized over the simulated days.</summary>
public readonly record struct ComparedFigure(double Predicted, Estimate Realized);
