using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

/// <summary>
/// In the relay, module 1 ends at station 2 at minute 6 and module 2 at station 3 at minute 13. Each link takes 6.
/// </summary>
public class FleetStateTests
{
    [Fact]
    public void A_module_is_where_its_latest_route_ended()
    {
        var (scenario, day) = RelayTwice(60);
        var fleet = FleetState.StartOfDay.After(day.Slots[0]).After(day.Slots[1] with { Buses = [day.Slots[1].Buses[0]] });

        Assert.Null(FleetState.StartOfDay.LastStop(scenario, 1));
        Assert.Equal(day.Slots[1].Buses[0].Stops[^1], fleet.LastStop(scenario, 1));
        Assert.Equal(day.Slots[0].Buses[1].Stops[^1], fleet.LastStop(scenario, 2));
        Assert.Null(fleet.LastStop(scenario with { Fleet = scenario.Fleet with { CarryOver = false } }, 1));
    }

    [Theory]
    [InlineData(2, 1, 2 + 3)]
    [InlineData(0, 1, 2 + 12 + 3)]
    [InlineData(0, 1.5, 2 + 18 + 3)]
    public void A_module_is_ready_once_uncoupled_moved_and_coupled(int station, double traffic, int minutes)
    {
        var scenario = Relay.Scenario with { Fleet = Relay.Scenario.Fleet with { UncoupleMinutes = 2, CoupleMinutes = 3 } };

        Assert.Equal(
            1000 + (60 * minutes),
            FleetState.ReadySeconds(scenario, new RunningTimes(traffic), new Stop(2, 1000, 1000), station));
    }

    [Fact]
    public void A_module_must_be_ready_by_the_departure_of_its_bus()
    {
        // Module 2 is back at minute 21, and its bus leaves 7 minutes after the slot time. Module 1 is back at minute 14.
        var (inTime, late) = (RelayTwice(14), RelayTwice(13));

        Assert.Empty(PlanCheck.Violations(inTime.Scenario, inTime.Day));
        var violation = PlanCheck.Violations(late.Scenario, late.Day)[^1];
        Assert.Equal((PlanRule.Module, "08:28"), (violation.Rule, violation.Slot));
        Assert.Contains(
            "Module 2 ends its last route at \"3\" at 08:28:00, and is not ready before 08:36:00",
            violation.Message,
            StringComparison.Ordinal);
        Assert.Empty(
            PlanCheck.Violations(late.Scenario with { Fleet = late.Scenario.Fleet with { CarryOver = false } }, late.Day));
    }

    [Fact]
    public void A_module_cannot_return_along_a_one_way_link()
    {
        var (scenario, day) = RelayTwice(60);
        var oneWay = scenario with { Network = new Network(scenario.Network.Stations, [.. scenario.Network.Links.Where(link => link.From != 2)]) };

        Assert.Contains(
            "has no way to be at \"2\"", Assert.Single(PlanCheck.Violations(oneWay, day)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Empty_runs_take_each_module_back_to_its_next_start()
    {
        var (scenario, day) = RelayTwice(60);
        static int At(int minute) => Relay.SlotSeconds + (60 * minute);

        Assert.Equal(
            [new EmptyRun(At(60), 1, 1, 1, 0, At(7), At(13), 3, 0.4 * 3 * 0.35), new EmptyRun(At(60), 2, 2, 2, 1, At(14), At(20), 3, 0.4 * 3 * 0.35)],
            EmptyRun.In(scenario, day));
        Assert.Empty(EmptyRun.In(scenario with { Fleet = scenario.Fleet with { CarryOver = false } }, day));
    }

    [Fact]
    public void An_empty_run_takes_the_fastest_path_and_a_module_in_place_makes_none()
    {
        var (scenario, day) = RelayTwice(60);
        var bypassed = scenario with
        {
            Network = new Network(scenario.Network.Stations, [.. scenario.Network.Links, new(2, 0, 10, 11)]),
            Fleet = scenario.Fleet with { EmptyCostPerKm = 0.5 },
        };
        var swapped =
            day.Slots[1] with { Buses = [.. day.Slots[1].Buses.Select(bus => bus with { ModuleIds = [3 - bus.Number] })] };

        var run = Assert.Single(EmptyRun.In(bypassed, new DayPlan([day.Slots[0], swapped])));

        Assert.Equal((2, 2, 0, 10, 11 * 60), (run.Module, run.From, run.To, run.Km, run.ArriveSeconds - run.DepartSeconds));
        Assert.Equal(2, run.Cost, 1e-12);
    }

    /// <summary>The relay and its plan, and the same again later with the same modules.</summary>
    internal static (Scenario Scenario, DayPlan Day) RelayTwice(int minutesApart)
    {
        var shift = 60 * minutesApart;
        Stop Later(Stop stop) => new(stop.Station, stop.ArriveSeconds + shift, stop.DepartSeconds + shift);
        var later = Relay.Plan with
        {
            SlotSeconds = Relay.SlotSeconds + shift,
            Buses = [.. Relay.Plan.Buses.Select(bus => bus with { Stops = [.. bus.Stops.Select(Later)] })],
        };
        var slot = Relay.Scenario.Slots[0];
        return (Relay.Scenario with { Slots = [slot, slot with { Seconds = later.SlotSeconds }] }, new DayPlan([Relay.Plan, later]));
    }
}
