using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>The system cost by part and by slot, with empty running on a line of its own.</summary>
internal static class CostSection
{
    public static Section? Of(RunFacts facts)
    {
        if (facts.Mean(Measure.Riders) + facts.Mean(Measure.Km) == 0)
        {
            return null;
        }

        var (cost, prices, weights) = (facts.Day.Predicted.Cost, facts.Scenario.Costs, facts.Scenario.Costs.Weights);
        Part[] parts =
        [
            new(
                "Running",
                "Km in service × the cost per km of each bus's size",
                weights.Operator,
                cost.Running,
                Measure.RunningCost),
            new(
                "Incentives",
                "Paid to riders who leave a bus to change",
                weights.Operator,
                cost.Incentives,
                Measure.IncentiveCost),
            new(
                "Riders' time",
                $"Hours on links × {Show.Short(prices.RidingPerHour)}",
                weights.Riding,
                cost.Riding,
                Measure.RidingCost),
            new(
                "Unserved",
                $"Riders not delivered × {Show.Short(prices.UnservedRider)}",
                weights.Unserved,
                cost.Unserved,
                Measure.UnservedCost),
        ];
        return new Section("cost", "Cost", Html.Join(
            Blocks.Paragraph(
                "The system cost is what the planner minimizes: the operator's money, riders' time and riders left behind, each weighted. "
                + $"It is in the scenario's currency, but is not a budget. {Difference(facts, parts)}"),
            Blocks.Figure("Cost by part", ByPart(facts, parts)),
            InFigures(facts, [.. parts, new("System cost", "", null, cost.Total, Measure.Cost), .. EmptyRunning(facts)]),
            facts.Slots.Count > 1 ? Blocks.Figure("Realized cost by slot", BySlot(facts)) : Html.Empty));
    }

    private static Html ByPart(RunFacts facts, Part[] parts)
    {
        var chart = new Chart(
            "Predicted against realized cost for each part",
            Axis.Numbers("Weighted cost a day"),
            Axis.Rows("", [.. parts.Select(part => part.Name)]),
            heightPixels: 170);
        return chart.Spans("Predicted", Palette.Predicted, parts.Select((part, row) => (row - 0.17, 0.0, part.Predicted)), 0.32)
            .Spans("Realized", Palette.Realized, parts.Select((part, row) => (row + 0.17, 0.0, facts.Mean(part.Measure))), 0.32)
            .ToHtml();
    }

    private static string Difference(RunFacts facts, Part[] parts)
    {
        var (predicted, realized) = facts.Day.Cost;
        if (predicted > realized.Low - 0.005 && predicted < realized.High + 0.005)
        {
            return "It comes out as predicted, within sampling error.";
        }

        double Change(Part part) => facts.Mean(part.Measure) - part.Predicted;
        var largest = parts.MaxBy(part => Math.Sign(realized.Mean - predicted) * Change(part))!;
        return $"It comes out {Show.Number(Math.Abs(realized.Mean - predicted), 2)} {(realized.Mean > predicted ? "above" : "below")} the "
            + $"prediction, chiefly in the part “{largest.Name}” ({Show.Signed(Change(largest), 2)}).";
    }

    private static Part[] EmptyRunning(RunFacts facts) => facts.Day.EmptyKm is { Predicted: 0, Realized.Mean: 0 } ? [] :
    [
        new(
            "Empty running",
            $"Not in the system cost: {Show.Number(facts.Mean(Measure.EmptyKm), 1)} km of modules moving to their next route",
            facts.Scenario.Costs.Weights.Operator,
            facts.Day.EmptyCost.Predicted,
            Measure.EmptyCost),
    ];

    private static Html InFigures(RunFacts facts, Part[] parts)
    {
        static Html Cell(Part part, string text) => part.Measure == Measure.Cost ? Html.Of($"<b>{text}</b>") : text;
        return Table.Of("Cost by part", parts)
            .Text("Part", part => Html.Of($"{Cell(part, part.Name)}<small>{part.Formula}</small>"))
            .Number("Predicted", part => Cell(part, Show.Number(part.Predicted, 2)))
            .Number("Realized", part => Cell(part, Show.Number(facts.Mean(part.Measure), 2)))
            .Number("95% interval", part => Cell(part, facts.Interval(facts.Day.Realized[part.Measure], 2)))
            .Number("Weight", part => part.Weight is { } weight ? Show.Short(weight) : "")
            .Number(
                "Realized, unweighted",
                part => part.Weight is { } weight ? Show.Number(facts.Mean(part.Measure) / weight, 2) : "")
            .ToHtml();
    }

    private static Html BySlot(RunFacts facts) => SlotBars.Stacked(
        facts,
        "Realized cost in each slot, by part",
        "Weighted cost",
        ("Running", Palette.Blue, [Measure.RunningCost]),
        ("Incentives", Palette.Green, [Measure.IncentiveCost]),
        ("Riders' time", Palette.Sky, [Measure.RidingCost]),
        ("Unserved", Palette.Grey, [Measure.UnservedCost]));

    private sealed record Part(string Name, string Formula, double? Weight, double Predicted, Measure Measure);
}
