using System.Text.Json;
using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Tests.Simulation;

public class ClosedFormTests
{
    private static readonly SimulationOptions Many = new() { Replications = 20_000 };

    /// <summary>Within four standard errors, which a right simulator misses once in 16,000 seeds.</summary>
    internal static void Near(double expected, Estimate realized) =>
        Assert.Equal(expected, realized.Mean, tolerance: (realized.High - realized.Low) + 1e-9);

    [Fact]
    public void Relay_realizes_its_prediction()
    {
        var day = Simulator.Run(Relay.Scenario, new DayPlan([Relay.Plan]), Many).Day;

        Near(7.310586, day[Measure.Transfers]);
        Near(7.310586, day[Measure.Served]);
        Near(15.3070, day[Measure.Cost]);
        Near(7.310586 * 12, day[Measure.RidingMinutes]);
        Near(7.310586, day[Measure.TransferWaitMinutes]);
        Assert.Equal(Math.Sqrt(10 * 0.7310586 * 0.2689414), day[Measure.Transfers].Sd, tolerance: 0.03);
        Assert.Equal(new Estimate(6, 6, 6, 0), day[Measure.Km]);
    }

    [Theory]
    [InlineData(4, 1, 0, 0.714367, 0.285633)]
    [InlineData(10, 5, 1, 4.384766, 0.376953)]
    public void Onboard_transfers_are_the_lesser_of_seats_and_volunteers(
        int riders, int seats, double incentive, double mean, double fallsShort)
    {
        var scenario = Relay.Scenario with { Slots = [new Slot(Relay.SlotSeconds, [new RiderGroup(0, 2, riders)])] };
        var plan = Relay.Plan with
        {
            OfferKind = OfferKind.Onboard,
            Buses = [Relay.Bus(1, (0, 0), (1, 6), (2, 12)), Relay.Plan.Buses[1]],
            Itineraries = [new(riders - seats, [new Leg(1, 0, 2)]), Relay.Plan.Itineraries[0] with { Riders = seats }],
            Offers = [new Offer(1, 1, incentive)],
        };

        var result = Simulator.Run(scenario, new DayPlan([plan]), Many);

        Near(mean, result.Day[Measure.Transfers]);
        Near(fallsShort, result.Slots[0].Transfers[0].FellShort);
        Near(0.4 * incentive * mean, result.Day[Measure.IncentiveCost]);
        Near(riders, result.Day[Measure.Served]);
        Near(riders, result.Day[Measure.Offers]);
    }

    [Fact]
    public void Those_who_refuse_on_a_bus_that_goes_no_further_are_stranded()
    {
        var result = Simulator.Run(Relay.Scenario, new DayPlan([Relay.Plan with { OfferKind = OfferKind.Onboard }]), Many);

        Near(10 - 7.310586, result.Day[Measure.Stranded]);
        Near(10 - 7.310586, result.Slots[0].Transfers[0].Lost);
    }

    [Fact]
    public void Too_few_volunteers_deny_boarding_to_riders_further_on()
    {
        var scenario = Relay.Scenario with { Slots = [new Slot(Relay.SlotSeconds, [new(0, 2, 10), new(1, 2, 5)])] };
        var plan = Relay.Plan with
        {
            OfferKind = OfferKind.Onboard,
            Buses = [Relay.Bus(1, (0, 0), (1, 6), (2, 12)), Relay.Plan.Buses[1]],
            Itineraries = [new(5, [new Leg(1, 0, 2)]), Relay.Plan.Itineraries[0] with { Riders = 5 }, new(5, [new Leg(1, 1, 2)])],
            Offers = [new Offer(1, 1, 1)],
        };

        Near(5 - 4.384766, Simulator.Run(scenario, new DayPlan([plan]), Many).Day[Measure.DeniedBoarding]);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(6.9, 0)]
    [InlineData(7, 7.310586)]
    public void An_unsynchronized_relay_connects_only_if_the_bus_waits_long_enough(double maxWaitMinutes, double transfers)
    {
        var scenario = Relay.Scenario with { Operations = new() { MaxConnectionWaitMinutes = maxWaitMinutes } };
        var plan = Relay.Plan with { Buses = [Relay.Plan.Buses[0], Relay.Bus(2, (1, 0), (2, 6))] };

        var day = Simulator.Run(scenario, new DayPlan([plan]), Many).Day;

        Near(transfers, day[Measure.Transfers]);
        Near(7.310586 - transfers, day[Measure.MissedConnection]);
    }

    [Fact]
    public void The_true_riders_answer_and_not_the_believed_ones()
    {
        var scenario = Relay.Scenario with { Riders = new() { Constant = -2, ConstantSd = 1.5, PerIncentive = 1.5 } };

        Near(
            10 * scenario.TrueRiders.Probability(2),
            Simulator.Run(scenario, new DayPlan([Relay.Plan]), Many).Day[Measure.Transfers]);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(100)]
    public void Intervals_cover_the_truth_95_times_in_100(int replications)
    {
        var covered = Enumerable.Range(1, 1000)
            .Select(seed => new SimulationOptions { Seed = seed, Replications = replications, Threads = 1 })
            .Select(options => Simulator.Run(Relay.Scenario, new DayPlan([Relay.Plan]), options).Day[Measure.Transfers])
            .Count(estimate => estimate.Low <= 7.310586 && 7.310586 <= estimate.High);

        Assert.InRange(covered, 928, 972);
    }

    [Theory]
    [InlineData(2, 12.7062)]
    [InlineData(6, 2.5706)]
    [InlineData(31, 2.0423)]
    public void Intervals_use_the_tabled_points_of_Students_t(int count, double point)
    {
        var estimate = Estimate.Of(Enumerable.Range(1, count).Select(value => (double)value));

        Assert.Equal(Math.Sqrt(count * (count + 1) / 12.0), estimate.Sd, 9);
        Assert.Equal(point, (estimate.High - estimate.Mean) * Math.Sqrt(count) / estimate.Sd, tolerance: 0.001);
    }

    [Fact]
    public void Results_are_the_same_to_the_last_bit_on_any_number_of_threads()
    {
        var scenario =
            Relay.Scenario with { Operations = new() { Traffic = new() { LinkSd = 0.3, SharedSd = 0.2 }, NoShowShare = 0.1 } };
        string On(int threads) => JsonSerializer.Serialize(
            Simulator.Run(
                scenario, new DayPlan([Relay.Plan]), new() { Replications = 1001, Threads = threads, KeepReplications = true }));

        Assert.Equal(On(1), On(2));
        Assert.Equal(On(1), On(7));
    }

    [Fact]
    public void Cancelling_stops_every_thread()
    {
        using var source = new CancellationTokenSource(millisecondsDelay: 20);
        var options = new SimulationOptions { Replications = int.MaxValue, Threads = 3 };

        Assert.Throws<OperationCanceledException>(
            () => Simulator.Run(Relay.Scenario, new DayPlan([Relay.Plan]), options, cancellation: source.Token));
    }
}
