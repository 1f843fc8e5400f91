using MathNet.Numerics.Distributions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>Tells a real gap between predicted and realized transfers from the luck of the simulated days.</summary>
internal static class Discrepancies
{
    /// <summary>With fewer days, the spread of a count is too rough to judge by.</summary>
    public const int FewestDays = 10;

    /// <summary>Transfers that differ by less are equal.</summary>
    public const double Rounding = 1e-9;

    /// <summary>Judges the slots together, so that a right plan has any slot flagged in at most 5% of runs.</summary>
    public static Agreement[] BySlot(DayPlan plan, SimulationResult result)
    {
        var tested = Enumerable.Range(0, plan.Slots.Count).Where(slot => result.Slots[slot].Transfers.Count > 0).ToList();
        var agreements = Enumerable.Repeat(Agreement.NoTransfers, plan.Slots.Count).ToArray();
        if (result.Replications < FewestDays)
        {
            tested.ForEach(slot => agreements[slot] = Agreement.Undecided);
            return agreements;
        }

        var flagged = Holm.Rejects([.. tested.Select(slot => ChanceOfGap(plan.Slots[slot], result.Slots[slot], result.Replications))]);
        foreach (var (slot, isFlagged) in tested.Zip(flagged))
        {
            agreements[slot] = !isFlagged ? Agreement.Agrees : Gap(result.Slots[slot]) > 0 ? Agreement.Fewer : Agreement.More;
        }

        return agreements;
    }

    private static double Gap(SlotResult slot) =>
        slot.Transfers.Sum(transfer => transfer.Planned.Predicted) - slot.Figures[Measure.Transfers].Mean;

    // A few days in which all accept show no spread at all, so the spread that the prediction itself implies is a floor.
    private static double ChanceOfGap(SlotPlan plan, SlotResult slot, int days)
    {
        var implied = plan.OfferKind == OfferKind.Advance
            ? Math.Sqrt(slot.Transfers.Sum(transfer => transfer.Planned.Predicted * (1 - transfer.Planned.Willingness)))
            : 0;
        var (gap, sd) = (Math.Abs(Gap(slot)), Math.Max(implied, slot.Figures[Measure.Transfers].Sd));
        return gap < Rounding ? 1 : sd == 0 ? 0 : 2 * StudentT.CDF(0, 1, days - 1, -gap * Math.Sqrt(days) / sd);
    }
}
