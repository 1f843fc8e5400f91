using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>The totals of a day from which a sweep's indicators are made, whether predicted or simulated.</summary>
internal readonly record struct DayTotals(
    double Riders, double Served, double Transfers, double Cost, double Km, double RidingMinutes, double WaitMinutes)
{
    /// <summary>The riders who were promised times, took them up and came. A slot plan promises none.</summary>
    public double Promised { get; private init; }

    public double PromisesKept { get; private init; }

    public double Modules { get; private init; }

    public double EmptyKm { get; private init; }

    public static DayTotals Predicted(GeneralPlan plan)
    {
        var day = Prediction.Of(plan);
        var promised = plan.Horizon == Horizon.Day ? day.Served : 0;
        var waits = day.StartWaitMinutes + day.TransferWaitMinutes;
        return new(day.Riders, day.Served, day.Transfers, day.Cost.Total, day.Km, day.RidingMinutes, waits)
        {
            Promised = promised,
            PromisesKept = promised,
            Modules = plan.Duties.Count,
            EmptyKm = plan.Runs.Index().Where(run => run.Item.Bus is null).Sum(run => plan.WaysOf(run.Index).Sum(way => way.Km)),
        };
    }

    public static DayTotals Realized(GeneralPlan plan, Func<Measure, double> total) => new(
        total(Measure.Riders),
        total(Measure.Served),
        total(Measure.Transfers),
        total(Measure.Cost),
        total(Measure.Km),
        total(Measure.RidingMinutes),
        total(Measure.StartWaitMinutes) + total(Measure.TransferWaitMinutes))
    {
        Promised = plan.Horizon == Horizon.Day ? Limits.Promised(total) : 0,
        PromisesKept = plan.Horizon == Horizon.Day ? total(Measure.PromiseKept) : 0,
        Modules = plan.Duties.Count,
        EmptyKm = total(Measure.EmptyKm),
    };
}
