using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using NodaTime;
using static ModularBus.Twin.Tests.Simulation.ClosedFormTests;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>
/// Each recovery rule on a shuttle: one module takes four riders from 1 by 2 to 3 at 08:15, and again at 08:45.
/// </summary>
public class DisruptionTests
{
    private const int Second = Relay.SlotSeconds + 1800;

    private static readonly Scenario Shuttle = Relay.Scenario with
    {
        Slots = [new(Relay.SlotSeconds, [new(0, 2, 4)]), new(Second, [new(0, 2, 4)])],
        Fleet = new() { Modules = 2 },
    };

    private static readonly SlotPlan First = Relay.Plan with
    {
        Buses = [Relay.Bus(1, (0, 0), (1, 6), (2, 12))],
        Itineraries = [new(4, [new Leg(1, 0, 2)])],
        Offers = [],
    };

    private static readonly DayPlan Plan = new(
        [First, First with { SlotSeconds = Second, Buses = [Relay.Bus(1, (0, 30), (1, 36), (2, 42))] }]);

    [Theory]
    [InlineData(1.0, true, 0)]
    [InlineData(1.5, true, 8)]
    [InlineData(1.5, false, 0)]
    public void A_late_module_delays_its_next_departure(double traffic, bool carryOver, double minutes)
    {
        // 12 minutes out and 12 back, times the traffic, and a minute each to uncouple and couple.
        var result = Run(
            new() { Traffic = new() { Factor = traffic } }, scenario: Shuttle with { Fleet = new() { CarryOver = carryOver } });

        Assert.Equal(minutes, result.Slots[1].Buses[0].StartDelayMinutes.Mean);
        Assert.Equal(carryOver ? 6 : 0, result.Day[Measure.EmptyKm].Mean);
        Assert.Equal(carryOver ? 0.4 * 0.35 * 6 : 0, result.Day[Measure.EmptyCost].Mean, 9);
        Assert.Equal(8 * 12 * traffic, result.Day[Measure.RidingMinutes].Mean, 9);
    }

    [Fact]
    public void A_bus_that_no_module_reaches_in_time_is_cancelled()
    {
        var day = Run(new() { Traffic = new() { Factor = 1.5 }, MaxModuleWaitMinutes = 7 }).Day;

        Assert.Equal((1, 4, 0), (day[Measure.CancelledBuses].Mean, day[Measure.Stranded].Mean, day[Measure.EmptyKm].Mean));
    }

    [Fact]
    public void A_standby_takes_over_from_a_module_that_cannot_come()
    {
        // The first route ends at 08:33, and the standby needs 15 minutes.
        var operations = new OperationSettings
        {
            Traffic = new() { Factor = 1.5 },
            MaxModuleWaitMinutes = 7,
            StandbyModules = 1,
            StandbyMinutes = 15
        };

        var run = Simulator.Trace(Shuttle with { Operations = operations }, Plan, 1, 1).Buses[1];

        Assert.Equal([3], run.ModuleIds);
        Assert.Equal(new StopMade(0, Second + 180, Second + 180, 4), run.Stops[0]);
    }

    [Fact]
    public void A_bus_short_of_a_module_leaves_with_fewer_seats_at_the_lower_cost()
    {
        var plan = new DayPlan([First with { Buses = [First.Buses[0] with { Modules = 2, ModuleIds = [1, 2] }] }]);
        var scenario =
            Shuttle with { Fleet = new() { SeatsPerModule = 3 }, Operations = new() { ModulesOut = [new() { Modules = [2] }] } };

        var day = Simulator.Trace(scenario, plan, 1, 1).Totals.Totals;

        Assert.Equal((3, 1, 0), (day[Measure.Served], day[Measure.DeniedBoarding], day[Measure.LateMinutes]));
        Assert.Equal(0.4 * 0.35 * 6, day[Measure.RunningCost], 9);
    }

    [Theory]
    [InlineData("08:30", 0, 8, 4 * 9)]
    [InlineData("08:55", 0, 4, 0)]
    public void With_no_detour_a_bus_waits_for_a_closed_link_or_ends_its_route(
        string opens, double detours, double served, double lateMinutes)
    {
        var result = Run(new() { Incidents = [Closed("2", "3") with { End = opens }] });

        Assert.Equal((detours, served), (result.Day[Measure.Detours].Mean, result.Day[Measure.Served].Mean));
        Assert.Equal(lateMinutes, result.Slots[0].Figures[Measure.LateMinutes].Mean);
    }

    [Theory]
    [InlineData("08:40", 1, 3 + 3 + 5, 10)]
    [InlineData("08:25", 0, 6, 4)]
    public void A_bus_detours_only_where_that_beats_waiting(string opens, double detours, double km, double lateMinutes)
    {
        var bypass =
            Shuttle with { Network = new Network(Shuttle.Network.Stations, [.. Shuttle.Network.Links, new(0, 2, 5, 10)]) };

        var slot = Run(new() { Incidents = [Closed("2", "3") with { End = opens }] }, bypass).Slots[0];

        Assert.Equal((detours, km), (slot.Figures[Measure.Detours].Mean, slot.Figures[Measure.Km].Mean));
        Assert.Equal(lateMinutes, slot.Buses[0].EndDelayMinutes.Mean);
    }

    [Fact]
    public void A_stranded_rider_takes_a_spare_seat_on_a_later_bus()
    {
        var result = Run(
            new() { Incidents = [Closed("2", "3") with { End = "08:50" }], MaxClosureWaitMinutes = 0, MaxRebookWaitMinutes = 30 },
            Shuttle with { Fleet = new() { SeatsPerModule = 7 } });

        var slot = result.Slots[0].Figures;
        Assert.Equal((3, 3, 1), (slot[Measure.Rebooked].Mean, slot[Measure.Served].Mean, slot[Measure.Stranded].Mean));
        Assert.Equal(3 * 30, slot[Measure.LateMinutes].Mean);
        Assert.Equal(4, result.Slots[1].Figures[Measure.Served].Mean);
    }

    [Fact]
    public void Dwell_grows_with_the_riders_who_board_and_alight()
    {
        var scenario = Relay.Scenario with { Riders = new() { Constant = 100 }, Operations = new() { DwellSecondsPerRider = 3 } };
        var plan = Relay.Plan with { Buses = [Relay.Bus(1, (0, 0), (1, 6), (2, 12)), Relay.Plan.Buses[1]] };

        Assert.Equal(
            0.5, Simulator.Run(scenario, new DayPlan([plan]), new() { Replications = 1 }).Slots[0].Buses[0].EndDelayMinutes.Mean);
    }

    [Fact]
    public void No_shows_and_riders_too_late_for_the_bus_match_their_chances()
    {
        var day = Run(
            new() { NoShowShare = 0.1, LateRiderShare = 0.5, LateRiderMinutes = 2, MaxRiderWaitMinutes = 0 },
            replications: 20_000).Day;
        var patient = Run(
            new() { LateRiderShare = 0.5, LateRiderMinutes = 2, MaxRiderWaitMinutes = 3 }, replications: 20_000).Day;

        Near(8 * (0.1 + (0.9 * 0.5)), day[Measure.NoShow]);
        Near(8 * 0.5 * Math.Exp(-1.5), patient[Measure.NoShow]);
    }

    [Fact]
    public void Breakdowns_come_at_their_rate_and_strand_those_short_of_their_stop()
    {
        var slot = Run(new() { Breakdowns = new() { Per1000Km = 100 } }, replications: 20_000).Slots[0].Figures;

        Near(1 - Math.Exp(-0.6), slot[Measure.Breakdowns]);
        Near(4 * (1 - Math.Exp(-0.3)), slot[Measure.Stranded]);
    }

    [Fact]
    public void Late_bookings_take_only_spare_seats()
    {
        var day = Run(new() { Surges = [new() { Share = 2, End = "08:45" }] }).Day;

        Assert.Equal((16, 14, 2), (day[Measure.Riders].Mean, day[Measure.Served].Mean, day[Measure.NotPlanned].Mean));
        Assert.Equal(0, day[Measure.BoardingsDenied].Mean);
    }

    [Fact]
    public void Random_traffic_keeps_the_mean_and_has_the_spread_asked_for()
    {
        var own = Run(new() { Traffic = new() { LinkSd = 0.2 } }, replications: 20_000).Slots[0].Figures[Measure.RidingMinutes];
        var shared = Run(
            new() { Traffic = new() { SharedSd = 0.2 } }, replications: 20_000).Slots[0].Figures[Measure.RidingMinutes];

        Near(48, own);
        Near(48, shared);
        Assert.Equal(48 * 0.2 / Math.Sqrt(2), own.Sd, tolerance: 0.2);
        Assert.Equal(48 * 0.2, shared.Sd, tolerance: 0.3);
    }

    [Fact]
    public void Two_plans_meet_the_same_riders_and_the_same_traffic()
    {
        var scenario =
            Relay.Scenario with { Operations = new() { Traffic = new() { LinkSd = 0.2, SharedSd = 0.1 }, NoShowShare = 0.2 } };
        var swapped = Relay.Plan with
        {
            Buses = [Relay.Bus(1, (1, 7), (2, 13)), Relay.Bus(2, (0, 0), (1, 6))],
            Itineraries = [new(10, [new Leg(2, 0, 1), new Leg(1, 1, 2)])],
            Offers = [new Offer(2, 1, 2)],
        };

        Assert.All(Enumerable.Range(1, 20), day => Assert.Equal(
            Simulator.Trace(
                scenario,
                new DayPlan([Relay.Plan]),
                3,
                day).Riders, Simulator.Trace(scenario, new DayPlan([swapped]), 3, day).Riders));
    }

    [Theory]
    [InlineData(2026, 3, 29, "00:50", "02:10", 14)]
    [InlineData(2026, 10, 25, "01:50", "01:10+00:00", 14)]
    [InlineData(2026, 3, 2, "23:50", "24:10", 14)]
    public void A_closure_lasts_the_time_that_really_passes_on_the_clock(
        int year, int month, int date, string slot, string opens, double lateMinutes)
    {
        var day = new ServiceDay(new LocalDate(year, month, date), DateTimeZoneProviders.Tzdb["Europe/London"]);
        var (start, minute) = (day.Parse(slot), (day.Parse(slot) - Relay.SlotSeconds) / 60);
        var scenario = Shuttle with
        {
            Day = day,
            Slots = [new(start, [new(0, 2, 4)])],
            Operations = new() { Incidents = [Closed("2", "3") with { End = opens }] }
        };
        var plan = First with { SlotSeconds = start, Buses = [Relay.Bus(1, (0, minute), (1, minute + 6), (2, minute + 12))] };

        Assert.Equal(lateMinutes, Simulator.Trace(scenario, new DayPlan([plan]), 1, 1).Totals.Lateness95Minutes);
    }

    [Theory]
    [InlineData("9", "2", null, "operations.incidents[0].from is \"9\", which is no station's id")]
    [InlineData("1", "3", null, "Links from there lead to \"2\"")]
    [InlineData("1", "2", "noon", "\"noon\" is not a time")]
    [InlineData("1", "2", "00:00", "not after its start")]
    public void A_disruption_that_does_not_fit_the_scenario_is_refused(string from, string to, string end, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Run(new() { Incidents = [Closed(from, to) with { End = end }] })).Message);

    private static LinkIncident Closed(string from, string to) => new() { From = from, To = to, Closed = true };

    private static SimulationResult Run(OperationSettings operations, Scenario scenario = null, int replications = 1) =>
        Simulator.Run((scenario ?? Shuttle) with { Operations = operations }, Plan, new() { Replications = replications });
}
