using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The chance that each planned transfer falls short.</summary>
internal static class RiskBlock
{
    private const int Shown = 8;

    // A city's day has tens of thousands, and transfers.csv has them all.
    private const int Folded = 500;

    public static Html Of(RunFacts facts, RunAccuracy accuracy)
    {
        // A lone rider and a large group may both fall short half the time, so the riders at stake set the order.
        var risks = accuracy.Risks
            .OrderByDescending(
                risk => accuracy.Promise is null ? risk.Transfer.Planned.Predicted - risk.Transfer.Accepted.Mean : 0)
            .ThenByDescending(risk => risk.Realized.Mean)
            .ToList();
        var rest = risks.Skip(Shown).Take(Folded).ToList();
        return Html.Join(
            Blocks.Figure(
                "The chance that a transfer falls short",
                TableOf(facts, risks.Take(Shown)),
                "A transfer falls short on a day when fewer riders accept than the plan counts on. The prediction takes P̂ as "
                + $"true. Those {(accuracy.Promise is null ? "whose takers lag furthest behind the plan" : "that fall short most often")} "
                + "come first, and transfers.csv lists them all."),
            rest.Count == 0
                ? Html.Empty
                : Blocks.Details(
                    $"The next {Show.Number(rest.Count)} of {Show.Number(risks.Count)} planned transfers", TableOf(facts, rest)));
    }

    private static Html TableOf(RunFacts facts, IEnumerable<ShortfallRisk> risks)
    {
        return Table.Of("Planned transfers", risks.Select(risk => (Risk: risk, risk.Transfer.Planned)))
            .Text(
                facts.IsWholeDay ? "Booking" : "Slot",
                row => row.Planned.Booking is { } booking
                    ? facts.Plan.Bookings[booking].Id
                    : facts.Scenario.Day.Label(row.Risk.SlotSeconds))
            .Text("Journey", row => $"{facts.NameOf(row.Planned.Origin)} → {facts.NameOf(row.Planned.Destination)}")
            .Text(
                facts.IsWholeDay ? "Change at" : "Leave",
                row => (facts.IsWholeDay ? "" : $"bus {row.Planned.Offer.Bus} at ") + facts.NameOf(row.Planned.Offer.Station))
            .Number("Incentive", row => Show.Short(row.Planned.Offer.Incentive))
            .Number("Riders asked", row => Show.Number(row.Planned.Offered))
            .Number("Predicted to accept", row => Show.Number(row.Planned.Predicted, 2))
            .Number("Accepted", row => Show.Number(row.Risk.Transfer.Accepted.Mean, 2))
            .Number("Days short, predicted", row => Show.Percent(row.Risk.Predicted))
            .Number("Days short, realized", row => Show.Percent(row.Risk.Realized.Mean))
            .ToHtml();
    }
}
