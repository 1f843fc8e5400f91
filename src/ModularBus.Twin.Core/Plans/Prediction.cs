namespace ModularBus.Twin.Core;

/// <summary>
/// What the planner expects of a plan, computed from the plan and its scenario alone. Counts are expected values.
/// </summary>
/// <param name="RidingMinutes">All riders' minutes on links.</param>
/// <param name="StartWaitMinutes">All riders' minutes from the slot time to their first bus's departure.</param>
/// <param name="TransferWaitMinutes">
/// All riders' minutes between buses. A connection that is timetabled to fail counts as none.
/// </param>
/// <param name="Km">The distance that buses run in service.</param>
public sealed record Prediction(
    int Riders,
    double Served,
    double Transfers,
    double RidingMinutes,
    double StartWaitMinutes,
    double TransferWaitMinutes,
    double Km,
    CostParts Cost)
{
    /// <summary>The sum over a day that has passed the plan check.</summary>
    public static Prediction Of(Scenario scenario, DayPlan plan) =>
        plan.Slots.Aggregate(new Prediction(0, 0, 0, 0, 0, 0, 0, default), (sum, slot) => sum.Plus(Of(scenario, slot)));

    /// <summary>The prediction for a slot that has passed the plan check.</summary>
    public static Prediction Of(Scenario scenario, SlotPlan plan)
    {
        var times = scenario.RunningTimesAt(plan.SlotSeconds);
        var buses = plan.Buses.ToDictionary(bus => bus.Number, bus => (Bus: bus, Links: bus.LinksOn(scenario.Network)));
        var willingness = plan.Offers.ToDictionary(offer => offer, offer => plan.Willingness(offer, scenario.Network));
        Stop StopAt(int bus, int station) => buses[bus].Bus.Stops[buses[bus].Bus.IndexOf(station)];

        double served = 0, transfers = 0, paid = 0, riding = 0, startWait = 0, transferWait = 0;
        foreach (var itinerary in plan.Itineraries)
        {
            var first = itinerary.Legs[0];
            var mayDecline = plan.OfferKind == OfferKind.Advance && itinerary.Legs.Count > 1;
            var riders = itinerary.Riders * (mayDecline ? willingness[plan.OfferAfter(first)] : 1);
            served += riders;
            startWait += riders * (StopAt(first.Bus, first.From).DepartSeconds - plan.SlotSeconds) / 60;
            foreach (var leg in itinerary.Legs)
            {
                var (bus, links) = buses[leg.Bus];
                riding += riders * links.Take(bus.IndexOf(leg.From)..bus.IndexOf(leg.To)).Sum(times.Minutes);
            }

            foreach (var (feeder, onward) in itinerary.Changes)
            {
                transfers += riders;
                paid += riders * plan.OfferAfter(feeder).Incentive;
                var waitSeconds = StopAt(onward.Bus, onward.From).DepartSeconds - StopAt(feeder.Bus, feeder.To).ArriveSeconds;
                transferWait += riders * Math.Max(0, waitSeconds) / 60;
            }
        }

        var booked = scenario.FindSlot(plan.SlotSeconds)!.Riders;
        var km = buses.Values.Sum(bus => bus.Links.Sum(link => link.Km));
        var running = buses.Values.Sum(bus => bus.Links.Sum(link => link.Km) * scenario.Fleet.CostPerKm[bus.Bus.Modules - 1]);
        var cost = scenario.Costs.Weigh(running, paid, riding, booked - served);
        return new Prediction(booked, served, transfers, riding, startWait, transferWait, km, cost);
    }

    private Prediction Plus(Prediction other) => new(
        Riders + other.Riders,
        Served + other.Served,
        Transfers + other.Transfers,
        RidingMinutes + other.RidingMinutes,
        StartWaitMinutes + other.StartWaitMinutes,
        TransferWaitMinutes + other.TransferWaitMinutes,
        Km + other.Km,
        Cost + other.Cost);
}
