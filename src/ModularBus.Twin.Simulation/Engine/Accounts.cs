using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Works out what follows from a day's counts.</summary>
internal static class Accounts
{
    private const double Rounding = 1e-9;

    /// <summary>Until now, running costs, modules and incentives stand in the ledger unweighted.</summary>
    public static void Close(Scenario scenario, Schedule schedule)
    {
        var day = schedule.Tally.All;
        foreach (var slot in schedule.Slots)
        {
            var tally = slot.Tally;
            var (running, minutes) = (tally[Measure.RunningCost], tally[Measure.RidingMinutes]);
            if (schedule.WholeDay)
            {
                running += (tally[Measure.EmptyKm] * (scenario.Fleet.EmptyCostPerKm ?? scenario.Fleet.CostPerKm[0]))
                    + tally[Measure.ModuleCost];
                minutes += tally[Measure.StartWaitMinutes] + tally[Measure.TransferWaitMinutes];
            }

            var cost = scenario.Costs.Weigh(
                running, tally[Measure.IncentiveCost], minutes, tally[Measure.Riders] - tally[Measure.Served]);
            tally[Measure.RunningCost] = cost.Running;
            tally[Measure.IncentiveCost] = cost.Incentives;
            tally[Measure.RidingCost] = cost.Riding;
            tally[Measure.UnservedCost] = cost.Unserved;
            tally[Measure.Cost] = cost.Total;
            tally[Measure.EmptyCost] = EmptyRun.CostOf(scenario, tally[Measure.EmptyKm]);
            tally[Measure.ModuleCost] *= scenario.Costs.Weights.Operator;
            tally[Measure.Refused] = tally[Measure.NotPlanned];
            foreach (var transfer in slot.Transfers)
            {
                transfer.Tally[TransferCount.FellShort] =
                    transfer.Tally[TransferCount.Accepted] < transfer.Planned.Predicted - Rounding ? 1 : 0;
            }

            var counts = tally.All;
            for (var measure = 0; measure < day.Length; measure++)
            {
                day[measure] += counts[measure];
            }
        }
    }
}
