using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

public class FeedbackLoopTests
{
    // Twelve slots of the relay: 120 offers a day, all at one level, to riders who are less willing than believed.
    private static readonly Scenario Mistaken = Relay.Scenario with
    {
        Slots = [.. Enumerable.Range(0, 12).Select(hour => Relay.Scenario.Slots[0] with { Seconds = Relay.SlotSeconds + (3600 * hour) })],
        Costs = new() { UnservedRider = 20 },
        Riders = new() { Constant = -2 },
    };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Ten_days_remove_most_of_the_behaviour_error(long seed)
    {
        var history = Run(Mistaken, new(), seed);

        Assert.InRange(history.Days[0].Plan.Transfers.BehaviourError, 17, 28);
        Assert.InRange(history.BehaviourErrorRemoved!.Value, 0.8, 1);
        Assert.Equal(-2, history.Estimate.Model.Constant, 3 * history.Estimate.ConstantError);
        Assert.Equal(1, history.Estimate.Model.PerIncentive, 3 * history.Estimate.PerIncentiveError);
        Assert.Contains("learning removed", history.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_learned_intervals_cover_the_truth_though_the_offers_follow_the_belief()
    {
        var small = Mistaken with { Slots = [.. Mistaken.Slots.Take(3)] };

        var learned = Enumerable.Range(1, 100)
            .Select(seed => Run(small, new() { Days = 4, Explore = 0.4 }, seed, replications: 1).Estimate)
            .ToList();

        Assert.InRange(learned.Count(estimate => estimate.Constant is { Low: < -2, High: > -2 }), 88, 100);
        Assert.InRange(learned.Count(estimate => estimate.PerIncentive is { Low: < 1, High: > 1 }), 88, 100);
    }

    [Fact]
    public void Only_exploring_learns_the_response_to_money()
    {
        var twoLevels =
            Mistaken with { Transfers = Mistaken.Transfers with { Incentives = [0, 3] }, Costs = new() { UnservedRider = 40 } };

        var (greedy, exploring) = (Run(twoLevels, new() { Days = 5, Explore = 0 }), Run(twoLevels, new() { Days = 5 }));

        Assert.Equal(3, Assert.Single(greedy.Answers).Incentive);
        Assert.Equal(default, greedy.ExplorationCost);
        Assert.Contains(
            LearningVerdict.Remarks(greedy), remark => remark.Contains("rests on the prior", StringComparison.Ordinal));
        Assert.True(exploring.Estimate.PerIncentiveError < greedy.Estimate.PerIncentiveError / 2);
    }

    [Fact]
    public void Exploring_keeps_to_its_share_and_costs_what_the_model_says()
    {
        var twoLevels =
            Mistaken with { Transfers = Mistaken.Transfers with { Incentives = [0, 3] }, Costs = new() { UnservedRider = 40 } };
        double CostAt(double level, double yes) => twoLevels.Costs.Weigh(0, yes * level, yes * 12, 1 - yes).Total;
        double CostOfOffer(double level) => CostAt(level, twoLevels.TrueRiders.Probability(level));

        var history = Run(twoLevels, new() { Days = 3, Explore = 0.25 }, replications: 1000);

        Assert.Equal([30, 30, 0], history.Days.Select(day => day.Explored));
        Assert.Equal(60, history.Answers[0].Offered);
        var spent = history.ExplorationCost;
        Assert.Equal(60 * (CostOfOffer(0) - CostOfOffer(3)), spent.Mean, spent.High - spent.Low);
        Assert.Equal(history.Days.Sum(day => day.ExplorationCost.Mean), spent.Mean, 1e-6);
    }

    [Fact]
    public void Nothing_is_explored_once_every_share_is_known()
    {
        var plan = new DayPlan([Relay.Plan]);
        var known = ChoiceEstimate.PriorOf(Relay.Scenario).After([new(0, 2000, 540), new(3, 2000, 1760)]);

        Assert.Equal(0, new Explorer(Relay.Scenario, 1, 1).Vary(plan, known, 1).Riders);
        Assert.Equal(10, new Explorer(Relay.Scenario, 1, 1).Vary(plan, ChoiceEstimate.PriorOf(Relay.Scenario).After([new(2, 2000, 1460)]), 1).Riders);
    }

    [Fact]
    public void On_board_an_offer_is_never_lowered_below_what_its_seats_need()
    {
        var scenario = Relay.Scenario with
        {
            Fleet = Relay.Scenario.Fleet with { MaxRouteMinutes = 12 },
            Transfers = Relay.Scenario.Transfers with { Offers = OfferKind.Onboard },
        };
        var plan = new DayPlan([Relay.Plan with
        {
            OfferKind = OfferKind.Onboard,
            Buses = [Relay.Bus(1, (0, 0), (1, 6), (2, 12)), Relay.Bus(2, (1, 7), (2, 13))],
            Itineraries = [new(3, [new Leg(1, 0, 2)]), new(7, [new Leg(1, 0, 1), new Leg(2, 1, 2)])],
        }]);
        var belief = ChoiceEstimate.PriorOf(scenario).After([new(2, 2000, 1460)]);

        var varied = new Explorer(scenario, 1, 1).Vary(plan, belief, 1).Plan;

        Assert.Equal(3, varied.Slots[0].Offers[0].Incentive);
        Assert.Empty(PlanCheck.Violations(scenario, varied));
    }

    [Fact]
    public void A_planner_too_gloomy_to_offer_any_transfer_finds_out_by_trying()
    {
        var gloomy = Mistaken with { Transfers = Mistaken.Transfers with { Constant = -7 }, Riders = new() { Constant = -1 } };

        var (greedy, exploring) = (Run(gloomy, new() { Days = 3, Explore = 0 }), Run(gloomy, new() { Days = 3 }));

        Assert.Empty(greedy.Answers);
        Assert.Equal(greedy.Days[0].Belief, greedy.Estimate);
        Assert.Equal(0, exploring.Days[0].Plan.Transfers.Expected.Predicted);
        Assert.True(exploring.Days[^1].Plan.Saving.Low > 0);
    }

    [Fact]
    public void Without_learning_one_plan_meets_the_simulators_own_days()
    {
        var history = Run(Mistaken, new() { Days = 4, Learn = false });

        var plan = new DayPlan([.. Planner.PlanDay(Mistaken, new() { Effort = 0.01 })]);
        var days = Simulator.Run(Mistaken, plan, new() { Replications = 4, KeepReplications = true }).Days;
        Assert.Equal(days.Select(day => day.Totals[Measure.Cost]), history.Days.Select(day => day.Operated[Measure.Cost]));
        Assert.Equal(days.Sum(day => day.Totals[Measure.Accepted]), history.Answers.Sum(level => level.Accepted));
        Assert.All(history.Days, day => Assert.Equal(Mistaken.BelievedRiders, day.Belief.Model));
        Assert.Contains("beyond chance", history.ToString(), StringComparison.Ordinal);
    }

    private static LearningHistory Run(Scenario scenario, LearningOptions options, long seed = 1, int replications = 30) =>
        new FeedbackLoop(
            new LocalJobRunner(1), new() { Seed = seed, Effort = 0.01 }, new() { Seed = seed, Replications = replications })
            .Run(scenario, options).Last().Learning!;
}
