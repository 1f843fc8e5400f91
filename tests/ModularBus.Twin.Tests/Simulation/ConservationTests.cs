using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>
/// What must hold on any day, checked from the events of its trace rather than from the simulator's own counts.
/// </summary>
public class ConservationTests
{
    private static readonly Lazy<List<(RandomDay Day, DayTrace Trace)>> Days = new(() =>
        [.. Enumerable.Range(1, 400).Select(seed => new RandomDay(seed))
            .Select(day => (day, Simulator.Trace(day.Disrupted, day.Plan, 1, 5)))]);

    [Fact]
    public void The_random_days_meet_every_kind_of_event_and_outcome()
    {
        Assert.Empty(
            Enum.GetValues<TraceEventKind>().Except(Days.Value.SelectMany(day => day.Trace.Events, (_, entry) => entry.Kind)));
        Assert.Empty(
            Enum.GetValues<RiderOutcome>().Except(Days.Value.SelectMany(day => day.Trace.Riders, (_, rider) => rider.Outcome)));
        Assert.Contains(Days.Value.SelectMany(day => day.Trace.Riders), rider => rider.Transfers > 1);
    }

    [Fact]
    public void Every_rider_has_one_outcome() => Assert.All(Days.Value, day =>
    {
        var (riders, totals) = (day.Trace.Riders, day.Trace.Totals.Totals);
        Assert.Equal(Enumerable.Range(1, (int)totals[Measure.Riders]), riders.Select(rider => rider.Rider));
        Assert.Equal(day.Day.Scenario.Slots.Sum(slot => slot.Riders), riders.Count(rider => !rider.BookedLate));
        foreach (var outcome in Enum.GetValues<RiderOutcome>())
        {
            var measure = outcome == RiderOutcome.Delivered ? Measure.Served : Enum.Parse<Measure>($"{outcome}");
            Assert.Equal(riders.Count(rider => rider.Outcome == outcome), totals[measure]);
        }

        Assert.Equal(riders.Sum(rider => rider.Transfers), totals[Measure.Transfers]);
        Assert.Equal(0.4 * riders.Sum(rider => rider.Paid), totals[Measure.IncentiveCost], 6);
    });

    [Fact]
    public void Riders_move_only_on_buses_and_arrive_where_they_booked() => Assert.All(Days.Value, day =>
    {
        var moves = day.Trace.Events.Where(entry => Change(entry) != 0).ToLookup(entry => entry.Rider);
        foreach (var rider in day.Trace.Riders)
        {
            var place = rider.Origin;
            foreach (var ride in moves[rider.Rider].Chunk(2))
            {
                Assert.Equal((1, -1, place), (Change(ride[0]), Change(ride[1]), ride[0].Station));
                Assert.Equal((ride[0].SlotSeconds, ride[0].Bus), (ride[1].SlotSeconds, ride[1].Bus));
                place = ride[1].Station;
            }

            Assert.Equal(rider.Outcome == RiderOutcome.Delivered, place == rider.Destination);
        }
    });

    [Fact]
    public void No_bus_is_over_its_seats_or_ahead_of_its_timetable() => Assert.All(Days.Value, day =>
    {
        var events = day.Trace.Events.ToLookup(entry => (entry.SlotSeconds, entry.Bus));
        foreach (var (run, planned) in day.Trace.Buses.Zip(day.Day.Plan.Slots.SelectMany(slot => slot.Buses)))
        {
            var load = 0;
            foreach (var entry in events[(run.SlotSeconds, run.Bus)])
            {
                Assert.InRange(load += Change(entry), 0, run.ModuleIds.Count * day.Day.Scenario.Fleet.SeatsPerModule);
                Assert.Equal(entry.Load ?? load, load);
                Assert.True(
                    entry.Kind != TraceEventKind.Depart
                        || entry.Seconds >= planned.Stops[planned.IndexOf(entry.Station)].DepartSeconds);
            }

            Assert.Equal(0, load);
            Assert.True(run.Ending != BusEnding.Completed || run.Stops.Count == planned.Stops.Count);
            Assert.InRange(run.ModuleIds.Count, 0, planned.Modules);
            Assert.All(
                run.ModuleIds.Except(planned.ModuleIds),
                module => Assert.InRange(module - 10, 1, day.Day.Disrupted.Operations.StandbyModules));
        }
    });

    [Fact]
    public void A_module_is_in_one_place_and_gets_to_the_next_by_road() =>
        Assert.All(Days.Value.Where(day => day.Day.Scenario.Fleet.CarryOver), day =>
    {
        foreach (var duty in day.Trace.Buses.SelectMany(run => run.ModuleIds, (run, module) => (run, module))
            .GroupBy(use => use.module, use => use.run))
        {
            foreach (var (before, after) in duty.Zip(duty.Skip(1)))
            {
                var (end, start) = (before.Stops[^1], after.Stops[0]);
                var move = day.Trace.EmptyRuns.SingleOrDefault(
                    run => run.Module == duty.Key && run.SlotSeconds == after.SlotSeconds);
                Assert.Equal((end.Station, start.Station), (move?.From ?? start.Station, move?.To ?? end.Station));
                Assert.True(end.DepartSeconds + 60 <= (move?.DepartSeconds ?? int.MaxValue));
                Assert.True((move?.ArriveSeconds ?? end.DepartSeconds + 60) + 60 <= start.ArriveSeconds);
            }
        }

        Assert.Equal(day.Trace.EmptyRuns.Sum(run => run.Km), day.Trace.Totals.Totals[Measure.EmptyKm], 6);
        Assert.Equal(
            day.Trace.Events.Where(entry => entry.Kind == TraceEventKind.Couple).Select(entry => entry.Module).Order(),
            day.Trace.Events.Where(entry => entry.Kind == TraceEventKind.Release).Select(entry => entry.Module).Order());
    });

    [Fact]
    public void A_trace_replays_the_day_of_its_number_whatever_ran_before() => Assert.All(Days.Value, day => Assert.Equal(
        Simulator.Run(day.Day.Disrupted, day.Day.Plan, new() { Replications = 5, KeepReplications = true }).Days[4].Totals.Values,
        day.Trace.Totals.Totals.Values));

    [Fact]
    public void With_no_disruption_and_no_waiting_buses_and_modules_run_as_planned() => Assert.All(Days.Value, each =>
    {
        var (scenario, plan) = (each.Day.Scenario, each.Day.Plan);
        scenario = scenario with { Operations = scenario.Operations with { MaxConnectionWaitMinutes = 0 } };
        var trace = Simulator.Trace(scenario, plan, 1, 1);

        Assert.Equal(
            plan.Slots.SelectMany(slot => slot.Buses).SelectMany(bus => bus.Stops, (_, stop) => stop.ArriveSeconds),
            trace.Buses.SelectMany(run => run.Stops, (_, stop) => stop.ArriveSeconds));
        Assert.Equal(EmptyRun.In(scenario, plan).ToHashSet(), [.. trace.EmptyRuns]);
        Assert.Equal(Prediction.Of(scenario, plan).Cost.Running, trace.Totals.Totals[Measure.RunningCost], 6);
    });

    [Fact]
    public void Every_day_ends_at_the_extremes_of_the_settings() =>
        Assert.All(Days.Value.Take(100), each => MustEndAtTheExtremes(each.Day.Disrupted, each.Day.Plan));

    internal static void MustEndAtTheExtremes(Scenario disrupted, DayPlan plan)
    {
        var worst = disrupted.Operations with
        {
            Traffic = new() { Factor = 20, LinkSd = 2, SharedSd = 2, ByHour = [.. Enumerable.Repeat(20.0, 24)] },
            DwellSecondsPerRider = 600,
            MaxRebookWaitMinutes = 240,
            Surges = [new() { Share = 10 }],
        };

        var totals = Simulator.Trace(disrupted with { Operations = worst }, plan, 1, 1).Totals.Totals;

        Assert.Equal(totals[Measure.Riders], totals.Values.Skip((int)Measure.Served).Take(7).Sum());
        Assert.All(totals.Values, value => Assert.InRange(value, -1e-6, 1e12));
    }

    internal static int Change(TraceEvent entry) => entry.Kind switch
    {
        TraceEventKind.Board or TraceEventKind.Transfer => 1,
        TraceEventKind.Alight or TraceEventKind.Deliver => -1,
        _ => 0,
    };
}
