namespace ModularBus.Twin.Core;

/// <summary>Why a plan holds no seat for a rider.</summary>
public enum UnplannedReason
{
    /// <summary>No path of links leads from the origin to the destination.</summary>
    Unreachable,

    /// <summary>No route within the limit covers the trip and, with advance offers, no two that can connect.</summary>
    TooFar,

    /// <summary>Even the fastest ride costs more than leaving the rider unserved.</summary>
    NotWorthRiding,

    /// <summary>No bus of the plan runs from the origin to the destination, and no transfer was planned.</summary>
    NoBus,

    /// <summary>A bus of the plan runs there, but is full on the way.</summary>
    NoSeat,

    /// <summary>
    /// A bus of the plan runs there and has room, but the plan leaves the seat unused, as for too long a detour.
    /// </summary>
    SeatNotOffered,

    /// <summary>Nobody may board at the origin.</summary>
    NoBoarding,

    /// <summary>Nobody may alight at the destination.</summary>
    NoAlighting,

    /// <summary>The trip takes two buses, and nobody may change at any station where they could meet.</summary>
    NoTransfer,

    /// <summary>Even a direct ride cannot keep the booking's windows and its longest ride.</summary>
    PromiseTooTight,

    /// <summary>No duty from a depot can make the ride within the depots' hours, the longest duty, the breaks and the range.</summary>
    OutsideDuty,

    /// <summary>A module is to spare, but the search found no way to serve the booking for less than leaving it unserved.</summary>
    NotWorthServing,

    /// <summary>No module is to spare, and the search found no place in their duties that is worth its cost.</summary>
    FleetBusy,
}

/// <summary>Riders of one group for whom a plan holds no seat.</summary>
public sealed record UnplannedRiders(int Origin, int Destination, int Riders, UnplannedReason Reason)
{
    /// <summary>The riders left out of a plan that has passed the plan check.</summary>
    public static IReadOnlyList<UnplannedRiders> In(Scenario scenario, SlotPlan plan)
    {
        var itineraries = plan.Itineraries.ToLookup(itinerary => (itinerary.Origin, itinerary.Destination));
        var held = plan.Buses.ToDictionary(bus => bus.Number, bus => SeatsHeld.On(plan, bus));
        var obstacles = new TripObstacles(scenario, plan.SlotSeconds, plan.OfferKind);
        return
        [
            .. from booked in scenario.FindSlot(plan.SlotSeconds)!.Groups
               let planned = itineraries[(booked.Origin, booked.Destination)].Sum(itinerary => itinerary.Riders)
               where planned < booked.Riders
               select new UnplannedRiders(booked.Origin, booked.Destination, booked.Riders - planned, Why(booked, planned > 0)),
        ];

        UnplannedReason Why(RiderGroup group, bool partlyPlanned)
        {
            if (!partlyPlanned && obstacles.Of(group) is { } obstacle)
            {
                return obstacle;
            }

            var hasRoom = (
                from bus in plan.Buses
                let board = bus.IndexOf(@group.Origin)
                let alight = bus.IndexOf(@group.Destination)
                where board >= 0 && board < alight
                select held[bus.Number].Take(board..alight).Max() < bus.Modules * scenario.Fleet.SeatsPerModule).ToList();
            return hasRoom.Contains(true) ? UnplannedReason.SeatNotOffered
                : hasRoom.Count > 0 || partlyPlanned ? UnplannedReason.NoSeat
                : UnplannedReason.NoBus;
        }
    }
}
