using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The CSV tables that follow from a checked plan alone.</summary>
public static class PlanTables
{
    private const string Then = " > ";

    /// <summary>Writes <c>buses.csv</c>, <c>stops.csv</c>, <c>itineraries.csv</c> and <c>unplanned.csv</c>.</summary>
    public static void Write(string folder, Scenario scenario, DayPlan plan)
    {
        Buses(scenario, plan, folder);
        Stops(scenario, plan, folder);
        Itineraries(scenario, plan, folder);
        Unplanned(scenario, plan, folder);
    }

    internal static string StationId(this Scenario scenario, int station) => scenario.Network.Stations[station].Id;

    private static void Buses(Scenario scenario, DayPlan plan, string folder) =>
        CsvTable.Of(from slot in plan.Slots from bus in slot.Buses select (slot, bus))
            .Column("slot", row => scenario.Day.Label(row.slot.SlotSeconds))
            .Column("bus", row => row.bus.Number)
            .Column("modules", row => row.bus.Modules)
            .Column("moduleIds", row => string.Join(" + ", row.bus.ModuleIds))
            .Column("seats", row => row.bus.Modules * scenario.Fleet.SeatsPerModule)
            .Column("mostSeatsHeld", row => SeatsHeld.On(row.slot, row.bus).Max())
            .Column("depart", row => scenario.Day.Format(row.bus.Stops[0].DepartSeconds))
            .Column("arrive", row => scenario.Day.Format(row.bus.Stops[^1].ArriveSeconds))
            .Column("km", row => row.bus.LinksOn(scenario.Network).Sum(link => link.Km))
            .Column("route", row => string.Join(Then, row.bus.Stops.Select(stop => scenario.StationId(stop.Station))))
            .Write(folder, "buses.csv");

    private static void Stops(Scenario scenario, DayPlan plan, string folder) =>
        CsvTable.Of(
                from slot in plan.Slots
                from bus in slot.Buses
                let held = SeatsHeld.On(slot, bus)
                from stop in bus.Stops.Index()
                select (slot, bus, number: stop.Index + 1, stop: stop.Item, held: held.ElementAtOrDefault(stop.Index)))
            .Column("slot", row => scenario.Day.Label(row.slot.SlotSeconds))
            .Column("bus", row => row.bus.Number)
            .Column("stop", row => row.number)
            .Column("station", row => scenario.StationId(row.stop.Station))
            .Column("name", row => scenario.Network.Stations[row.stop.Station].Name)
            .Column("arrive", row => scenario.Day.Format(row.stop.ArriveSeconds))
            .Column("depart", row => scenario.Day.Format(row.stop.DepartSeconds))
            .Column("seatsHeld", row => row.held)
            .Write(folder, "stops.csv");

    private static void Itineraries(Scenario scenario, DayPlan plan, string folder) =>
        CsvTable.Of(from slot in plan.Slots from ride in slot.Itineraries select (slot, ride))
            .Column("slot", row => scenario.Day.Label(row.slot.SlotSeconds))
            .Column("origin", row => scenario.StationId(row.ride.Origin))
            .Column("destination", row => scenario.StationId(row.ride.Destination))
            .Column("riders", row => row.ride.Riders)
            .Column("depart", row => scenario.Day.Format(StopOf(row.slot, row.ride.Legs[0].Bus, row.ride.Origin).DepartSeconds))
            .Column(
                "arrive", row => scenario.Day.Format(StopOf(row.slot, row.ride.Legs[^1].Bus, row.ride.Destination).ArriveSeconds))
            .Column("buses", row => string.Join(Then, row.ride.Legs.Select(leg => leg.Bus)))
            .Column("changeAt", row => string.Join(Then, row.ride.Changes.Select(change => scenario.StationId(change.Feeder.To))))
            .Column("incentive", row => row.ride.Changes.Sum(change => row.slot.OfferAfter(change.Feeder).Incentive))
            .Write(folder, "itineraries.csv");

    private static void Unplanned(Scenario scenario, DayPlan plan, string folder) =>
        CsvTable.Of(from slot in plan.Slots from left in UnplannedRiders.In(scenario, slot) select (slot, left))
            .Column("slot", row => scenario.Day.Label(row.slot.SlotSeconds))
            .Column("origin", row => scenario.StationId(row.left.Origin))
            .Column("destination", row => scenario.StationId(row.left.Destination))
            .Column("riders", row => row.left.Riders)
            .Column("reason", row => row.left.Reason)
            .Write(folder, "unplanned.csv");

    private static Stop StopOf(SlotPlan slot, int bus, int station) =>
        slot.BusNumbered(bus).Stops.First(stop => stop.Station == station);
}
