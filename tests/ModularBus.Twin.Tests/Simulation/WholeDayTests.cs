using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using static ModularBus.Twin.Tests.Simulation.WholeDays;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>Whole days small enough to follow by hand.</summary>
public class WholeDayTests
{
    // Module 1 comes from the first station, and couples to module 2 at the second.
    private static readonly Run[] Joining = [Run(1, [1], (0, 0, 0), (1, 6, 6)), Run(2, [1, 2], (1, 6, 7), (2, 13, 13))];

    [Theory]
    [InlineData(1, 1.02)]
    [InlineData(10, 3.24)]
    public void A_party_answers_as_one(int size, double sd)
    {
        var (scenario, plan) = Changing(size);

        var day = Simulator.Run(scenario, plan, new() { Replications = 100_000 }).Day;

        Assert.Equal(49.93, Prediction.Of(scenario, plan).Cost.Total, 0.005);
        Assert.Equal(49.93, day[Measure.Cost].Mean, 0.3);
        Assert.Equal(8.81, day[Measure.Transfers].Mean, 0.035);
        Assert.Equal(sd, day[Measure.Transfers].Sd, sd / 80);
    }

    [Theory]
    [InlineData(1.5, RiderOutcome.Delivered, 31)]
    [InlineData(2, RiderOutcome.MissedConnection, 33)]
    public void A_connection_is_held_up_to_the_limit(double slowdown, RiderOutcome outcome, double onwardArrives)
    {
        var (scenario, plan) = Changing(10);

        var trace = Trace(scenario with { Riders = new() { Constant = 100 } }, plan, Slowed(slowdown));

        Assert.All(trace.Riders, rider => Assert.Equal((outcome, 3), (rider.Outcome, rider.Paid)));
        Assert.Equal(At(onwardArrives), trace.Buses[1].Stops[^1].ArriveSeconds);
    }

    [Theory]
    [InlineData(1.5, 16, 16, 0.6 + 0.85)]
    [InlineData(3, 24, 18, 3 * 0.6)]
    [InlineData(10, 66, 18, 3 * 0.6)]
    public void A_late_module_delays_its_partner_or_follows_with_its_riders(
        double slowdown, double late, double partner, double price)
    {
        var scenario = Booked(Line, [Party("a", 0, 2, 2, 0), Party("b", 1, 2, 1, 6)]);
        var plan =
            Checked(scenario, Joining, new(0, 2, [Ride(1, (0, 0, 0), (1, 1, 13))]), new(1, 1, [Ride(2, (1, 0, 6), (1, 1, 13))]));

        var trace = Trace(scenario, plan, Slowed(slowdown));

        Assert.Equal([At(late), At(late), At(partner)], trace.Riders.Select(rider => rider.ArriveSeconds));
        Assert.Equal(At(6), trace.Riders[2].BoardSeconds);
        Assert.Equal([late <= 33, late <= 33, true], trace.Riders.Select(rider => rider.PromiseKept));
        Assert.Equal(2 + (3 * price), trace.Totals.Totals[Measure.Cost], 1e-9);
        Assert.Equal(late == partner ? [] : [1], trace.Followers.SelectMany(bus => bus.ModuleIds));
    }

    [Theory]
    [InlineData(3, RiderOutcome.Delivered, 25, 2)]
    [InlineData(10, RiderOutcome.Stranded, 33, 1)]
    public void A_party_in_two_modules_rides_in_both_or_not_at_all(
        double slowdown, RiderOutcome outcome, double arrives, int modules)
    {
        var scenario = Booked(Line, [Party("a", 1, 2, 6, 6)]);
        var plan =
            Checked(scenario, Joining, new(0, 4, [Ride(2, (1, 0, 6), (1, 1, 13))]), new(0, 2, [Ride(1, (1, 0, 6), (1, 1, 13))]));

        var trace = Trace(scenario, plan, Slowed(slowdown));

        Assert.All(trace.Riders, rider => Assert.Equal(outcome, rider.Outcome));
        Assert.Equal((At(arrives), modules), (trace.Buses[1].Stops[^1].ArriveSeconds, trace.Buses[1].ModuleIds.Count));
        Assert.Empty(trace.Followers);
    }

    [Fact]
    public void Parties_use_the_door_of_a_late_module_one_after_another()
    {
        var scenario = Booked(
            Line with { Operations = new() { DwellSecondsPerStop = 30 } },
            [.. "ab".Select(id => Party($"{id}", 0, 1, 1, 0) with { BoardingSeconds = 60, AlightingSeconds = 120 })]);
        var plan = Checked(
            scenario,
            [Run(1, [1], (0, 0, 3), (1, 9, 14))],
            new(0, 1, [Ride(1, (0, 0, 0), (0, 1, 11))]),
            new(1, 1, [Ride(1, (0, 0, 1), (0, 1, 9))]));

        var trace = Trace(scenario, plan, scenario.Operations with { ModulesOut = [new() { Modules = [1], End = "08:05" }] });

        Assert.Equal(
            [(At(5), At(15.5)), (At(6), At(13.5))],
            trace.Riders.Select(rider => (rider.BoardSeconds.Value, rider.ArriveSeconds.Value)));
        Assert.Equal(3.5 + 0.5, trace.Totals.Totals[Measure.DetourMinutes], 1e-9);
        Assert.Equal(13, trace.Totals.Totals[Measure.ServiceMinutes], 1e-9);
    }

    [Theory]
    [InlineData("break", 1.5, 46)]
    [InlineData("break", 3, 54)]
    [InlineData("recharge", 3, 54)]
    [InlineData("wait", 3, 46)]
    public void A_late_module_catches_up_in_its_waits_but_not_in_its_pauses(string kind, double slowdown, double arrives)
    {
        var fleet = Line.Fleet with { BreakAfterMinutes = kind == "break" ? 10 : null, RangeKm = kind == "recharge" ? 4 : null };
        var scenario = Booked(Line with { Fleet = fleet }, [Party("a", 1, 2, 1, 40)]);
        var plan = Checked(
            scenario,
            [Run(null, [1], (0, 0, 0), (1, 6, 6)), Run(1, [1], (1, 40, 40), (2, 46, 46))],
            new Journey(0, 1, [Ride(1, (1, 0, 40), (1, 1, 46))]));

        Assert.Equal(At(arrives), Trace(scenario, plan, Slowed(slowdown)).Riders[0].ArriveSeconds);
    }

    [Fact]
    public void A_way_meets_the_incident_of_each_link_as_it_enters_it()
    {
        var (scenario, plan) = Straight(Party("a", 0, 2, 1, 0));
        LinkIncident slow = new() { From = "2", To = "3", Factor = 2, Start = "08:06" };
        LinkIncident closed = new() { From = "2", To = "3", Closed = true, End = "08:10" };

        Assert.Equal(At(18), Trace(scenario, plan, new() { Incidents = [slow] }).Riders[0].ArriveSeconds);
        Assert.Equal(
            At(12), Trace(scenario, plan, new() { Incidents = [slow with { Start = "08:07" }] }).Riders[0].ArriveSeconds);
        Assert.Equal(At(22), Trace(scenario, plan, new() { Incidents = [closed] }).Riders[0].ArriveSeconds);
    }

    [Theory]
    [InlineData(0, RiderOutcome.Stranded, 12)]
    [InlineData(1, RiderOutcome.Delivered, 1 + (12 * 0.6))]
    public void A_standby_works_the_duty_of_a_module_that_is_out(int standbys, RiderOutcome outcome, double cost)
    {
        var (scenario, plan) = Straight(Party("a", 0, 2, 1, 0));

        var trace = Trace(scenario, plan, new() { ModulesOut = [new() { Modules = [1] }], StandbyModules = standbys });

        Assert.Equal(outcome, trace.Riders[0].Outcome);
        Assert.Equal(cost, trace.Totals.Totals[Measure.Cost], 1e-9);
    }

    [Theory]
    [InlineData(2, 1, RiderOutcome.Delivered)]
    [InlineData(3, 0, RiderOutcome.NotPlanned)]
    [InlineData(2, 2, RiderOutcome.NotPlanned)]
    public void A_late_booking_needs_seats_and_wheelchair_places_for_its_whole_party(
        int riders, int wheelchairs, RiderOutcome outcome)
    {
        var (scenario, plan) = Straight(Party("a", 0, 2, riders, 0) with { Wheelchairs = wheelchairs });

        var trace = Trace(scenario, plan, new() { Surges = [new() { Share = 1 }] });

        Assert.Equal(
            Enumerable.Repeat(outcome, riders), trace.Riders.Where(rider => rider.BookedLate).Select(rider => rider.Outcome));
    }

    [Theory]
    [InlineData(true, RiderOutcome.Delivered)]
    [InlineData(false, RiderOutcome.NotPlanned)]
    public void A_spare_seat_is_given_only_where_riders_may_board(bool allowed, RiderOutcome outcome)
    {
        var stations = Line.Network.Stations.Select(station => station with { AllowsBoarding = allowed });
        var scenario = Booked(Line with { Network = new([.. stations], Line.Network.Links) }, [Party("a", 0, 1, 1, 0)]);

        var trace = Trace(scenario, Checked(scenario, Joining), new() { Surges = [new() { Share = 1 }] });

        Assert.Equal(outcome, trace.Riders[1].Outcome);
    }

    [Fact]
    public void A_late_party_is_waited_for_up_to_the_limit()
    {
        var (scenario, plan) = Straight(Party("a", 0, 2, 3, 0));
        var operations =
            new OperationSettings { NoShowShare = 0.2, LateRiderShare = 0.5, LateRiderMinutes = 2, MaxRiderWaitMinutes = 1 };

        var day = Simulator.Run(scenario with { Operations = operations }, plan, new() { Replications = 40_000 }).Day;

        Assert.Equal(0.8 * (1 - (0.5 * Math.Exp(-0.5))), day[Measure.PromiseKept].Mean / 3, 0.008);
    }

    [Fact]
    public void A_party_draws_by_its_id_wherever_it_stands_in_the_bookings()
    {
        var (scenario, plan) = Changing(1);
        var reversed = scenario with { Bookings = [.. scenario.Bookings.Reverse()] };
        var operations = new OperationSettings { NoShowShare = 0.5 };

        var outcomes = Trace(scenario, plan, operations).Riders.Select(rider => rider.Outcome).ToList();

        Assert.NotEqual(outcomes, Enumerable.Reverse(outcomes));
        Assert.Equal(outcomes, Trace(reversed, plan, operations).Riders.Select(rider => rider.Outcome).Reverse());
    }

    private static OperationSettings Slowed(double factor) =>
        new() { Incidents = [new() { From = "1", To = "2", Factor = factor, Oneway = true }] };

    private static DayTrace Trace(Scenario scenario, DayPlan plan, OperationSettings operations) =>
        Simulator.Trace(scenario with { Operations = operations }, plan, 1, 1);

    /// <summary>One module takes the party over both links without a stop, and returns to its depot.</summary>
    private static (Scenario Scenario, DayPlan Plan) Straight(Booking party)
    {
        var scenario = Booked(Line with { Fleet = Line.Fleet with { Depots = ["1"] } }, [party]);
        return (scenario, Checked(
            scenario,
            [Run(1, [1], (0, 0, 0), (2, 12, 12)), Run(null, [1], (2, 12, 12), (0, 24, 24))],
            new Journey(0, party.Riders, [Ride(1, (0, 0, 0), (0, 1, 12))]) { Wheelchairs = party.Wheelchairs }));
    }
}
