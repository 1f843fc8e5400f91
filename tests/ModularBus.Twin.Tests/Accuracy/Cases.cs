using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests.Accuracy;

/// <summary>Variants of the relay whose errors are known in closed form.</summary>
internal static class Cases
{
    /// <summary>The logit at a utility of 1, which the relay's incentive of 2 gives.</summary>
    public const double RelayWillingness = 0.7310585786300049;

    /// <summary>The relay's riders on a through bus, of whom some are to change to a second one for an incentive of 1.</summary>
    public static SlotPlan Onboard(int transfers) => Relay.Plan with
    {
        OfferKind = OfferKind.Onboard,
        Buses = [Relay.Bus(1, (0, 0), (1, 6), (2, 12)), Relay.Plan.Buses[1]],
        Itineraries = [new(10 - transfers, [new Leg(1, 0, 2)]), Relay.Plan.Itineraries[0] with { Riders = transfers }],
        Offers = [new Offer(1, 1, 1)],
    };

    public static DayRun Run(Scenario scenario, SlotPlan plan, int days = 4000, long seed = 1) =>
        Run(scenario, new DayPlan([plan]), days, seed);

    public static DayRun Run(Scenario scenario, DayPlan plan, int days, long seed) =>
        new(scenario, plan, Simulator.Run(scenario, plan, new() { Replications = days, Seed = seed, Threads = 1 }));

    /// <summary>The relay once an hour, with the slots independent of each other.</summary>
    public static (Scenario Scenario, DayPlan Plan) Hourly(int slots)
    {
        var shifts = Enumerable.Range(0, slots).Select(hour => hour * 3600).ToList();
        Bus Later(Bus bus, int shift) => bus with
        {
            Stops = [.. bus.Stops.Select(stop => new Stop(stop.Station, stop.ArriveSeconds + shift, stop.DepartSeconds + shift))],
        };
        return (
            Relay.Scenario with
            {
                Slots = [.. shifts.Select(shift => Relay.Scenario.Slots[0] with { Seconds = Relay.SlotSeconds + shift })],
                Fleet = Relay.Scenario.Fleet with { CarryOver = false },
            },
            new DayPlan(
            [
                .. shifts.Select(shift => Relay.Plan with
                {
                    SlotSeconds = Relay.SlotSeconds + shift,
                    Buses = [.. Relay.Plan.Buses.Select(bus => Later(bus, shift))],
                }),
            ]));
    }
}
