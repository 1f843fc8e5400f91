namespace ModularBus.Twin.Core;

/// <summary>What is known of a plan's cost.</summary>
public enum PlanStatus
{
    /// <summary>The plan is valid, and a cheaper one may exist.</summary>
    Feasible,

    /// <summary>It is proven that no plan for this slot, with the modules it was left, costs less.</summary>
    Optimal,
}

/// <summary>The decisions for one slot. What follows from them is in its <see cref="Prediction"/>.</summary>
public sealed record SlotPlan
{
    /// <summary>The time of the slot, since the start of the service day.</summary>
    public required int SlotSeconds { get; init; }

    public required OfferKind OfferKind { get; init; }

    public required Belief Belief { get; init; }

    /// <summary>The buses that run. Their numbers may have gaps, since draws belong to a bus's number.</summary>
    public IReadOnlyList<Bus> Buses { get; init; } = [];

    /// <summary>Riders on no itinerary are not served.</summary>
    public IReadOnlyList<Itinerary> Itineraries { get; init; } = [];

    /// <summary>One for each bus and station at which riders are asked to leave that bus for another.</summary>
    public IReadOnlyList<Offer> Offers { get; init; } = [];

    public PlanStatus Status { get; init; }

    /// <summary>No plan for this slot costs less.</summary>
    public double Bound { get; init; }

    /// <summary>Whether a time limit ended the planning, in which case another run may give another plan.</summary>
    public bool CutShort { get; init; }

    public Bus BusNumbered(int number) => Buses.First(bus => bus.Number == number);

    /// <summary>The offer made to riders who leave a bus at the end of this leg.</summary>
    public Offer OfferAfter(Leg leg) => Offers.First(offer => offer.Bus == leg.Bus && offer.Station == leg.To);

    /// <summary>P̂: the share that the planner expects to accept an offer.</summary>
    public double Willingness(Offer offer, Network network) =>
        Belief.Willingness(SlotSeconds, offer.Bus, network.Stations[offer.Station], offer.Incentive);
}
