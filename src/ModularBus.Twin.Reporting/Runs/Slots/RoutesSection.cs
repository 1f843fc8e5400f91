namespace ModularBus.Twin.Reporting;

/// <summary>The plan, one slot at a time: its map, buses, times, loads and offers.</summary>
internal static class RoutesSection
{
    // These keep the page small enough to send. The run's tables always hold the whole plan.
    private const int MostSlots = 50;
    private const int MostStops = 8_000;

    private const int MostBusesUnfolded = 16;

    public static Section? Of(RunFacts facts)
    {
        if (facts.Busiest is not { } first)
        {
            return null;
        }

        var slots = Drawn(facts, first);
        var options = slots.Select(slot => Html.Of(
            $"<option{Html.Flag("selected", slot == first)}>{slot.Label} · {Show.Count(slot.Figures.Predicted.Riders, "rider")}</option>"));
        var picker = Html.Of($"""
            <div class="controls picker"><button data-slot-step="-1" aria-label="Earlier slot">‹</button>
            <select id="slot-picker" aria-label="Slot">{options}</select><button data-slot-step="1" aria-label="Later slot">›</button></div>
            """);
        return new Section("routes", "Routes", Html.Join(
            slots.Count < facts.Slots.Count
                ? Blocks.Note($"The {slots.Count} busiest of {facts.Slots.Count} slots are drawn. The whole plan is in plan.json and buses.csv.")
                : Html.Empty,
            slots.Count > 1 ? picker : Html.Empty,
            Html.Join(slots.Select(slot => Html.Of($"""<div class="slot"{Html.Flag("hidden", slot != first)}>{Panel(facts, slot)}</div>""")))));
    }

    private static List<SlotFacts> Drawn(RunFacts facts, SlotFacts first)
    {
        // Each map repeats the network, whose stations and links take about this share of a stop's room.
        var network = (facts.Scenario.Network.Stations.Count / 8) + (facts.Scenario.Network.Links.Count / 30);
        var stops = 0;
        return
        [
            .. facts.Slots.OrderBy(slot => slot != first).ThenByDescending(slot => slot.Figures.Predicted.Riders).Take(MostSlots)
                .TakeWhile(slot => (stops += network + slot.Buses.Sum(bus => bus.Stops.Count)) <= MostStops || slot == first)
                .OrderBy(slot => slot.Index),
        ];
    }

    private static Html Panel(RunFacts facts, SlotFacts slot)
    {
        var (scenario, plan, predicted) = (facts.Scenario, facts.Plan, slot.Figures.Predicted);
        if (slot.Buses.Count == 0)
        {
            return Blocks.Paragraph(predicted.Riders == 0
                ? $"Nobody is booked for {slot.Label}, and no bus runs."
                : $"No bus runs at {slot.Label}, which leaves {Show.Count(predicted.Riders, "rider")} unserved.");
        }

        var summary =
            $"{Show.Count(slot.Buses.Count, "bus", "buses")} with {Show.Count(slot.Buses.Sum(bus => bus.Modules), "module")}, "
            + $"expected to serve {Show.Mean(predicted.Served)} of {Show.Count(predicted.Riders, "rider")} "
            + $"at a system cost of {Show.Number(predicted.Cost.Total, 2)}.";
        var map = Blocks.Figure(
            "Route map",
            Html.Join(RouteMap.Picker(slot), RouteMap.Draw(scenario, facts.Layout, slot)),
            "A wider line is a bus of more modules. Its number is near its start, and an arrow near its end. Heavy rings are transfer points. "
            + Map.Caveat(scenario.Network, facts.Layout));
        var buses = slot.Buses.Count > MostBusesUnfolded
            ? Blocks.Details($"All {slot.Buses.Count} buses", SlotTables.Buses(scenario, slot))
            : Blocks.Figure("Buses", SlotTables.Buses(scenario, slot));
        return Html.Join(
            Blocks.Paragraph(Html.Of($"<b>{slot.Label}:</b> {summary} {SlotsSection.Status(facts, slot)}")),
            Html.Of($"""<div class="{(Map.IsDense(facts.Layout) ? "" : "beside")}">{map}{buses}</div>"""),
            Blocks.Details("Stops and times", SlotTables.Stops(scenario, slot)),
            Blocks.Columns(
                Blocks.Figure(
                    "Time and distance",
                    BusCharts.TimeDistance(plan, slot),
                    "Each bus climbs as it drives, and ends at its length in km. Level parts are stops."),
                Blocks.Figure(
                    "Load against seats",
                    BusCharts.Load(plan, slot),
                    "Colour is the seats held on each link. The figures are the most held, and the seats.")),
            slot.Result.Transfers.Count > 0 ? Blocks.Figure("Transfer offers", SlotTables.Offers(plan, slot)) : Html.Empty);
    }
}
