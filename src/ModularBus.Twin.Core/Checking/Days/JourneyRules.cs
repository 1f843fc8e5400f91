namespace ModularBus.Twin.Core;

/// <summary>The rules by which the journeys of a whole-day plan can be followed, and carry whole parties.</summary>
internal static class JourneyRules
{
    public static void CheckRides(DayReview review)
    {
        foreach (var (index, journey) in review.Plan.Journeys.Index())
        {
            if (review.Plan.Bookings.ElementAtOrDefault(journey.Booking) is not { } booking)
            {
                review.Report(0, PlanRule.Demand, $"Journey {index + 1} is for a booking that the scenario does not have.");
            }
            else if ((journey.Rides.Select(ride => RideFault(review.Plan, ride)).FirstOrDefault(fault => fault is not null)
                ?? PathFault(review, booking, journey)) is { } fault)
            {
                review.Report(booking, PlanRule.Itinerary, fault);
            }
        }
    }

    public static void CheckParties(DayReview review)
    {
        foreach (var party in review.Plan.Journeys.GroupBy(journey => journey.Booking))
        {
            var booking = review.Plan.Bookings[party.Key];
            var (riders, wheelchairs) = (party.Sum(part => (long)part.Riders), party.Sum(part => (long)part.Wheelchairs));
            if (riders != booking.Riders || wheelchairs != booking.Wheelchairs
                || party.Any(part => part.Riders < 1 || part.Wheelchairs < 0 || part.Wheelchairs > part.Riders))
            {
                review.Report(
                    booking,
                    PlanRule.Demand,
                    $"has {booking.Riders} riders and {booking.Wheelchairs} wheelchairs, but the plan holds places for {riders} "
                    + $"and {wheelchairs}. A party rides whole or not at all.");
            }
            else if (party.Any(part => !Anywhere(part).SequenceEqual(Anywhere(party.First())) || !Together(review.Plan, part, party.First())))
            {
                review.Report(booking, PlanRule.Demand, "is split over buses. A party rides in one, or in coupled modules.");
            }
        }
    }

    private static IEnumerable<Ride> Anywhere(Journey journey) => journey.Rides.Select(ride => ride with { Module = null });

    private static bool Together(GeneralPlan plan, Journey part, Journey other) =>
        ReferenceEquals(part, other) || part.Rides.SelectMany(plan.Along).SequenceEqual(other.Rides.SelectMany(plan.Along));

    private static string? RideFault(GeneralPlan plan, Ride ride)
    {
        foreach (var (run, stop) in (ReadOnlySpan<Visit>)[ride.Board, ride.Alight])
        {
            if (plan.Runs.ElementAtOrDefault(run) is not { } found || stop < 0 || stop >= found.Stops.Count)
            {
                return $"uses stop {stop + 1} of run {run + 1}, which is not in the plan.";
            }

            if (ride.Module is not { } module || !found.Modules.Contains(module))
            {
                return $"rides in a module that is not part of run {run + 1}.";
            }
        }

        if (ride.Board.Stop == plan.Runs[ride.Board.Run].Stops.Count - 1 || ride.Alight.Stop == 0)
        {
            return "boards where a run ends, or alights where one starts. Name the run that leaves, or the one that arrives.";
        }

        for (int? run = ride.Board.Run; run is { } current; run = plan.NextRun(ride.Module!.Value, current))
        {
            if (plan.Runs[current].Bus is null)
            {
                return $"is aboard during run {current + 1}, which is an empty run. Give that run a bus number.";
            }

            if (current == ride.Alight.Run && (current != ride.Board.Run || ride.Board.Stop < ride.Alight.Stop))
            {
                return null;
            }

            if (plan.Runs[current].Stops[0].DepartSeconds > plan[ride.Alight].ArriveSeconds)
            {
                break;
            }
        }

        return "alights before it boards.";
    }

    private static string? PathFault(DayReview review, Booking booking, Journey journey)
    {
        var place = booking.Origin;
        foreach (var ride in journey.Rides)
        {
            if (review.Plan[ride.Board].Station is var boards && boards != place)
            {
                return $"is at {review.Name(place)}, but is to board at {review.Name(boards)}.";
            }

            place = review.Plan[ride.Alight].Station;
        }

        return place == booking.Destination ? null
            : $"is to go to {review.Name(booking.Destination)}, but is left at {review.Name(place)}.";
    }
}
