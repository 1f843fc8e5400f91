using static System.FormattableString;

namespace ModularBus.Twin.Core;

/// <summary>The rules on offers, willingness and connections.</summary>
internal static class TransferRules
{
    public static void Check(SlotReview review)
    {
        var changes = review.Plan.Itineraries
            .SelectMany(itinerary => itinerary.Changes)
            .DistinctBy(change => (change.Feeder.Bus, change.Feeder.To, change.Onward.Bus))
            .ToList();
        CheckKind(review, changes.Count > 0);
        if (CheckOffers(review, changes.Select(change => (change.Feeder.Bus, change.Feeder.To)))
            && review.Plan.OfferKind == OfferKind.Onboard)
        {
            CheckWillingness(review);
        }

        if (review.Scenario.Transfers.Synchronize)
        {
            changes.ForEach(change => CheckConnection(review, change.Feeder, change.Onward));
        }
    }

    private static void CheckKind(SlotReview review, bool hasTransfers)
    {
        var (planned, allowed) = (review.Plan.OfferKind, review.Scenario.Transfers.Offers);
        if (hasTransfers && planned != allowed)
        {
            review.Report(
                PlanRule.Offer,
                $"The plan is for \"{Spell(planned)}\" offers, but transfers.offers is \"{Spell(allowed)}\". "
                + $"Add --set transfers.offers={Spell(planned)}, or plan again.");
        }

        var mostLegs = planned switch { OfferKind.None => 1, OfferKind.Advance => 2, _ => int.MaxValue };
        foreach (var itinerary in review.Plan.Itineraries.Where(itinerary => itinerary.Legs.Count > mostLegs))
        {
            review.Report(
                PlanRule.Offer,
                $"An itinerary {review.Trip(itinerary.Origin, itinerary.Destination)} has {itinerary.Legs.Count} legs, "
                + $"but \"{Spell(planned)}\" offers allow {mostLegs}.");
        }
    }

    /// <returns>Whether each transfer has exactly one offer.</returns>
    private static bool CheckOffers(SlotReview review, IEnumerable<(int Bus, int Station)> needed)
    {
        var before = review.Violations.Count;
        var offers = review.Plan.Offers.ToLookup(offer => (offer.Bus, offer.Station));
        foreach (var (bus, station) in needed.Distinct().Where(place => !offers.Contains(place)))
        {
            review.Report(
                PlanRule.Offer, $"Riders leave bus {bus} at {review.Name(station)}, but it makes no offer there. Add one.");
        }

        foreach (var repeat in offers.Where(place => place.Count() > 1))
        {
            review.Report(
                PlanRule.Offer,
                $"Bus {repeat.Key.Bus} makes {repeat.Count()} offers at {review.Name(repeat.Key.Station)}. Keep one.");
        }

        var sound = review.Violations.Count == before;
        var levels = review.Scenario.Transfers.Incentives;
        foreach (var offer in review.Plan.Offers.Where(offer => !levels.Contains(offer.Incentive)))
        {
            review.Report(
                PlanRule.Offer,
                Invariant(
                    $"Bus {offer.Bus} offers {offer.Incentive} at {review.Name(offer.Station)}, but transfers.incentives lists ")
                + $"{string.Join(", ", levels.Select(level => Invariant($"{level}")))}.");
        }

        return sound;
    }

    private static void CheckWillingness(SlotReview review)
    {
        foreach (var transfer in PlannedTransfer.In(review.Plan, review.Scenario.Network))
        {
            var most = Volunteers.Plannable(transfer.Offered, transfer.Willingness, review.Scenario.Transfers.Confidence);
            if (transfer.Seats > most)
            {
                review.Report(
                    PlanRule.Willingness,
                    $"{transfer.Seats} of the {transfer.Offered} riders {review.Trip(transfer.Origin, transfer.Destination)} on bus "
                    + $"{transfer.Offer.Bus} are to change at {review.Name(transfer.Offer.Station)}, but a willingness of "
                    + Invariant($"{transfer.Willingness:0.###} allows {most}. Raise the incentive, or keep more of them aboard."));
            }
        }
    }

    private static void CheckConnection(SlotReview review, Leg feeder, Leg onward)
    {
        var (transfers, buses) = (review.Scenario.Transfers, review.Plan.Buses);
        Ride RideOn(Leg leg) =>
            buses.Index().Where(bus => bus.Item.Number == leg.Bus).Select(bus => bus.Item.RideAlong(leg, bus.Index)).First();
        var change = new Connection(RideOn(feeder), RideOn(onward));
        var mostWait = RunningTimes.WholeSeconds(transfers.MaxTransferWaitMinutes);
        if (change.SpareSeconds(transfers) < 0 || change.WaitSeconds > mostWait)
        {
            var (arrival, departure) = (change.Feeder.AlightSeconds, change.Onward.BoardSeconds);
            review.Report(
                PlanRule.Connection,
                $"Riders reach {review.Name(feeder.To)} on bus {feeder.Bus} at {review.Clock(arrival)}, and bus {onward.Bus} "
                + $"leaves at {review.Clock(departure)}. With transfers.synchronize it must leave between "
                + $"{review.Clock(departure - change.SpareSeconds(transfers))} and {review.Clock(arrival + mostWait)}.");
        }
    }

    private static string Spell(OfferKind kind) => kind.ToString().ToLowerInvariant();
}
