namespace ModularBus.Twin.Core;

/// <summary>How pages and the terminal tell why riders got no seat.</summary>
/// <param name="Meaning">A sentence.</param>
/// <param name="Remedy">A sentence that names what to set.</param>
internal sealed record UnplannedWords(string Name, string Meaning, string Remedy)
{
    private const string OtherStation = "Book another station, or allow it in the table network.stations.";

    public static UnplannedWords Of(UnplannedReason reason) => reason switch
    {
        UnplannedReason.Unreachable => new(
            "No road",
            "No links lead from the origin to the destination.",
            "Add them to the table network.links, or correct the booking's stations."),
        UnplannedReason.TooFar => new(
            "Too far", "Even the fastest way takes longer than a route may.", "Raise fleet.maxRouteMinutes."),
        UnplannedReason.NotWorthRiding => new(
            "Not worth the ride", "Even the fastest ride costs more than an unserved rider does.", "Raise costs.unservedRider."),
        UnplannedReason.NoBus => new(
            "No bus goes there",
            "No bus of the plan links the two stations, and no transfer was planned.",
            "Raise fleet.buses, fleet.maxRouteMinutes or costs.unservedRider."),
        UnplannedReason.NoSeat => new(
            "No seat", "A bus of the plan goes there, but is full on the way.", "Raise fleet.modules or costs.unservedRider."),
        UnplannedReason.NoBoarding => new("No boarding", "Nobody may board at the origin.", OtherStation),
        UnplannedReason.NoAlighting => new("No alighting", "Nobody may alight at the destination.", OtherStation),
        UnplannedReason.NoTransfer => new(
            "No place to change",
            "It takes two buses, and nobody may change where they could meet.",
            "Allow changes in the table network.stations, or raise fleet.maxRouteMinutes."),
        UnplannedReason.PromiseTooTight => new(
            "Promise too tight",
            "Even a direct ride cannot keep the booking's times.",
            "Widen the booking's own times or its longest ride, or raise promise.extraMinutes."),
        UnplannedReason.OutsideDuty => new(
            "No duty can make it",
            "No duty fits the direct ride within the depots' hours and the limits on length, breaks and range.",
            "Add a nearer one to fleet.depots, or loosen fleet.depotOpens, depotCloses, maxDutyMinutes, breakAfterMinutes "
                + "or rangeKm."),
        UnplannedReason.NotWorthServing => new(
            "Not worth serving",
            "A module is to spare, but every way found to serve it costs more than leaving it unserved.",
            "Raise costs.unservedRider, or search longer with a higher --effort."),
        UnplannedReason.FleetBusy => new(
            "Fleet busy",
            "No module is to spare, and no place worth its cost was found in their duties.",
            "Raise fleet.modules, promise.waitMinutes or costs.unservedRider, or search longer with a higher --effort."),
        _ => new(
            "Seat not offered",
            "A bus with room goes there, but the plan leaves the seat unused, as for too long a ride.",
            "Raise costs.unservedRider."),
    };
}
