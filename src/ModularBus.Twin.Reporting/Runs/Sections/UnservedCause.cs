using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>One reason for which riders were not delivered, with their mean number a day.</summary>
internal sealed record UnservedCause(string Name, string Meaning, double Riders)
{
    private const double Rounding = 1e-7;

    /// <summary>The causes that occurred, the largest first. They add up to the riders not delivered.</summary>
    public static List<UnservedCause> In(RunFacts facts, IReadOnlyList<UnplannedRiders> unplanned)
    {
        UnservedCause[] causes =
        [
            .. from left in unplanned
               group left.Riders by Describe(left.Reason) into reason
               select new UnservedCause(reason.Key.Name, reason.Key.Meaning, reason.Sum()),
            new("Booked late", "Booked after the plan was fixed, and found no spare seat.",
                facts.Mean(Measure.NotPlanned) - unplanned.Sum(left => left.Riders)),
            new("Declined a transfer", "Turned down a journey with a change, and did not travel.", facts.Mean(Measure.Declined)),
            new("No-show", "Never came, or came after the bus had left.", facts.Mean(Measure.NoShow)),
            new("Denied boarding", "Had a seat, but found the bus full.", facts.Mean(Measure.DeniedBoarding)),
            new("Missed connection", "Left one bus, and found the next one gone.", facts.Mean(Measure.MissedConnection)),
            new("Stranded", "The bus never came, or ended its route short of the destination.", facts.Mean(Measure.Stranded)),
        ];
        return [.. causes.Where(cause => cause.Riders > Rounding).OrderByDescending(cause => cause.Riders)];
    }

    public static (string Name, string Meaning) Describe(UnplannedReason reason) => reason switch
    {
        UnplannedReason.Unreachable => ("No road", "No path of links leads from the origin to the destination."),
        UnplannedReason.TooFar => ("Too far", "Even the fastest path is too long for the limit on a route's minutes."),
        UnplannedReason.NotWorthRiding => ("Not worth the ride", "Even the fastest ride costs more than an unserved rider does."),
        UnplannedReason.NoBus => ("No bus goes there", "No bus of the plan links the two stations, and no transfer was planned."),
        UnplannedReason.NoSeat => ("No seat", "A bus of the plan goes there, but is full on the way."),
        UnplannedReason.NoBoarding => ("No boarding", "Nobody may board at the origin."),
        UnplannedReason.NoAlighting => ("No alighting", "Nobody may alight at the destination."),
        UnplannedReason.NoTransfer => ("No place to change", "It takes two buses, and nobody may change where they could meet."),
        UnplannedReason.PromiseTooTight => ("Promise too tight", "Even a direct ride cannot keep the booking's times."),
        UnplannedReason.OutsideDuty =>
            ("No duty can make it", "No module can make the ride within the depots' hours and its own limits on time and range."),
        UnplannedReason.NotWorthServing =>
            ("Not worth serving", "A module is to spare, but every way found to serve it costs more than leaving it unserved."),
        UnplannedReason.FleetBusy =>
            ("Fleet busy", "No module is to spare, and no place worth its cost was found in their duties."),
        _ => ("Seat not offered", "A bus with room goes there, but the plan leaves the seat unused, as for too long a ride."),
    };
}
