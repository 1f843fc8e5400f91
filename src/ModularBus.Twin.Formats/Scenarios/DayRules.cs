using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>What a whole-day scenario must meet, and which keys belong to one horizon only.</summary>
internal static class DayRules
{
    private const string OrSlots = "or plan slots with --set planning.horizon=slot.";

    private static readonly string[] DayKeys =
        ("promise.waitMinutes promise.rideFactor promise.extraMinutes "
            + "fleet.costPerModuleDay fleet.depots fleet.depotOpens fleet.depotCloses fleet.maxDutyMinutes "
            + "fleet.breakAfterMinutes fleet.breakMinutes fleet.rangeKm fleet.rechargeMinutes fleet.wheelchairPlaces "
            + "fleet.seatsPerWheelchair transfers.perExtraMinute riders.perExtraMinute transfers.onDecline "
            + "demand.bookedMinutesAhead operations.replan operations.cancelShare planning.paddingShare").Split(' ');

    private static readonly string[] SlotKeys =
        ("fleet.buses fleet.maxRouteMinutes fleet.carryOver transfers.confidence transfers.synchronize "
            + "transfers.maxStartDelayMinutes transfers.maxHoldMinutes").Split(' ');

    /// <summary>Refuses the keys that would make other riders of those who booked.</summary>
    public static void CheckDemand(Scenario scenario, DemandSection demand, SettingNode root)
    {
        if (scenario.Planning.Horizon == Horizon.Day && demand is not { Scale: 1, RidersPerSlot: null })
        {
            var key = demand.RidersPerSlot is null ? "demand.scale" : "demand.ridersPerSlot";
            throw root.At(key).Error(
                $"{key} does not apply to a whole-day plan, which takes each booking as it is.", $"Leave it out, {OrSlots}");
        }
    }

    public static void Check(Scenario scenario, SettingNode root)
    {
        if (scenario.Planning.Horizon != Horizon.Day)
        {
            return;
        }

        var fleet = scenario.Fleet;
        if (scenario.Transfers.Offers == OfferKind.Onboard)
        {
            throw root.At("transfers.offers").Error(
                "A whole-day plan offers transfers with the booking, not on board.", $"Choose advance or none, {OrSlots}");
        }

        foreach (var depot in fleet.Depots.Where(depot => scenario.Network.FindStation(depot) is null))
        {
            var finder = new StationFinder(scenario.Network.Stations, []);
            throw root.At("fleet.depots").Error(
                $"The depot {Spelling.Quote(depot)} is no station.",
                (finder.Find(depot) is { } near
                    ? $"Did you mean {Spelling.Quote(finder.Stations[near].Id)}? "
                    : finder.Suggest(depot))
                    + "Use the id of a station in the network.");
        }

        int? Time(string? text, string key) => text is null ? null : Timetable.At(root.At(key), () => scenario.Day.Parse(text));
        if ((Time(fleet.DepotOpens, "fleet.depotOpens") ?? 0) >= Time(fleet.DepotCloses, "fleet.depotCloses"))
        {
            throw root.At("fleet.depotCloses").Error(
                $"The depots close at {fleet.DepotCloses}, which is not after they open at {fleet.DepotOpens ?? "00:00"}.",
                "Write a time past midnight as 24:30.");
        }

        foreach (var booking in scenario.Bookings)
        {
            if (PartyFault(booking, fleet) is var (cause, remedy))
            {
                throw root.At("fleet").Error($"Booking {Spelling.Quote(booking.Id)}: {cause}", remedy);
            }
        }
    }

    /// <summary>Why no bus of a fleet can carry a party, or null.</summary>
    public static (string Cause, string Remedy)? PartyFault(Booking booking, FleetSettings fleet)
    {
        var largest = Math.Min(fleet.CostPerKm.Count, fleet.Modules == 0 ? int.MaxValue : fleet.Modules);
        var chairs = booking.Wheelchairs == 0 ? "" : $", with {Spelling.Count(booking.Wheelchairs, "wheelchair")},";
        return booking.Wheelchairs > booking.Riders
                ? ($"The party of {booking.Riders} has {Spelling.Count(booking.Wheelchairs, "wheelchair")}.",
                    "Count those in wheelchairs among the riders too.")
            : booking.ModulesIn(fleet) > largest
                ? ($"The party of {booking.Riders:N0}{chairs} does not fit the largest bus, which is "
                    + $"{Spelling.Count(largest, "module")} of {Spelling.Count(fleet.SeatsPerModule, "seat")}"
                    + (chairs.Length == 0 ? "." : $" and {Spelling.Count(fleet.WheelchairPlaces, "wheelchair place")}."),
                    $"Split it over several rows, or raise "
                        + $"fleet.seatsPerModule{(chairs.Length == 0 ? "" : ", fleet.wheelchairPlaces")} "
                    + $"or {(largest < fleet.CostPerKm.Count ? "fleet.modules" : "the length of fleet.costPerKm")}.")
            : null;
    }

    public static void Warn(Scenario scenario, SettingNode root, Notes notes)
    {
        var isDay = scenario.Planning.Horizon == Horizon.Day;
        var idle = string.Join(", ", (isDay ? SlotKeys : DayKeys).Where(root.Has));
        notes.AddIf(idle.Length > 0, isDay
            ? $"Of no effect in a whole-day plan: {idle}."
            : $"Of no effect in a slot plan: {idle}. For a plan that honours them, add --set planning.horizon=day.");
        notes.AddIf(
            isDay && scenario.Promise.Reliability is not null && scenario.LiveBookings().Length > 0,
            "promise.reliability sets the slack only of bookings made before the day. For the others, set planning.paddingShare.");
        if (isDay && scenario.Fleet.Depots.Count == 0)
        {
            var depot = scenario.Network.Stations[new DutyLimits(scenario).Depots[0]];
            notes.Add(
                $"fleet.depots is not set, so duties start and end at {Spelling.Quote(depot.Id)}, where most riders board.");
        }
    }
}
