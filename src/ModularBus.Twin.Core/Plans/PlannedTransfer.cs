namespace ModularBus.Twin.Core;

/// <summary>The riders of one origin and destination who are planned to leave one bus for others at one station.</summary>
/// <param name="Offered">How many get the offer: on board, all n of the group who arrive on that bus.</param>
/// <param name="Seats">The onward seats held for them: the paper's r on board, and one for each rider offered in advance.</param>
/// <param name="Willingness">P̂.</param>
/// <param name="Predicted">The transfers that the planner counts on: r on board, and P̂ times those offered in advance.</param>
public sealed record PlannedTransfer(
    int Origin, int Destination, Offer Offer, int Offered, int Seats, double Willingness, double Predicted)
{
    /// <summary>
    /// In a whole-day plan, the position in <see cref="Scenario.Bookings"/> of the party that gets the offer, and answers as one.
    /// </summary>
    public int? Booking { get; init; }

    /// <summary>In a whole-day plan, the minutes that the transfer adds by its detour and its wait.</summary>
    public int ExtraMinutes { get; init; }

    /// <summary>The transfers of a plan whose itineraries fit its buses and offers.</summary>
    public static IReadOnlyList<PlannedTransfer> In(SlotPlan plan, Network network)
    {
        var willingness = plan.Offers.ToDictionary(offer => offer, offer => plan.Willingness(offer, network));
        var onboard = plan.OfferKind == OfferKind.Onboard;
        return
        [
            .. from itinerary in plan.Itineraries
               group itinerary by (itinerary.Origin, itinerary.Destination) into pair
               from leaving in pair
                   .SelectMany(itinerary => itinerary.Changes, (itinerary, change) => (itinerary.Riders, change.Feeder))
                   .GroupBy(change => plan.OfferAfter(change.Feeder), change => change.Riders)
               let offer = leaving.Key
               let seats = leaving.Sum()
               select new PlannedTransfer(
                   pair.Key.Origin,
                   pair.Key.Destination,
                   offer,
                   onboard ? Arriving(pair, plan.BusNumbered(offer.Bus), offer.Station) : seats,
                   seats,
                   willingness[offer],
                   onboard ? seats : seats * willingness[offer]),
        ];
    }

    /// <summary>The transfers of a whole-day plan, for each slot.</summary>
    internal static IReadOnlyList<PlannedTransfer>[] BySlot(GeneralPlan plan)
    {
        var bySlot = (
            from journey in plan.Journeys
            where journey.Rides.Count > 1
            group journey by journey.Booking into party
            let booking = plan.Bookings[party.Key]
            let share = plan.ShareTravelling(party.First())
            let offer = plan.OfferAfter(party.First().Rides[0])
            select new PlannedTransfer(
                booking.Origin, booking.Destination, offer, booking.Riders, booking.Riders, share, booking.Riders * share)
            {
                Booking = party.Key,
                ExtraMinutes = Core.ExtraMinutes.Of(plan, party.First()),
            }).ToLookup(transfer => plan.Bookings[transfer.Booking!.Value].SlotSeconds);
        return [.. plan.Slots.Select(slot => bySlot[slot.Seconds].ToList())];
    }

    /// <summary>The share of such riders who would accept it.</summary>
    internal double ShareOf(ChoiceModel riders) => riders.WithExtraMinutes(ExtraMinutes).Probability(Offer.Incentive);

    private static int Arriving(IEnumerable<Itinerary> itineraries, Bus bus, int station)
    {
        var stop = bus.IndexOf(station);
        return itineraries.Sum(itinerary => itinerary.Riders
            * itinerary.Legs.Count(leg => leg.Bus == bus.Number && bus.IndexOf(leg.From) < stop && stop <= bus.IndexOf(leg.To)));
    }
}
