using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;
using ModularBus.Twin.Tests.Simulation;

namespace ModularBus.Twin.Tests.Accuracy;

public class ErrorSplitTests
{
    [Fact]
    public void The_parts_add_up_to_predicted_minus_realized_on_random_days()
    {
        var seen = new int[4];
        foreach (var seed in Enumerable.Range(1, 150))
        {
            var (day, random) = (new RandomDay(seed), new Random(seed));
            var scenario =
                day.Disrupted with { Riders = new() { Constant = -2 * random.NextDouble(), PerIncentiveSd = random.Next(2) } };
            var belief = new Belief(new ChoiceModel(-1, 1, ConstantSd: random.Next(2)), new Draws(random.Next(1, 40)), seed);
            var run =
                Cases.Run(scenario, new DayPlan([.. day.Plan.Slots.Select(slot => slot with { Belief = belief })]), 5, seed);

            var accuracy = RunAccuracy.Of(run);

            foreach (var (split, compared) in accuracy.Slots.Select(slot => slot.Split).Zip(run.CompareSlots())
                .Append((accuracy.Day, run.CompareDay())))
            {
                Assert.Equal(compared.Transfers.Predicted - compared.Transfers.Realized.Mean, PartsOf(split).Sum(), 1e-9);
                Assert.True(split.Shortfall > -1e-9);
            }

            foreach (var (part, size) in PartsOf(accuracy.Day).Index())
            {
                Assert.Equal(size, accuracy.Slots.Sum(slot => PartsOf(slot.Split)[part]), 1e-9);
                seen[part] += Math.Abs(size) > 0.01 ? 1 : 0;
            }
        }

        Assert.All(seen, days => Assert.True(days >= 10));
    }

    [Fact]
    public void Draws_alone_give_only_draw_error()
    {
        var plan = Relay.Plan with { Belief = Relay.Plan.Belief with { Draws = new Draws(10) } };
        var sampled = plan.Willingness(plan.Offers[0], Relay.Scenario.Network);

        AssertParts(Cases.Run(Relay.Scenario, plan), draws: 10 * (sampled - Cases.RelayWillingness));
    }

    [Fact]
    public void Less_willing_riders_alone_give_only_behaviour_error() => AssertParts(
        Cases.Run(Relay.Scenario with { Riders = new() { Constant = -2 } }, Relay.Plan),
        behaviour: 10 * (Cases.RelayWillingness - 0.5));

    [Fact]
    public void A_small_group_on_board_alone_gives_only_shortfall() =>
        AssertParts(Cases.Run(Relay.Scenario, Cases.Onboard(5)), shortfall: 5 - 4.384766);

    [Fact]
    public void No_shows_alone_give_only_operations() => AssertParts(
        Cases.Run(Relay.Scenario with { Operations = new() { NoShowShare = 0.2 } }, Relay.Plan),
        operations: 2 * Cases.RelayWillingness);

    [Fact]
    public void On_board_the_parts_are_the_steps_from_seats_to_volunteers()
    {
        // Six seats for ten riders, believed to accept half the time and truly a quarter of it: 6, 5, 2.5, then E min(6, X).
        var scenario = Relay.Scenario with { Riders = new() { Constant = -1 - Math.Log(3) } };
        var beyondSix = ((1 * 120 * 27) + (2 * 45 * 9) + (3 * 10 * 3) + 4) / Math.Pow(4, 10);

        AssertParts(Cases.Run(scenario, Cases.Onboard(6)), draws: 1, behaviour: 2.5, shortfall: beyondSix);
    }

    [Theory]
    [InlineData(OfferKind.Advance, 0.2, 2 * Cases.RelayWillingness)]
    [InlineData(OfferKind.Onboard, 0, 0)]
    public void The_interval_of_operations_covers_the_truth_95_times_in_100(OfferKind kind, double noShows, double truth)
    {
        var scenario = Relay.Scenario with { Operations = new() { NoShowShare = noShows } };
        var plan = kind == OfferKind.Onboard ? Cases.Onboard(5) : Relay.Plan;

        var covered = Enumerable.Range(1, 1000)
            .Select(seed => Cases.Run(scenario, plan, 100, seed))
            .Select(run => ErrorSplit.Of(scenario, run.Plan, run.Result).Operations)
            .Count(operations => operations.Low <= truth && truth <= operations.High);

        Assert.InRange(covered, 928, 972);
    }

    private static double[] PartsOf(ErrorSplit split) =>
        [split.DrawError, split.BehaviourError, split.Shortfall, split.Operations.Mean];

    private static void AssertParts(
        DayRun run, double draws = 0, double behaviour = 0, double shortfall = 0, double operations = 0)
    {
        var split = RunAccuracy.Of(run).Day;
        Assert.True(Math.Abs(draws + behaviour + shortfall + operations) > 0.25);
        Assert.Equal(draws, split.DrawError, 1e-6);
        Assert.Equal(behaviour, split.BehaviourError, 1e-6);
        Assert.Equal(shortfall, split.Shortfall, 1e-6);
        ClosedFormTests.Near(operations, split.Operations);
    }
}
