using System.Text.Json;
using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

/// <summary>Planning a slot again from its earlier plan.</summary>
public class ReplanTests
{
    private static readonly PlanOptions Quick = new() { Effort = 0.03, Threads = 1, DrawSeed = 1 };

    [Theory]
    [InlineData(OfferKind.None)]
    [InlineData(OfferKind.Advance)]
    [InlineData(OfferKind.Onboard)]
    public void One_more_rider_changes_a_route_only_where_that_pays(OfferKind offers)
    {
        foreach (var seed in Enumerable.Range(1, 4))
        {
            var before = seed == 1 ? RandomSlot.Small(seed, offers, synchronize: true) : RandomSlot.Large(seed, offers);
            var (earlier, groups) = (Planned.Of(before, Quick with { Effort = 0.1 }).Plan, before.Slots[0].Groups);
            var after = WithGroups(before, [groups[0] with { Riders = groups[0].Riders + 1 }, .. groups.Skip(1)]);

            var plan = Replan(after, earlier, Quick with { Seed = 2 });

            var saved = Prediction.Of(after, earlier).Cost.Total - Prediction.Of(after, plan).Cost.Total;
            var price = after.Costs.Weigh(0, 0, 0, 0.5).Total;
            Assert.True(saved >= (Changed(earlier, plan) * price) - 0.001, $"Seed {seed}: {Changed(earlier, plan)} for {saved}.");
        }
    }

    [Fact]
    public void A_plan_for_a_few_early_bookings_gives_way_to_the_rest()
    {
        var full = RandomSlot.Large(1, OfferKind.Advance);
        var earlier = Planned.Of(WithGroups(full, [.. full.Slots[0].Groups.Take(4)]), Quick).Plan;

        var plan = Replan(full, earlier, Quick with { Effort = 0.2 });

        Assert.InRange(Prediction.Of(full, plan).Cost.Total / Planned.Of(full, Quick with { Effort = 0.2 }).Cost, 0.9, 1.1);
        Assert.Equal(
            JsonSerializer.Serialize(plan),
            JsonSerializer.Serialize(Replan(full, earlier, Quick with { Effort = 0.2, Threads = 2 })));
    }

    [Theory]
    [InlineData(OfferKind.Advance)]
    [InlineData(OfferKind.Onboard)]
    public void What_can_no_longer_run_is_left_out(OfferKind offers)
    {
        var before = RandomSlot.Large(3, offers);
        var earlier = Planned.Of(before, Quick).Plan;
        var closed = earlier.Buses[0].LinksOn(before.Network)[0];
        Scenario[] changes =
        [
            before with { Network = new Network(before.Network.Stations, [.. before.Network.Links.Where(link => link != closed)]) },
            before with { Fleet = before.Fleet with { Modules = 3 } },
            before with { Fleet = before.Fleet with { Buses = 2, SeatsPerModule = 2 } },
            before with { Transfers = before.Transfers with { Offers = OfferKind.None } },
            before with { Transfers = before.Transfers with { MinTransferMinutes = 9 } },
            WithGroups(before, [.. before.Slots[0].Groups.Take(9).Select(group => group with { Riders = 1 })]),
        ];

        Assert.All(changes, after =>
        {
            var plan = Replan(after, earlier, Quick);
            Assert.Empty(PlanCheck.Violations(after, plan, FleetState.StartOfDay));
            Assert.NotEmpty(plan.Buses);
        });
    }

    private static Scenario WithGroups(Scenario scenario, RiderGroup[] groups) =>
        scenario with { Slots = [new Slot(scenario.Slots[0].Seconds, groups)] };

    private static SlotPlan Replan(Scenario scenario, SlotPlan earlier, PlanOptions options) =>
        Planner.ReplanSlot(scenario, scenario.Slots[0], FleetState.StartOfDay, earlier, options);

    private static int Changed(SlotPlan earlier, SlotPlan plan) => earlier.Buses.Count(old => !plan.Buses.Any(
        bus => bus.Number == old.Number && bus.Stops.Select(stop => stop.Station).SequenceEqual(old.Stops.Select(stop => stop.Station))));
}
