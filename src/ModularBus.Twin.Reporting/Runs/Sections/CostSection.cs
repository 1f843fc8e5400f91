using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>What the operator pays, and the system cost by part. In a slot plan, empty running stands beside that.</summary>
internal static class CostSection
{
    public static Section? Of(RunFacts facts)
    {
        if (facts.Mean(Measure.Riders) + facts.Mean(Measure.Km) == 0)
        {
            return null;
        }

        var parts = Parts(facts);
        var total = new Part("System cost", "", "", null, facts.Day.Cost.Predicted, new(Measure.Cost));
        var bySlot = facts.Slots.Count > 1 ? BySlot(facts, parts) : Html.Empty;
        var meaning = Blocks.Paragraph(
            "The system cost is what the planner minimizes: the operator's money, riders' time and riders left "
            + "behind, each weighted. It is in the scenario's currency, but is not a budget. "
            + Difference(facts, parts));
        return new Section("cost", "System cost", facts.IsWholeDay
            ? Html.Join(
                meaning,
                InFigures(facts, [.. parts, total]),
                facts.Slots.Count > 1 ? Blocks.Details("Realized cost through the day", bySlot) : Html.Empty)
            : Html.Join(
                meaning,
                Blocks.Figure("Cost by part", ByPart(facts, parts)),
                InFigures(facts, [.. parts, total, .. EmptyRunning(facts)]),
                facts.Slots.Count > 1 ? Blocks.Figure("Realized cost by slot", bySlot) : Html.Empty));
    }

    /// <summary>The parts that are the operator's own money, without their weight.</summary>
    public static Section? Paid(RunFacts facts)
    {
        var costs = facts.Scenario.Costs;
        var (planned, paid) = facts.Day.OperatorPays(costs);
        if (!(paid > 0))
        {
            return null;
        }

        var weight = costs.Weights.Operator;
        var parts = Parts(facts).Concat(facts.IsWholeDay ? [] : EmptyRunning(facts))
            .Where(part => part.Realized.Measures is not [Measure.RidingCost or Measure.UnservedCost])
            .Select(part => (part.Name, part.Formula, Planned: part.Predicted / weight, Paid: part.Realized.Of(facts.Mean) / weight))
            .Where(part => part.Planned + part.Paid > 1e-7);
        return new Section("paid", "What the operator pays", Html.Join(
            Table.Of("What the operator pays", parts.Append((Name: "A day", Formula: "", Planned: planned, Paid: paid)))
                .Text("For", part => Html.Of($"{part.Name}<small>{part.Formula}</small>"))
                .Number("Predicted", part => costs.Money(part.Planned, beside: paid))
                .Number("Realized", part => costs.Money(part.Paid, beside: paid))
                .ToHtml(lastRowIsTotal: true),
            Blocks.Note(Html.Of($"""
                {(facts.IsWholeDay ? "Keeping modules on standby" : "Owning modules")} is not priced, and fares are not counted.
                The planner also weighs riders' time and riders left behind: see the <a href="#cost">system cost</a>.
                """))));
    }

    private static Part[] Parts(RunFacts facts)
    {
        var (cost, prices, weights) = (facts.Day.Predicted.Cost, facts.Scenario.Costs, facts.Scenario.Costs.Weights);
        const string Running = "Km in service × the cost per km of each bus's size";
        var hours = facts.IsWholeDay ? "Hours from the time asked to arrival" : "Hours on links";
        return
        [
            .. facts.IsWholeDay
                ? RunningOfDay(facts)
                : [new("Running", Running, Palette.Blue, weights.Operator, cost.Running, new(Measure.RunningCost))],
            new(
                "Incentives",
                "Paid to riders who leave a bus to change",
                Palette.Green,
                weights.Operator,
                cost.Incentives,
                new(Measure.IncentiveCost)),
            new(
                "Riders' time",
                $"{hours} × {Show.Short(prices.RidingPerHour)}",
                Palette.Sky,
                weights.Riding,
                cost.Riding,
                new(Measure.RidingCost)),
            new(
                "Unserved",
                $"Riders not delivered × {Show.Short(prices.UnservedRider)}",
                Palette.Grey,
                weights.Unserved,
                cost.Unserved,
                new(Measure.UnservedCost)),
        ];
    }

    private static Part[] RunningOfDay(RunFacts facts)
    {
        var (fleet, weight, modules) = (facts.Scenario.Fleet, facts.Scenario.Costs.Weights.Operator, facts.Plan.Duties.Count);
        var (empty, standing) = (facts.Day.EmptyCost.Predicted, weight * modules * fleet.CostPerModuleDay);
        var perKm = fleet.CostPerKm.Count == 1 ? Show.Short(fleet.CostPerKm[0]) : "the cost per km of each bus's size";
        return
        [
            new(
                "Km in service",
                $"{Show.Number(facts.Mean(Measure.Km), 1)} km × {perKm}",
                Palette.Blue,
                weight,
                facts.Day.Predicted.Cost.Running - empty - standing,
                new(Measure.RunningCost) { Less = [Measure.EmptyCost, Measure.ModuleCost] }),
            new(
                "Empty km",
                $"{Show.Number(facts.Mean(Measure.EmptyKm), 1)} km × {Show.Short(fleet.EmptyCostPerKm ?? fleet.CostPerKm[0])}",
                Palette.Orange,
                weight,
                empty,
                new(Measure.EmptyCost)),
            new(
                "Modules",
                $"{Show.Number(modules)} planned × {Show.Short(fleet.CostPerModuleDay)}",
                Palette.Purple,
                weight,
                standing,
                new(Measure.ModuleCost)),
        ];
    }

    private static Html ByPart(RunFacts facts, Part[] parts)
    {
        var chart = new Chart(
            "Predicted against realized cost for each part",
            Axis.Numbers("Weighted cost a day"),
            Axis.Rows("", [.. parts.Select(part => part.Name)]),
            heightPixels: 170);
        return chart.Spans("Predicted", Palette.Predicted, parts.Select((part, row) => (row - 0.17, 0.0, part.Predicted)), 0.32)
            .Spans(
                "Realized", Palette.Realized, parts.Select((part, row) => (row + 0.17, 0.0, part.Realized.Of(facts.Mean))), 0.32)
            .ToHtml();
    }

    private static string Difference(RunFacts facts, Part[] parts)
    {
        var (predicted, realized) = facts.Day.Cost;
        if (predicted > realized.Low - 0.005 && predicted < realized.High + 0.005)
        {
            return "It comes out as predicted, within sampling error.";
        }

        double Change(Part part) => part.Realized.Of(facts.Mean) - part.Predicted;
        var largest = parts.MaxBy(part => Math.Sign(realized.Mean - predicted) * Change(part))!;
        return $"It comes out {Show.Number(Math.Abs(realized.Mean - predicted), 2)} {(realized.Mean > predicted ? "above" : "below")} the "
            + $"prediction, chiefly in the part “{largest.Name}” ({Show.Signed(Change(largest), 2)}).";
    }

    private static Part[] EmptyRunning(RunFacts facts) => facts.Day.EmptyKm is { Predicted: 0, Realized.Mean: 0 } ? [] :
    [
        new(
            "Empty running",
            $"Not in the system cost: {Show.Number(facts.Mean(Measure.EmptyKm), 1)} km of modules moving to their next route",
            Palette.Orange,
            facts.Scenario.Costs.Weights.Operator,
            facts.Day.EmptyCost.Predicted,
            new(Measure.EmptyCost)),
    ];

    private static Html InFigures(RunFacts facts, Part[] parts)
    {
        static Html Cell(Part part, string text) => part.Weight is null ? Html.Of($"<b>{text}</b>") : text;
        double Mean(Part part) => part.Realized.Of(facts.Mean);
        var table = Table.Of("Cost by part", parts)
            .Text("Part", part => Html.Of($"{Cell(part, part.Name)}<small>{part.Formula}</small>"))
            .Number("Predicted", part => Cell(part, Show.Number(part.Predicted, 2)))
            .Number("Realized", part => Cell(part, Show.Number(Mean(part), 2)));

        // A whole day's table leaves out the columns that would say nothing.
        if (!facts.IsWholeDay || facts.Day.Cost.Realized.Sd > 0.005)
        {
            table.Number("95% interval", part => Cell(
                part, part.Realized is { Measures: [var only], Less: [] }
                    ? facts.Interval(facts.Day.Realized[only], 2)
                    : Show.Nothing));
        }

        if (!facts.IsWholeDay || parts.Any(part => part.Weight is not (null or 1)))
        {
            table.Number("Weight", part => part.Weight is { } weight ? Show.Short(weight) : "")
                .Number("Realized, unweighted", part => part.Weight is { } weight ? Show.Number(Mean(part) / weight, 2) : "");
        }

        if (facts.IsWholeDay && facts.Mean(Measure.Cost) is > 0 and var cost)
        {
            table.Number("Share", part => part.Weight is null || Mean(part) == 0
                ? Html.Empty
                : Html.Join(Show.Percent(Mean(part) / cost, 0), Blocks.Meter(Mean(part) / cost)));
        }

        return table.ToHtml();
    }

    private static Html BySlot(RunFacts facts, Part[] parts) => SlotBars.Stacked(
        facts,
        $"Realized cost in each {facts.SlotWord}, by part",
        "Weighted cost",
        [.. parts.Select(part => (part.Name, part.Colour, part.Realized))]);

    /// <param name="Weight">Null for the total.</param>
    private sealed record Part(string Name, string Formula, string Colour, double? Weight, double Predicted, Sum Realized);
}
