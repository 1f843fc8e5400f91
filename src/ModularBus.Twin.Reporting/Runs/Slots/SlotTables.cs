using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>One slot's buses and offers in words and figures.</summary>
internal static class SlotTables
{
    public static Html Buses(Scenario scenario, SlotFacts slot)
    {
        string Name(Stop stop) => scenario.Network.Stations[stop.Station].Name;
        string Runs(PlannedBus bus) =>
            $"{Show.Minute(scenario.Day, bus.Stops[0].DepartSeconds)}–{Show.Minute(scenario.Day, bus.Stops[^1].ArriveSeconds)}";
        return ByBus("Buses", slot)
            .Text("Route", bus => Html.Of($"{Name(bus.Stops[0])} → {Name(bus.Stops[^1])}<small>{Runs(bus)}, {bus.Stops.Count} stops</small>"))
            .Number("Modules", bus => $"{bus.Modules}")
            .Number("Seats booked", bus => Show.Number(
                slot.Journeys.Sum(journey => journey.Riders * journey.Rides.Count(ride => ride.Board.Run == bus.Run))))
            .ToHtml();
    }

    public static Html Stops(Scenario scenario, SlotFacts slot)
    {
        string Call(Stop stop, bool last) =>
            $"{scenario.Network.Stations[stop.Station].Name} ({Show.Minute(scenario.Day, last ? stop.ArriveSeconds : stop.DepartSeconds)})";
        return ByBus("Stops and times", slot)
            .Text(
                "Departures, and the last arrival",
                bus => string.Join(" → ", bus.Stops.Select(stop => Call(stop, stop == bus.Stops[^1]))))
            .ToHtml();
    }

    public static Html Offers(GeneralPlan plan, SlotFacts slot)
    {
        var scenario = plan.Scenario;
        var onward = slot.Connections.ToLookup(
            change => plan.OfferAfter(change.Feeder), change => plan.Runs[change.Onward.Board.Run].Bus);
        var offers = slot.Result.Transfers.GroupBy(transfer => transfer.Planned.Offer)
            .OrderByDescending(offer => offer.Sum(transfer => transfer.Planned.Predicted));
        return Table.Of("Transfer offers", offers)
            .Text("Transfer at", offer => scenario.Network.Stations[offer.Key.Station].Name)
            .Number("Buses", offer => $"{offer.Key.Bus} → {string.Join(", ", onward[offer.Key].Distinct().Order())}")
            .Number("Incentive", offer => Show.Short(offer.Key.Incentive))
            .Number("Riders offered", offer => Show.Number(offer.Sum(transfer => transfer.Planned.Offered)))
            .Number("Planner's willingness", offer => Show.Percent(offer.First().Planned.Willingness, 0))
            .Number("True willingness", offer => Show.Percent(scenario.TrueRiders.Probability(offer.Key.Incentive), 0))
            .Number("Predicted transfers", offer => Show.Number(offer.Sum(transfer => transfer.Planned.Predicted), 1))
            .Number("Realized transfers", offer => Show.Number(offer.Sum(transfer => transfer.Completed.Mean), 1))
            .ToHtml();
    }

    private static Table<PlannedBus> ByBus(string name, SlotFacts slot) => Table.Of(name, slot.Buses.OrderBy(bus => bus.Number))
        .Text("Bus", bus => Legend.Key($"{bus.Number}", RouteMap.ColourOf(bus.Number), Swatch.Box));
}
