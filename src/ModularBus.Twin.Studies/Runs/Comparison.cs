using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>What the planner expected of a slot or a day, beside what the simulation made of it.</summary>
/// <param name="EmptyRuns">As timetabled.</param>
public sealed record Comparison(Prediction Predicted, IReadOnlyList<EmptyRun> EmptyRuns, Figures<Estimate> Realized)
{
    public ComparedFigure Transfers => new(Predicted.Transfers, Realized[Measure.Transfers]);

    public ComparedFigure Served => new(Predicted.Served, Realized[Measure.Served]);

    public ComparedFigure Cost => new(Predicted.Cost.Total, Realized[Measure.Cost]);

    public ComparedFigure EmptyKm => new(EmptyRuns.Sum(run => run.Km), Realized[Measure.EmptyKm]);

    public ComparedFigure EmptyCost => new(EmptyRuns.Sum(run => run.Cost), Realized[Measure.EmptyCost]);
}

/// <summary>One figure as predicted, and as realized over the simulated days.</summary>
public readonly record struct ComparedFigure(double Predicted, Estimate Realized);
