using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>The totals of a day from which a sweep's indicators are made, whether predicted or simulated.</summary>
internal readonly record struct DayTotals(
    double Riders, double Served, double Transfers, double Cost, double Km, double RidingMinutes, double WaitMinutes)
{
    public static DayTotals Of(Prediction day) =>
        new(day.Riders, day.Served, day.Transfers, day.Cost.Total, day.Km, day.RidingMinutes,
            day.StartWaitMinutes + day.TransferWaitMinutes);

    public static DayTotals Of(Func<Measure, double> total) => new(
        total(Measure.Riders),
        total(Measure.Served),
        total(Measure.Transfers),
        total(Measure.Cost),
        total(Measure.Km),
        total(Measure.RidingMinutes),
        total(Measure.StartWaitMinutes) + total(Measure.TransferWaitMinutes));
}
