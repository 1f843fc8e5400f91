using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

public class DispatchPropertyTests
{
    private const int Seeds = 48;

    private static readonly int[] WithTightPausesOrUncoupling = [3593, 3689, 4595, 4960, 5348, 5989];
    private static readonly PlanOptions Quick = new() { Effort = 0.003, Threads = 1 };


    [Fact]
    public void An_undisturbed_day_of_live_bookings_passes_the_check_and_breaks_no_promise() =>
        Assert.All([.. Enumerable.Range(0, Seeds), .. WithTightPausesOrUncoupling], seed =>
    {
        var scenario = RandomBookings.Eventful(seed, 25).BookedLive(seed);
        var plan = Planners.Plan(scenario, Quick);
        var day = DayTwin.Trace(scenario, plan, 1, 1).Totals.Totals;

        Assert.Empty(PlanCheck.Violations(scenario, plan));
        Assert.Equal(day[Measure.Riders] - day[Measure.Refused] - day[Measure.Declined], day[Measure.PromiseKept]);
        if (day[Measure.Offers] == 0)
        {
            Assert.Equal(Prediction.Of(scenario, plan).Cost.Total, day[Measure.Cost], 6);
        }
    });

    [Theory]
    [InlineData(15)]
    [InlineData(30)]
    public void A_busy_day_of_live_bookings_keeps_its_breaks(int minutesAhead)
    {
        string[] settings = [$"demand.bookedMinutesAhead={minutesAhead}"];
        var scenario = Formats.ScenarioFile.Load(Folders.InRepository("scenarios", "door-to-door"), settings, 1).Scenario;

        Assert.Empty(PlanCheck.Violations(scenario, Planners.Plan(scenario, Quick)));
    }

    [Fact]
    public void With_nothing_to_mend_a_dispatcher_runs_the_plan_as_the_timetable_does() => Assert.All(Enumerable.Range(0, Seeds), seed =>
    {
        var scenario = RandomBookings.Eventful(seed, 25) with { Riders = new() { Constant = 100 } };
        var plan = Planners.Plan(scenario, Quick);
        var dispatchers = new Dispatchers(scenario, takesBookings: false);

        var timetabled = Simulator.Trace(scenario, plan, 1, 1).Totals.Totals;
        var dispatched = new Days(scenario, plan, each => dispatchers.Open(each, plan)).Trace(1, 1).Totals.Totals;

        // A dispatcher places breaks and recharges anew, so that modules may then couple and drive otherwise.
        Measure[] driving = scenario.Fleet is { BreakAfterMinutes: null, RangeKm: null } ? [Measure.RunningCost, Measure.RiderKm] : [];
        Assert.All(
            [Measure.Served, Measure.PromiseKept, Measure.Transfers, Measure.IncentiveCost, .. driving],
            measure => Assert.Equal(timetabled[measure], dispatched[measure], 6));
    });

    [Fact]
    public void Whatever_goes_wrong_each_rider_has_one_outcome_and_each_module_one_place() => Assert.All([.. Enumerable.Range(0, 2 * Seeds), 165, 351, 1524, 1852, 1963], seed =>
    {
        var calm = RandomBookings.Eventful(seed, 25);
        calm = seed % 2 == 0 ? calm : calm.BookedLive(seed);
        var trace = DayTwin.Trace(calm.Troubled(seed), Planners.Plan(calm, Quick), seed, 1);

        var day = trace.Totals.Totals;
        Assert.Equal(day[Measure.Riders], day.Values.Skip((int)Measure.Served).Take(7).Sum());
        Assert.Equal(Enumerable.Range(1, (int)day[Measure.Riders]), trace.Riders.Select(rider => rider.Rider));
        Assert.Equal(day[Measure.Served], trace.Events.Count(entry => entry.Kind == TraceEventKind.Deliver));
        Assert.All(trace.Buses, bus => Assert.All(bus.Stops, stop => Assert.InRange(stop.Load, 0, bus.Seats)));
        var moves = trace.Buses
            .SelectMany(bus => bus.ModuleIds, (bus, module) => (module, From: bus.Stops[0], To: bus.Stops[^1]))
            .Select(move => (move.module, move.From.Station, move.From.DepartSeconds, To: move.To.Station, move.To.ArriveSeconds))
            .Concat(trace.EmptyRuns.Select(run => (run.Module, run.From, run.DepartSeconds, run.To, run.ArriveSeconds)));
        Assert.All(moves.OrderBy(move => move.Item3).GroupBy(move => move.Item1), duty => Assert.All(
            duty.Zip(duty.Skip(1)),
            pair => Assert.True(pair.First.To == pair.Second.Item2 && pair.First.ArriveSeconds <= pair.Second.Item3)));
        var aboard = trace.Events.Sum(entry => entry.Kind switch
        {
            TraceEventKind.Board or TraceEventKind.Transfer => 1,
            TraceEventKind.Alight or TraceEventKind.Deliver => -1,
            _ => 0,
        });
        Assert.Equal(0, aboard);
    });

    [Fact]
    public void An_answer_owes_nothing_to_later_bookings() => Assert.All(Enumerable.Range(0, Seeds / 6), seed =>
    {
        var scenario = RandomBookings.Eventful(seed, 30).BookedLive(seed);
        const int Noon = (9 * 3600) + 1800;
        var other = scenario with
        {
            Bookings =
            [
                .. scenario.Bookings.Select(booking => booking.BookedSeconds >= Noon
                    ? booking with { Origin = booking.Destination, Destination = booking.Origin }
                    : booking),
            ],
        };
        List<TraceEvent> Morning(Scenario day) =>
        [
            .. DayTwin.Trace(day, Planners.Plan(day, Quick), 1, 1).Events
                .Where(entry => entry.Seconds < Noon).Select(entry => entry with { Bus = 0, SlotSeconds = 0 }),
        ];

        Assert.Equal(Morning(scenario), Morning(other));
    });

    [Fact]
    public void A_seed_gives_the_same_days_on_any_threads()
    {
        var calm = RandomBookings.Eventful(4, 30).BookedLive(4);
        var (scenario, plan) = (calm.Troubled(4), Planners.Plan(calm, Quick));
        var options = new SimulationOptions { Replications = 6, Threads = 1, KeepReplications = true };

        var alone = DayTwin.Simulate(scenario, plan, options);

        Assert.Equal(alone.Day.Values, DayTwin.Simulate(scenario, plan, options with { Threads = 3 }).Day.Values);
        Assert.Equal(alone.Days[4].Totals.Values, DayTwin.Trace(scenario, plan, 1, 5).Totals.Totals.Values);
    }

    [Fact]
    public void A_day_that_is_saved_and_restored_after_every_booking_keeps_every_promise() => Assert.All(Enumerable.Range(0, Seeds / 2), seed =>
    {
        var scenario = RandomBookings.Eventful(seed, 25).BookedLive(3 * seed);
        var dispatchers = new Dispatchers(scenario, takesBookings: true);
        var dispatcher = dispatchers.Open(1);
        foreach (var number in scenario.LiveBookings())
        {
            dispatcher.Follow(scenario.Bookings[number].BookedSeconds.Value);
            dispatcher.Book(number, scenario.Bookings[number]);
            var told = dispatcher.Reservations.ToList();
            dispatcher = dispatchers.Restore(dispatcher.Save());
            Assert.Equal(told, dispatcher.Reservations);
            dispatcher.Reply(number, accepts: number % 2 == 0);
            dispatcher.Improve();
        }

        var forecast = DayTwin.Forecast(scenario, dispatcher.Save(), new() { Replications = 1 }).Day;
        dispatcher.Follow(DutyLimits.Never);

        var promised = dispatcher.Reservations.Index().Where(each => each.Item.Standing == Standing.Promised).ToList();
        Assert.Empty(PlanCheck.Violations(scenario, dispatcher.Plan()));
        Assert.Equal(promised.Select(each => each.Index), dispatcher.Plan().Journeys.Select(journey => journey.Booking).Distinct());
        Assert.Equal(promised.Sum(each => each.Item.Booking.Riders), forecast[Measure.PromiseKept].Mean);
    });
}
