namespace ModularBus.Twin.Core;

/// <summary>The rules on itineraries, bookings and seats.</summary>
internal static class RiderRules
{
    /// <returns>Whether every itinerary can be followed along its buses.</returns>
    public static bool CheckItineraries(SlotReview review)
    {
        var before = review.Violations.Count;
        foreach (var (index, itinerary) in review.Plan.Itineraries.Index())
        {
            if (itinerary.Legs.Count == 0)
            {
                review.Report(PlanRule.Itinerary, $"Itinerary {index + 1} has no legs. Add one, or remove the itinerary.");
            }
            else if (Fault(review, itinerary) is { } fault)
            {
                review.Report(
                    PlanRule.Itinerary,
                    $"Itinerary {index + 1}, {review.Trip(itinerary.Origin, itinerary.Destination)}, {fault}");
            }
        }

        return review.Violations.Count == before;
    }

    public static void CheckDemand(SlotReview review, Slot slot)
    {
        var booked = slot.Groups.ToDictionary(group => (group.Origin, group.Destination), group => group.Riders);
        foreach (var pair in review.Plan.Itineraries.GroupBy(itinerary => (itinerary.Origin, itinerary.Destination)))
        {
            var planned = pair.Sum(itinerary => (long)itinerary.Riders);
            if (planned > booked.GetValueOrDefault(pair.Key))
            {
                review.Report(
                    PlanRule.Demand,
                    $"{planned} riders are planned {review.Trip(pair.Key.Origin, pair.Key.Destination)}, but "
                    + $"{booked.GetValueOrDefault(pair.Key)} booked.");
            }
        }
    }

    public static void CheckStations(SlotReview review)
    {
        var itineraries = review.Plan.Itineraries;
        void Check(string action, IEnumerable<int> stations, Func<Station, bool> allows)
        {
            foreach (var station in stations.Distinct().Where(station => !allows(review.Scenario.Network.Stations[station])))
            {
                review.Report(
                    PlanRule.Station,
                    $"Riders {action} at {review.Name(station)}, where nobody may. Change or remove their itineraries.");
            }
        }

        Check("board", itineraries.Select(itinerary => itinerary.Origin), station => station.AllowsBoarding);
        Check("alight", itineraries.Select(itinerary => itinerary.Destination), station => station.AllowsAlighting);
        Check(
            "change bus",
            itineraries.SelectMany(itinerary => itinerary.Changes, (_, change) => change.Feeder.To),
            station => station.AllowsTransfers);
    }

    public static void CheckSeats(SlotReview review)
    {
        foreach (var bus in review.Plan.Buses)
        {
            var seats = (long)bus.Modules * review.Scenario.Fleet.SeatsPerModule;
            foreach (var (link, held) in SeatsHeld.On(review.Plan, bus).Index().Where(link => link.Item > seats))
            {
                review.Report(
                    PlanRule.Seats,
                    $"Bus {bus.Number} carries {held} riders {review.Trip(bus.Stops[link].Station, bus.Stops[link + 1].Station)}, "
                    + $"but has {seats} seats. Add a module, or move riders.");
            }
        }
    }

    private static string? Fault(SlotReview review, Itinerary itinerary)
    {
        if (itinerary.Riders < 1)
        {
            return $"has {itinerary.Riders} riders. Give it at least one, or remove it.";
        }

        var passed = new List<(int Bus, int Station)>();
        foreach (var leg in itinerary.Legs)
        {
            if (review.Plan.Buses.FirstOrDefault(bus => bus.Number == leg.Bus) is not { } bus)
            {
                return $"uses bus {leg.Bus}, which is not in the plan.";
            }

            var (board, alight) = (bus.IndexOf(leg.From), bus.IndexOf(leg.To));
            if (board < 0 || alight <= board)
            {
                return $"rides bus {leg.Bus} {review.Trip(leg.From, leg.To)}, but that bus does not run that way.";
            }

            passed.AddRange(bus.Stops.Take(board..(alight + 1)).Select(stop => (bus.Number, stop.Station)));
        }

        foreach (var (feeder, onward) in itinerary.Changes)
        {
            if (feeder.To != onward.From)
            {
                return $"leaves bus {feeder.Bus} at {review.Name(feeder.To)}, but boards bus {onward.Bus} at {review.Name(onward.From)}.";
            }
        }

        if (passed.Distinct().Count() < passed.Count)
        {
            return "is on one bus at one station twice. Join or shorten its legs.";
        }

        return passed[1..^1].Any(stop => stop.Station == itinerary.Origin || stop.Station == itinerary.Destination)
            ? "passes its own origin or destination on the way. Start or end it there."
            : null;
    }
}
