using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>What must hold for any valid whole-day plan, checked against the plan's own prediction and the trace.</summary>
public class WholeDayPropertyTests
{
    private static readonly Lazy<List<(RandomWholeDay Day, DayTrace Trace)>> Days = new(() =>
        [.. Enumerable.Range(1, 200).Select(seed => new RandomWholeDay(seed))
            .Select(day => (day, Simulator.Trace(day.Disrupted, day.Plan, 1, 3)))]);

    [Fact]
    public void The_random_plans_are_valid_and_meet_every_case()
    {
        Assert.All(Days.Value, each => Assert.Empty(PlanCheck.Violations(each.Day.Scenario, each.Day.Plan)));
        var journeys = Days.Value.SelectMany(each => each.Day.Plan.Journeys.GroupBy(journey => journey.Booking)).ToList();
        Assert.Contains(journeys, party => party.Count() > 1 && party.First().Rides.Count > 1);
        Assert.Contains(
            journeys, party => party.Count() > 1 && party.First().Rides[0] is var ride && ride.Board.Run != ride.Alight.Run);
        Assert.Contains(Days.Value, each => each.Trace.Followers.Count > 0);
        Assert.Equal(
            [TraceEventKind.DeniedBoarding],
            Enum.GetValues<TraceEventKind>().Except(Days.Value.SelectMany(day => day.Trace.Events, (_, entry) => entry.Kind)));
    }

    [Fact]
    public void An_undisturbed_day_is_its_prediction_in_every_slot() => Assert.All(Days.Value, each =>
    {
        // All accept, as the plan believes, so that no figure is left to chance.
        var scenario = each.Day.Scenario with { Transfers = each.Day.Scenario.Transfers with { Constant = 100 } };
        var plan = each.Day.Plan with { Belief = new Belief(scenario.BelievedRiders, Draws.Exact, 1) };
        var general = new GeneralPlan(scenario, plan);

        var result = Simulator.Run(scenario, plan, new() { Replications = 2 });

        foreach (var (predicted, slot) in Prediction.BySlot(general).Zip(result.Slots))
        {
            var empty = EmptyRun.In(scenario, plan).Where(run => run.SlotSeconds == slot.SlotSeconds).ToList();
            var duties = general.Duties.Where(duty => plan.Runs[duty.Runs[0]].SlotSeconds == slot.SlotSeconds).ToList();
            var ways = (
                from run in plan.Runs.Index()
                where run.Item.SlotSeconds == slot.SlotSeconds && run.Item.Bus is not null
                from way in general.WaysOf(run.Index).Zip(general.LoadsOf(run.Index))
                select (way.First.Km, Load: way.Second, Seats: run.Item.Modules.Count * scenario.Fleet.SeatsPerModule)).ToList();
            var expected = new Dictionary<Measure, double>
            {
                [Measure.Riders] = predicted.Riders,
                [Measure.Served] = predicted.Served,
                [Measure.PromiseKept] = predicted.Served,
                [Measure.Refused] = predicted.Riders - predicted.Served,
                [Measure.Transfers] = predicted.Transfers,
                [Measure.RidingMinutes] = predicted.RidingMinutes,
                [Measure.StartWaitMinutes] = predicted.StartWaitMinutes,
                [Measure.TransferWaitMinutes] = predicted.TransferWaitMinutes,
                [Measure.LateMinutes] = 0,
                [Measure.Km] = predicted.Km,
                [Measure.EmptyKm] = empty.Sum(run => run.Km),
                [Measure.EmptyCost] = empty.Sum(run => run.Cost),
                [Measure.ModuleCost] = 0.4 * 7 * duties.Count,
                [Measure.DutyMinutes] = duties.Sum(duty => duty.EndSeconds - duty.StartSeconds) / 60.0,
                [Measure.RiderKm] = ways.Sum(way => way.Km * way.Load),
                [Measure.SeatKm] = ways.Sum(way => way.Km * way.Seats),
                [Measure.RunningCost] = predicted.Cost.Running,
                [Measure.IncentiveCost] = predicted.Cost.Incentives,
                [Measure.RidingCost] = predicted.Cost.Riding,
                [Measure.Cost] = predicted.Cost.Total,
            };
            Assert.All(expected, figure => Assert.Equal(figure.Value, slot.Figures[figure.Key].Mean, 1e-9));
        }
    });

    [Fact]
    public void Whoever_declines_all_others_and_all_buses_keep_the_timetable() => Assert.All(Days.Value, each =>
    {
        var plan = each.Day.Plan;

        var trace = Simulator.Trace(each.Day.Scenario, plan, 1, 1);

        Assert.All(trace.Riders.Where(rider => rider.Outcome is not (RiderOutcome.Declined or RiderOutcome.NotPlanned)), rider =>
        {
            var rides = plan.Journeys.First(journey => journey.Booking == rider.Booking).Rides;
            Assert.Equal(
                (rides[0].BoardSeconds, rides[^1].AlightSeconds, true),
                (rider.BoardSeconds, rider.ArriveSeconds, rider.PromiseKept));
        });

        // Coupled modules leave their last stop one by one, as their own riders are done.
        Assert.Equal(
            plan.Runs.Where(run => run.Bus is not null).OrderBy(run => run.SlotSeconds)
                .SelectMany(run => run.Stops.SkipLast(run.Modules.Count > 1 ? 1 : 0), (run, stop) => (run.Bus.Value, run.Modules.Count, stop.DepartSeconds)),
            trace.Buses.SelectMany(
                run => run.Stops.SkipLast(run.ModuleIds.Count > 1 ? 1 : 0), (run, stop) => (run.Bus, run.ModuleIds.Count, stop.DepartSeconds)));
    });

    [Fact]
    public void Every_party_has_one_outcome_and_moves_only_on_buses() => Assert.All(Days.Value, each =>
    {
        var (riders, totals) = (each.Trace.Riders, each.Trace.Totals.Totals);
        Assert.Equal(Enumerable.Range(1, (int)totals[Measure.Riders]), riders.Select(rider => rider.Rider));
        Assert.Equal(totals[Measure.Riders], totals.Values.Skip((int)Measure.Served).Take(7).Sum());
        Assert.Equal(riders.Count(rider => rider.PromiseKept), totals[Measure.PromiseKept]);
        Assert.All(
            riders.Where(rider => !rider.BookedLate).GroupBy(rider => rider.Booking),
            party => Assert.Single(party.Select(rider => rider with { Rider = 0 }).Distinct()));
        var moves = each.Trace.Events.Where(entry => ConservationTests.Change(entry) != 0).ToLookup(entry => entry.Rider);
        foreach (var rider in riders)
        {
            var place = rider.Origin;
            foreach (var ride in moves[rider.Rider].Chunk(2))
            {
                Assert.Equal(
                    (1, -1, place), (ConservationTests.Change(ride[0]), ConservationTests.Change(ride[1]), ride[0].Station));
                place = ride[1].Station;
            }

            Assert.Equal(rider.Outcome == RiderOutcome.Delivered, place == rider.Destination);
        }
    });

    [Fact]
    public void No_bus_is_over_its_seats_or_ahead_of_its_timetable() => Assert.All(Days.Value, each =>
    {
        foreach (var bus in each.Trace.Buses.Concat(each.Trace.Followers))
        {
            var planned = each.Day.Plan.Runs.Single(run => run.Bus == bus.Bus);
            Assert.All(bus.Stops, stop => Assert.InRange(stop.Load, 0, bus.Seats));
            Assert.All(
                bus.Stops.SkipLast(1).Zip(planned.Stops),
                stop => Assert.True(stop.First.DepartSeconds >= stop.Second.DepartSeconds));
        }
    });

    [Fact]
    public void A_module_is_in_one_place_and_goes_from_depot_to_depot_by_road() => Assert.All(Days.Value, each =>
    {
        var moves = each.Trace.Buses.Concat(each.Trace.Followers)
            .SelectMany(bus => bus.Stops.Zip(bus.Stops.Skip(1)), (bus, way) => (bus.ModuleIds, From: way.First, To: way.Second))
            .SelectMany(
                way => way.ModuleIds,
                (way, module) =>
                    (Module: module, From: way.From.Station, To: way.To.Station, way.From.DepartSeconds, way.To.ArriveSeconds))
            .Concat(each.Trace.EmptyRuns.Select(run => (run.Module, run.From, run.To, run.DepartSeconds, run.ArriveSeconds)));
        var closedForGood = each.Day.Disrupted.Operations.Incidents.Any(incident => incident is { Closed: true, End: null });
        foreach (var duty in moves.OrderBy(move => move.DepartSeconds).GroupBy(move => move.Module))
        {
            Assert.All(duty.Zip(duty.Skip(1)), pair =>
                Assert.True(pair.First.To == pair.Second.From && pair.First.ArriveSeconds <= pair.Second.DepartSeconds));
            Assert.True(duty.First().From < 2 || duty.Key > 4);
            Assert.True(duty.Last().To < 2 || closedForGood);
        }

        Assert.Equal(each.Trace.EmptyRuns.Sum(run => run.Km), each.Trace.Totals.Totals[Measure.EmptyKm], 6);
        Assert.Equal(
            each.Trace.Events.Where(entry => entry.Kind == TraceEventKind.Couple).Select(entry => entry.Module).Order(),
            each.Trace.Events.Where(entry => entry.Kind == TraceEventKind.Release).Select(entry => entry.Module).Order());
    });

    [Fact]
    public void Days_do_not_depend_on_those_before_and_outcomes_add_up() => Assert.All(Days.Value, each =>
    {
        var (scenario, plan) = (each.Day.Disrupted, each.Day.Plan);
        var options = new SimulationOptions { Replications = 20, KeepReplications = true };

        var days = Simulator.Run(scenario, plan, options).Days;

        Assert.Equal(days[2].Totals.Values, each.Trace.Totals.Totals.Values);
        Assert.All(
            days, day => Assert.Equal(day.Totals[Measure.Riders], day.Totals.Values.Skip((int)Measure.Served).Take(7).Sum()));
    });

    [Fact]
    public void Every_day_ends_at_the_extremes_of_the_settings() =>
        Assert.All(Days.Value.Take(100), each => ConservationTests.MustEndAtTheExtremes(each.Day.Disrupted, each.Day.Plan));
}
