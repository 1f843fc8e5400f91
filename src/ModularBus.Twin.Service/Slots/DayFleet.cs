namespace ModularBus.Twin.Service;

/// <summary>Follows the modules through a day's stored plans, which may have been made on earlier forms of the network.</summary>
internal static class DayFleet
{
    /// <summary>Where the plans before a slot leave the modules, by the station numbers of this network.</summary>
    public static FleetState Before(int slotSeconds, IEnumerable<StoredPlan> plans, Network network) => plans
        .Where(plan => plan.Slot.SlotSeconds < slotSeconds)
        .Aggregate(FleetState.StartOfDay, (fleet, plan) => fleet.After(Endings(plan, network)));

    /// <summary>The fleet with one module busy until a time. One that has not run yet is taken to be at the first station.</summary>
    public static FleetState Delayed(FleetState fleet, Scenario scenario, int module, int seconds) =>
        fleet.LastStop(scenario, module) is var last && last?.ArriveSeconds >= seconds ? fleet : fleet.After(new SlotPlan
        {
            SlotSeconds = seconds,
            OfferKind = OfferKind.None,
            Belief = new Belief(scenario.BelievedRiders, Draws.Exact, 0),
            Buses = [new Bus(1, 1, [new Stop(last?.Station ?? 0, seconds, seconds)]) { ModuleIds = [module] }],
        });

    /// <summary>Whether a plan's modules can reach it in time, after those of the given plans that come before it.</summary>
    public static bool Reaches(StoredPlan plan, IEnumerable<StoredPlan> plans) =>
        PlanCheck.Violations(
            plan.Run.Scenario, plan.Slot, Before(plan.Slot.SlotSeconds, plans, plan.Run.Scenario.Network)).Count == 0;

    private static SlotPlan Endings(StoredPlan plan, Network network) => plan.Slot with
    {
        Buses =
        [
            .. from bus in plan.Slot.Buses
               let station = network.FindStation(plan.Run.Scenario.Network.Stations[bus.Stops[^1].Station].Id)
               where station is not null
               select bus with { Stops = [bus.Stops[^1] with { Station = station.Value }] },
        ],
    };
}
