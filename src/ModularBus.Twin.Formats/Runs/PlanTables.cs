using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The CSV tables that follow from a checked plan alone.</summary>
public static class PlanTables
{
    private const string Then = " > ";

    /// <summary>
    /// Writes <c>duties.csv</c>, <c>rides.csv</c>, <c>buses.csv</c>, <c>stops.csv</c>, <c>itineraries.csv</c> and
    /// <c>unplanned.csv</c>.
    /// </summary>
    public static void Write(string folder, Scenario scenario, DayPlan plan)
    {
        var general = new GeneralPlan(scenario, plan);
        DutyTables.Write(folder, general);
        Buses(scenario, general, folder);
        Stops(scenario, general, folder);
        Itineraries(scenario, general, folder);
        Unplanned(scenario, plan.Horizon == Horizon.Day ? Refused(general) : LeftOut(general, plan.Slots), folder);
    }

    internal static string StationId(this Scenario scenario, int station) => scenario.Network.Stations[station].Id;

    internal static string? BookingId(this Scenario scenario, int? booking) =>
        booking is { } index ? scenario.Bookings[index].Id : null;

    /// <summary>The runs that may carry riders, by slot, each with its position.</summary>
    internal static IEnumerable<(int Index, Run Run)> BusRuns(this GeneralPlan plan) =>
        plan.Runs.Index().Where(run => run.Item.Bus is not null).OrderBy(run => run.Item.SlotSeconds);

    /// <summary>A bus's name in the whole day, such as <c>08:15/2</c>.</summary>
    internal static string BusName(this ServiceDay day, Run run) => $"{day.Label(run.SlotSeconds)}/{run.Bus}";

    private static void Buses(Scenario scenario, GeneralPlan plan, string folder) =>
        CsvTable.Of(plan.BusRuns())
            .Column("slot", row => scenario.Day.Label(row.Run.SlotSeconds))
            .Column("bus", row => row.Run.Bus)
            .Column("modules", row => row.Run.Modules.Count)
            .Column("moduleIds", row => string.Join(" + ", row.Run.Modules))
            .Column("seats", row => row.Run.Modules.Count * scenario.Fleet.SeatsPerModule)
            .Column("mostSeatsHeld", row => plan.LoadsOf(row.Index).Max())
            .Column("depart", row => scenario.Day.Format(row.Run.Stops[0].DepartSeconds))
            .Column("arrive", row => scenario.Day.Format(row.Run.Stops[^1].ArriveSeconds))
            .Column("km", row => plan.WaysOf(row.Index).Sum(way => way.Km))
            .Column("route", row => string.Join(Then, row.Run.Stops.Select(stop => scenario.StationId(stop.Station))))
            .Write(folder, "buses.csv");

    private static void Stops(Scenario scenario, GeneralPlan plan, string folder) =>
        CsvTable.Of(from bus in plan.BusRuns() from stop in bus.Run.Stops.Index() select (bus, stop.Index, stop: stop.Item))
            .Column("slot", row => scenario.Day.Label(row.bus.Run.SlotSeconds))
            .Column("bus", row => row.bus.Run.Bus)
            .Column("stop", row => row.Index + 1)
            .Column("station", row => scenario.StationId(row.stop.Station))
            .Column("name", row => scenario.Network.Stations[row.stop.Station].Name)
            .Column("arrive", row => scenario.Day.Format(row.stop.ArriveSeconds))
            .Column("depart", row => scenario.Day.Format(row.stop.DepartSeconds))
            .Column("seatsHeld", row => plan.LoadsOf(row.bus.Index).ElementAtOrDefault(row.Index))
            .Write(folder, "stops.csv");

    private static void Itineraries(Scenario scenario, GeneralPlan plan, string folder)
    {
        IEnumerable<string> BusesOf(Journey journey) =>
            from ride in journey.Rides
            from index in plan.Along(ride).Select(visit => visit.Run).Distinct()
            let run = plan.Runs[index]
            select run.SlotSeconds == plan.Bookings[journey.Booking].SlotSeconds ? $"{run.Bus}" : scenario.Day.BusName(run);

        CsvTable.Of(from journey in plan.Journeys select (journey, booking: plan.Bookings[journey.Booking]))
            .Column("slot", row => scenario.Day.Label(row.booking.SlotSeconds))
            .Column("origin", row => scenario.StationId(row.booking.Origin))
            .Column("destination", row => scenario.StationId(row.booking.Destination))
            .Column("riders", row => row.journey.Riders)
            .Column("depart", row => scenario.Day.Format(plan[row.journey.Rides[0].Board].DepartSeconds))
            .Column("arrive", row => scenario.Day.Format(row.journey.Rides[^1].AlightSeconds))
            .Column("buses", row => string.Join(Then, BusesOf(row.journey)))
            .Column("changeAt", row => string.Join(
                Then, row.journey.Connections.Select(change => scenario.StationId(plan[change.Feeder.Alight].Station))))
            .Column("incentive", row => row.journey.Rides.Sum(ride => ride.Incentive))
            .Column("booking", row => row.booking.Id)
            .Write(folder, "itineraries.csv");
    }

    private static void Unplanned(
        Scenario scenario, IEnumerable<(Booking Booking, UnplannedReason Reason)> left, string folder) =>
        CsvTable.Of(left)
            .Column("slot", row => scenario.Day.Label(row.Booking.SlotSeconds))
            .Column("origin", row => scenario.StationId(row.Booking.Origin))
            .Column("destination", row => scenario.StationId(row.Booking.Destination))
            .Column("riders", row => row.Booking.Riders)
            .Column("reason", row => row.Reason)
            .Column("booking", row => row.Booking.Id)
            .Write(folder, "unplanned.csv");

    private static IEnumerable<(Booking, UnplannedReason)> Refused(GeneralPlan plan) =>
        RefusedBooking.In(plan).Select(refused => (plan.Bookings[refused.Booking], refused.Reason));

    // A slot may seat a part of a group.
    private static IEnumerable<(Booking, UnplannedReason)> LeftOut(GeneralPlan plan, IEnumerable<SlotPlan> slots)
    {
        var groups = plan.Bookings.ToDictionary(booking => (booking.SlotSeconds, booking.Origin, booking.Destination));
        return
            from slot in slots
            from left in UnplannedRiders.In(plan.Scenario, slot)
            select (groups[(slot.SlotSeconds, left.Origin, left.Destination)] with { Riders = left.Riders }, left.Reason);
    }
}
