using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>What each module does and whom it carries: the two tables from which others can check and price a plan.</summary>
internal static class DutyTables
{
    /// <summary>Writes <c>duties.csv</c> and <c>rides.csv</c>.</summary>
    public static void Write(string folder, GeneralPlan plan)
    {
        Duties(plan, folder);
        Rides(plan, folder);
    }

    private static void Duties(GeneralPlan plan, string folder)
    {
        var (scenario, day) = (plan.Scenario, plan.Scenario.Day);
        CsvTable.Of(
                from duty in plan.Duties
                from run in duty.Runs
                from way in plan.WaysOf(run).Index()
                select (duty.Module, Run: plan.Runs[run], Way: way.Item, Stop: way.Index))
            .Column("module", move => move.Module)
            .Column("slot", move => day.Label(move.Run.SlotSeconds))
            .Column("bus", move => move.Run.Bus)
            .Column("from", move => scenario.StationId(move.Way.From))
            .Column("to", move => scenario.StationId(move.Way.To))
            .Column("depart", move => day.Format(move.Run.Stops[move.Stop].DepartSeconds))
            .Column("arrive", move => day.Format(move.Run.Stops[move.Stop + 1].ArriveSeconds))
            .Column("km", move => move.Way.Km)
            .Column("coupledWith", move => string.Join(" + ", move.Run.Modules.Where(module => module != move.Module)))
            .Write(folder, "duties.csv");
    }

    private static void Rides(GeneralPlan plan, string folder)
    {
        var (scenario, day) = (plan.Scenario, plan.Scenario.Day);
        string? Clock(int? seconds) => seconds is { } given ? day.Format(given) : null;
        CsvTable.Of(
                from parts in ModuleSeating.Journeys(plan).GroupBy(journey => journey.Booking)
                orderby parts.Key
                let promise = plan.Horizon == Horizon.Day ? plan.Promises[parts.Key] : (Promise?)null
                from part in parts.Index()
                from leg in part.Item.Rides.Index()
                select (Part: part.Index + 1, Journey: part.Item, Leg: leg.Index + 1, Ride: leg.Item, Promise: promise))
            .Column("booking", row => plan.Bookings[row.Journey.Booking].Id)
            .Column("riders", row => row.Journey.Riders)
            .Column("slot", row => day.Label(plan.Runs[row.Ride.Board.Run].SlotSeconds))
            .Column("module", row => row.Ride.Module)
            .Column("from", row => scenario.StationId(plan[row.Ride.Board].Station))
            .Column("to", row => scenario.StationId(plan[row.Ride.Alight].Station))
            .Column("board", row => day.Format(row.Ride.BoardSeconds))
            .Column("alight", row => day.Format(row.Ride.AlightSeconds))
            .Column("incentive", row => row.Ride.Incentive)
            .Column("bus", row => plan.Runs[row.Ride.Board.Run].Bus)
            .Column("part", row => row.Part)
            .Column("leg", row => row.Leg)
            .Column("wheelchairs", row => row.Journey.Wheelchairs)
            .Column("boardFrom", row => Clock(row.Promise?.BoardFrom))
            .Column("boardBy", row => Clock(row.Promise?.BoardBy))
            .Column("arriveAfter", row => Clock(row.Promise is { ArriveFrom: > 0 and var from } ? from : null))
            .Column("arriveBy", row => Clock(row.Promise?.ArriveBy))
            .Column("maxRideMinutes", row => row.Promise?.MaxRideSeconds / 60.0)
            .Write(folder, "rides.csv");
    }
}
