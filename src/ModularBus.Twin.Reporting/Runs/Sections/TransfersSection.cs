using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Predicted against realized transfers, by slot and by incentive.</summary>
internal static class TransfersSection
{
    public static Section Of(RunFacts facts)
    {
        var offers = facts.Slots.SelectMany(slot => slot.Result.Transfers).ToList();
        return new Section("transfers", "Transfers", offers.Count == 0 ? Blocks.Paragraph(WhyNone(facts)) : Html.Join(
            Blocks.Paragraph(Summary(facts)), BySlot(facts), ByIncentive(offers)));
    }

    private static string WhyNone(RunFacts facts) => facts.Slots.All(slot => facts.Plan.OffersIn(slot.Index) == OfferKind.None)
        ? "Transfers are switched off, so every ride is direct."
        : "Transfers are allowed, but this plan offers none.";

    private static string Summary(RunFacts facts)
    {
        var (predicted, realized) = facts.Day.Transfers;
        var spread = realized.Sd == 0
            ? ""
            : $" (95% interval {facts.Interval(realized, 2)}; from day to day, a standard deviation of {Show.Number(realized.Sd, 1)})";
        var missed = facts.Mean(Measure.ConnectionsMissed);
        return $"The plan counts on {Show.Number(predicted, 2)} transfers. Riders made {Show.Number(realized.Mean, 2)} a day{spread}. "
            + $"They accepted {Show.Mean(facts.Mean(Measure.Accepted))} of {Show.Mean(facts.Mean(Measure.Offers))} offers, and "
            + (missed == 0 ? "missed no connection." : $"missed {Show.Mean(missed)} connections.");
    }

    private static Html BySlot(RunFacts facts)
    {
        var slots = facts.Slots.Select(
            slot => (X: (double)slot.Index, slot.Figures.Transfers.Predicted, slot.Figures.Transfers.Realized)).ToList();
        var chart = new Chart(
            $"Predicted against realized transfers in each {facts.SlotWord}", facts.SlotAxis, Axis.Numbers("Transfers"));
        var width = Chart.BarWidth(slots.Count);
        chart.Bars("Predicted", Palette.PredictedPale, slots.Select(slot => (slot.X, 0.0, slot.Predicted)), width);
        if (facts.Run.Result.Replications > 1)
        {
            chart.Whiskers("Single days, ± one standard deviation", Palette.Sky, slots.Select(
                slot => (slot.X, Math.Max(0, slot.Realized.Mean - slot.Realized.Sd), slot.Realized.Mean + slot.Realized.Sd)));
        }

        chart.Intervals(
            "Realized, with 95% interval",
            Palette.Realized,
            slots.Select(slot => (slot.X, slot.Realized.Mean, Math.Max(0, slot.Realized.Low), slot.Realized.High)),
            size: slots.Count > 20 ? 6 : 9);
        return Blocks.Figure(
            $"Predicted against realized, by {facts.SlotWord}",
            chart.ToHtml(),
            "A dot below the top of its bar means fewer transfers than planned. The interval is that of the mean, and may be smaller "
            + "than its dot. The light line shows how much single days vary.");
    }

    private static Html ByIncentive(List<TransferResult> offers)
    {
        static Html Sum(IEnumerable<TransferResult> level, Func<TransferResult, double> of) => Show.Number(level.Sum(of), 1);
        var table = Table.Of(
            "Transfers by incentive", offers.GroupBy(offer => offer.Planned.Offer.Incentive).OrderBy(level => level.Key))
            .Text("Incentive", level => level.Key == 0 ? "unpaid" : Show.Short(level.Key))
            .Number("Offers planned", level => Show.Number(level.Sum(offer => offer.Planned.Offered)))
            .Number("Predicted transfers", level => Sum(level, offer => offer.Planned.Predicted))
            .Number("Realized transfers", level => Sum(level, offer => offer.Completed.Mean));
        return Blocks.Figure("By incentive", table.ToHtml());
    }
}
