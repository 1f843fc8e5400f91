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

    /// <summary>Judges the day's total, as one test.</summary>
    public static Agreement OfDay(DayRun run) =>
        Judge([Gap.Over(SlotsOf(run), run.Result.Day[Measure.Transfers])], run.Result.Replications)[0];

    /// <summary>Judges the slots together, so that a right plan has any slot flagged in at most 5% of runs.</summary>
    public static Agreement[] BySlot(DayRun run) => Judge(
        [.. SlotsOf(run).Select(slot => Gap.Over([slot], slot.Result.Figures[Measure.Transfers]))], run.Result.Replications);

    private static IEnumerable<(OfferKind Offers, SlotResult Result)> SlotsOf(DayRun run)
    {
        var plan = new GeneralPlan(run.Scenario, run.Plan);
        return run.Result.Slots.Select((slot, index) => (plan.OffersIn(index), slot));
    }

    private static Agreement[] Judge(List<Gap> gaps, int days)
    {
        var agreements = gaps.Select(gap => gap.HasTransfers ? Agreement.Undecided : Agreement.NoTransfers).ToArray();
        var tested = gaps.Index().Where(gap => gap.Item.HasTransfers && days >= FewestDays).ToList();
        foreach (var ((index, gap), flagged) in tested.Zip(Holm.Rejects([.. tested.Select(gap => gap.Item.ChanceIn(days))])))
        {
            agreements[index] = !flagged ? Agreement.Agrees : gap.Size > 0 ? Agreement.Fewer : Agreement.More;
        }

        return agreements;
    }

    /// <param name="Size">Predicted less realized.</param>
    /// <param name="Sd">The spread of one day's transfers.</param>
    private readonly record struct Gap(bool HasTransfers, double Size, double Sd)
    {
        // A few days on which all accept show no spread at all, so the spread that the prediction itself implies is a floor.
        public static Gap Over(IEnumerable<(OfferKind Offers, SlotResult Result)> slots, Estimate realized)
        {
            var transfers =
                slots.SelectMany(slot => slot.Result.Transfers, (slot, made) => (slot.Offers, made.Planned)).ToList();
            var predicted = transfers.Sum(transfer => transfer.Planned.Predicted);
            var implied = transfers
                .Where(transfer => transfer.Offers == OfferKind.Advance)
                .Sum(transfer => transfer.Planned.Predicted * (1 - transfer.Planned.Willingness) * transfer.Planned.PartySize());
            return new Gap(
                predicted > 0 || realized.Mean > 0, predicted - realized.Mean, Math.Max(Math.Sqrt(implied), realized.Sd));
        }

        /// <summary>The two-sided p-value of Student's t.</summary>
        public double ChanceIn(int days) =>
            Math.Abs(Size) < Rounding ? 1 : Sd == 0 ? 0 : 2 * StudentT.CDF(0, 1, days - 1, -Math.Abs(Size) * Math.Sqrt(days) / Sd);
    }
}
