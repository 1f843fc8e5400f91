using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>One reason for which riders were not delivered, with their mean number a day.</summary>
internal sealed record UnservedCause(string Name, string Meaning, string Remedy, double Riders)
{
    private const double Rounding = 1e-7;

    /// <summary>The causes that occurred, the largest first. They add up to the riders not delivered.</summary>
    public static List<UnservedCause> In(RunFacts facts, IReadOnlyList<UnplannedRiders> unplanned)
    {
        UnservedCause[] causes =
        [
            .. from left in unplanned
               group left.Riders by UnplannedWords.Of(left.Reason) into reason
               select new UnservedCause(reason.Key.Name, reason.Key.Meaning, reason.Key.Remedy, reason.Sum()),
            new("Booked late", "Booked after the plan was fixed, and found no spare seat.", "Raise fleet.seatsPerModule.",
                facts.Mean(Measure.NotPlanned) - unplanned.Sum(left => left.Riders)),
            new("Declined a transfer", "Turned down a journey with a change, and did not travel.",
                "Raise transfers.incentives, or set transfers.offers=none.", facts.Mean(Measure.Declined)),
            new("No-show", "Never came, or came after the bus had left.",
                facts.Scenario.Operations.LateRiderShare > 0 ? "For late riders, raise operations.maxRiderWaitMinutes." : "",
                facts.Mean(Measure.NoShow)),
            new("Denied boarding", "Had a seat, but found the bus full.", "Raise operations.standbyModules.",
                facts.Mean(Measure.DeniedBoarding)),
            new("Missed connection", "Left one bus, and found the next one gone.",
                "Raise transfers.slackMinutes or operations.maxConnectionWaitMinutes.", facts.Mean(Measure.MissedConnection)),
            new("Stranded", "The bus never came, or ended its route short of the destination.",
                "Raise operations.maxRebookWaitMinutes or operations.standbyModules.", facts.Mean(Measure.Stranded)),
        ];
        return [.. causes.Where(cause => cause.Riders > Rounding).OrderByDescending(cause => cause.Riders)];
    }
}
