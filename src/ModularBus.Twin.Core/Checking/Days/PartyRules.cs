using static System.FormattableString;

namespace ModularBus.Twin.Core;

/// <summary>The rules on what each party of a whole-day plan is promised and offered.</summary>
internal static class PartyRules
{
    public static void CheckPromises(DayReview review)
    {
        foreach (var (booking, journey) in Parties(review))
        {
            var promise = review.Plan.Promises[journey.Booking];
            var (boards, alights) = (journey.Rides[0].BoardSeconds, journey.Rides[^1].AlightSeconds);
            void Require(string action, int seconds, int from, int by)
            {
                if (seconds < from || seconds > by)
                {
                    var limit = seconds < from ? $"not before {review.Clock(from)}" : $"by {review.Clock(by)}";
                    review.Report(booking, PlanRule.Promise, $"{action} at {review.Clock(seconds)}, but is promised {limit}.");
                }
            }

            Require("boards", boards, promise.BoardFrom, promise.BoardBy);
            Require("arrives", alights, promise.ArriveFrom, promise.ArriveBy);
            if (alights - boards - booking.BoardingSeconds is var ride && ride > promise.MaxRideSeconds)
            {
                review.Report(
                    booking,
                    PlanRule.Promise,
                    Invariant($"rides for {ride / 60.0:0.##} minutes, but is promised at most {booking.MaxRideMinutes}."));
            }
        }
    }

    public static void CheckStations(DayReview review)
    {
        var stations = review.Scenario.Network.Stations;
        foreach (var (booking, journey) in Parties(review))
        {
            var changes = journey.Connections.Select(connection => review.Plan[connection.Feeder.Alight].Station);
            var barred = changes.Where(station => !stations[station].AllowsTransfers).Select(station => ("changes", station))
                .Concat(stations[booking.Origin].AllowsBoarding ? [] : [("boards", booking.Origin)])
                .Concat(stations[booking.Destination].AllowsAlighting ? [] : [("alights", booking.Destination)]);
            foreach (var (action, station) in barred)
            {
                review.Report(booking, PlanRule.Station, $"{action} at {review.Name(station)}, where nobody may.");
            }
        }
    }

    public static void CheckChanges(DayReview review)
    {
        var transfers = review.Scenario.Transfers;
        foreach (var (booking, journey) in Parties(review))
        {
            if (OfferFault(review, journey) is { } fault)
            {
                review.Report(booking, PlanRule.Offer, fault);
            }

            var least = Math.Max(RunningTimes.WholeSeconds(transfers.MinTransferMinutes), booking.AlightingSeconds);
            var most = Math.Max(least, RunningTimes.WholeSeconds(transfers.MaxTransferWaitMinutes));
            foreach (var (feeder, onward) in journey.Connections.Where(change => change.WaitSeconds < least || change.WaitSeconds > most))
            {
                review.Report(
                    booking,
                    PlanRule.Connection,
                    $"alights at {review.Clock(feeder.AlightSeconds)} to change, and boards at {review.Clock(onward.BoardSeconds)}. "
                    + $"It must board between {review.Clock(feeder.AlightSeconds + least)} and {review.Clock(feeder.AlightSeconds + most)}.");
            }
        }
    }

    private static string? OfferFault(DayReview review, Journey journey)
    {
        var (transfers, rides) = (review.Scenario.Transfers, journey.Rides);
        return rides[^1].Incentive != 0 ? "is paid for a ride after which it does not change."
            : rides.Count == 1 ? null
            : rides.Count > 2 ? $"changes {rides.Count - 1} times, but may change once."
            : transfers.Offers != OfferKind.Advance ? "changes module, but transfers.offers is not \"advance\"."
            : review.Belief is null ? "changes module, but the plan does not say what it believes of riders' willingness."
            : transfers.Incentives.Contains(rides[0].Incentive) ? null
            : Invariant($"is offered {rides[0].Incentive}, but transfers.incentives lists ")
                + $"{string.Join(", ", transfers.Incentives.Select(level => Invariant($"{level}")))}.";
    }

    private static IEnumerable<(Booking Booking, Journey Journey)> Parties(DayReview review) => review.Plan.Journeys
        .DistinctBy(journey => journey.Booking).Select(journey => (review.Plan.Bookings[journey.Booking], journey));
}
