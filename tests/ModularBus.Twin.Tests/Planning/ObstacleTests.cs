using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

/// <summary>Trips that are too long, stations that forbid something, and modules that are not there yet.</summary>
public class ObstacleTests
{
    [Theory]
    [InlineData("none")]
    [InlineData("onboard")]
    [InlineData("advance")]
    public void A_link_longer_than_a_route_is_too_far_in_the_plan_and_in_the_check(string offers)
    {
        var (folder, setting) = (Faults.At("too-far-called-no-bus"), $"transfers.offers={offers}");
        var scenario = ScenarioFile.Load(folder, [setting], 1).Scenario;

        var left = Assert.Single(UnplannedRiders.In(scenario, Planned.Of(scenario).Plan));
        var unservable = Bustwin.Run("check", folder, "--set", setting, "--json").Succeeded().Json["unservable"];

        Assert.Equal((5, UnplannedReason.TooFar), (left.Riders, left.Reason));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse("""[{"reason":"tooFar","riders":5}]"""), unservable));
    }

    [Fact]
    public void A_trip_is_too_far_where_dwell_the_fleet_or_the_clock_makes_it_so()
    {
        var relay = Relay.Scenario;
        var direct =
            relay with { Fleet = relay.Fleet with { MaxRouteMinutes = 12 }, Transfers = new() { Offers = OfferKind.None } };
        Scenario StartingBy(double minutes) => relay with { Transfers = relay.Transfers with { MaxStartDelayMinutes = minutes } };

        Assert.All([direct, StartingBy(7)], scenario => Assert.Empty(Reasons(scenario)));
        Assert.All(
            [
                direct with { Operations = new() { DwellSecondsPerStop = 1 } },
                relay with { Fleet = relay.Fleet with { Buses = 1 } },
                StartingBy(6),
            ],
            scenario => Assert.Equal([UnplannedReason.TooFar], Reasons(scenario)));
    }

    [Theory]
    [InlineData(0, false, true, false, UnplannedReason.NoBoarding)]
    [InlineData(2, true, false, false, UnplannedReason.NoAlighting)]
    [InlineData(1, false, true, false, UnplannedReason.NoTransfer)]
    [InlineData(1, true, false, false, UnplannedReason.NoTransfer)]
    [InlineData(1, true, true, true, UnplannedReason.NoTransfer)]
    public void What_a_station_forbids_is_not_planned_and_fails_the_check(
        int place, bool boarding, bool alighting, bool noTransfers, UnplannedReason reason)
    {
        Station[] stations = [.. Relay.Scenario.Network.Stations];
        stations[place] =
            stations[place] with { AllowsBoarding = boarding, AllowsAlighting = alighting, ForbidsTransfers = noTransfers };
        var scenario = Relay.Scenario with { Network = new Network(stations, Relay.Scenario.Network.Links) };

        Assert.Equal([reason], Reasons(scenario));
        Assert.Equal(PlanRule.Station, Assert.Single(PlanCheck.Violations(scenario, new DayPlan([Relay.Plan]))).Rule);
    }

    [Theory]
    [InlineData(PlanMethod.Auto, "advance")]
    [InlineData(PlanMethod.Published, "onboard")]
    public void A_slot_with_no_module_serves_nobody_even_on_a_link_of_no_time(PlanMethod method, string offers)
    {
        var scenario = ScenarioFile.Load(Faults.At("zero-minute-link-crash"), [$"transfers.offers={offers}"], 1).Scenario;

        var day = Planner.PlanDay(scenario, new PlanOptions { Method = method });

        Assert.Equal([5, 0], day.Select(plan => Prediction.Of(scenario, plan).Served));
    }

    [Theory]
    [InlineData(PlanMethod.Auto, "transfers.offers=advance")]
    [InlineData(PlanMethod.Auto, "transfers.offers=none")]
    [InlineData(PlanMethod.Auto, "transfers.synchronize=false")]
    [InlineData(PlanMethod.Published, "transfers.offers=onboard")]
    public void A_bus_waits_for_a_module_that_is_ready_a_minute_after_the_slot(PlanMethod method, string setting)
    {
        var scenario = ScenarioFile.Load(Faults.At("module-ready-a-minute-late"), [setting], 1).Scenario;

        var plan = Planner.PlanDay(scenario, new PlanOptions { Method = method }).Last();

        var prediction = Prediction.Of(scenario, plan);
        Assert.Equal((5, PlanStatus.Optimal), (prediction.Served, plan.Status));
        Assert.Equal(1.67, prediction.Cost.Total, 1e-9);
        Assert.Equal("08:11:00", scenario.Day.Format(Assert.Single(plan.Buses).Stops[0].DepartSeconds));
    }

    [Fact]
    public void A_trip_has_an_obstacle_just_where_brute_force_cannot_serve_it()
    {
        var found = new HashSet<UnplannedReason>();
        foreach (var seed in Enumerable.Range(1, 150))
        {
            var (scenario, _) = RandomSlot.Hindered(seed, OfferKind.Advance, synchronize: seed % 2 == 0);
            scenario = scenario with
            {
                Slots = [new Slot(Relay.SlotSeconds, [new RiderGroup(0, 3, 1)])],
                Costs = new() { UnservedRider = 1000 },
                Transfers = scenario.Transfers with { Draws = Draws.Exact },
            };

            var nothing = Relay.Plan with { Buses = [], Itineraries = [], Offers = [] };
            var reason = UnplannedRiders.In(scenario, nothing).Single().Reason;

            // A timetable may also fail for want of a road on which the second bus can use up its wait.
            var served = BruteForce.Optimum(scenario, seed) < scenario.Costs.Weigh(0, 0, 0, 1).Total - 1e-6;
            Assert.True(served == (reason == UnplannedReason.NoBus) || (!served && seed % 2 == 0), $"Seed {seed}.");
            found.Add(reason);
        }

        Assert.Equal(5, found.Count);
    }

    [Fact]
    public void The_published_model_keeps_to_the_same_hindrances()
    {
        foreach (var seed in Enumerable.Range(1, 4))
        {
            var (scenario, fleet) = RandomSlot.Hindered(seed, OfferKind.Onboard, synchronize: false);
            scenario = scenario with
            { Transfers = scenario.Transfers with { Confidence = null, Draws = new(1), Incentives = [1] } };

            var plan = Planner.PlanSlot(scenario, scenario.Slots[0], fleet, new PlanOptions { Method = PlanMethod.Published });

            Assert.Equal(BruteForce.Optimum(scenario, 1, fleet), Prediction.Of(scenario, plan).Cost.Total, 2e-4);
        }
    }

    private static IEnumerable<UnplannedReason> Reasons(Scenario scenario) =>
        UnplannedRiders.In(scenario, Planned.Of(scenario).Plan).Select(left => left.Reason);
}
