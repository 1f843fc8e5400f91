using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;
using ModularBus.Twin.Tests.Simulation;

namespace ModularBus.Twin.Tests.Accuracy;

public class MixedLogitTests
{
    private static readonly ChoiceModel Mixed = new(-1.5, 1.2, ConstantSd: 1.5, PerIncentiveSd: 0.6);

    [Theory]
    [InlineData(-1, 1, 1, 0, 0)]
    [InlineData(-1, 1, 0, 0.5, 3)]
    [InlineData(-1.5, 1.2, 1.5, 0.6, 2)]
    [InlineData(-6, 0.5, 0.01, 0.01, 1)]
    [InlineData(2, -1, 4, 2, 3)]
    public void Exact_willingness_is_the_double_integral_over_tastes(
        double constant, double perIncentive, double constantSd, double perIncentiveSd, double incentive)
    {
        var model = new ChoiceModel(constant, perIncentive, constantSd, perIncentiveSd);

        Assert.Equal(Integral(model, incentive), model.Probability(incentive), 1e-7);
    }

    [Fact]
    public void A_huge_spread_gives_the_probit() =>
        Assert.Equal(Normal.CDF(0, 1, 0.5), new ChoiceModel(50, 0, ConstantSd: 100).Probability(0), 1e-4);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void The_planners_draws_are_unbiased_with_the_binomial_spread(double incentive)
    {
        var truth = Integral(Mixed, incentive);

        var sampled = Estimate.Of(Enumerable.Range(1, 4000)
            .Select(seed => new Belief(Mixed, new Draws(30), seed).Willingness(0, 1, Relay.Scenario.Network.Stations[1], incentive)));

        ClosedFormTests.Near(truth, sampled);
        Assert.Equal(Math.Sqrt(truth * (1 - truth) / 30), sampled.Sd, 0.004);
    }

    [Fact]
    public void Mixed_true_riders_accept_as_the_integral_says_and_show_as_behaviour_error()
    {
        var scenario = Relay.Scenario with
        {
            Riders = new() { Constant = -1.5, PerIncentive = 1.2, ConstantSd = 1.5, PerIncentiveSd = 0.6 },
        };

        var split = RunAccuracy.Of(Cases.Run(scenario, Relay.Plan, 10_000)).Day;

        ClosedFormTests.Near(10 * Integral(Mixed, 2), split.Realized);
        Assert.Equal(10 * (Cases.RelayWillingness - Integral(Mixed, 2)), split.BehaviourError, 1e-6);
    }

    [Fact]
    public void A_planner_with_a_mixed_belief_finds_the_best_incentive_and_predicts_its_riders()
    {
        var scenario = Relay.Scenario with
        {
            Transfers = Relay.Scenario.Transfers with { Constant = -1.5, PerIncentive = 1.2, ConstantSd = 1.5, PerIncentiveSd = 0.6 },
        };
        var best = scenario.Transfers.Incentives.Min(incentive => (0.4 * 6 * 0.35) + 24
            + (10 * Integral(Mixed, incentive) * ((0.4 * incentive) + (0.4 * 3.7 * 12 / 60) - (0.2 * 12))));

        var day = DayRun.Of(scenario, simulation: new() { Replications = 10_000 }).CompareDay();

        Assert.Equal(best, day.Cost.Predicted, 1e-6);
        ClosedFormTests.Near(day.Transfers.Predicted, day.Transfers.Realized);
        ClosedFormTests.Near(best, day.Cost.Realized);
    }

    // Gauss-Legendre over both tastes, where the product folds them into one and uses the trapezoid rule.
    private static double Integral(ChoiceModel model, double incentive) => Integrate.OnRectangle(
        (first, second) => Normal.PDF(0, 1, first) * Normal.PDF(0, 1, second) * SpecialFunctions.Logistic(
            model.Constant + (model.ConstantSd * first) + ((model.PerIncentive + (model.PerIncentiveSd * second)) * incentive)),
        -7,
        7,
        -7,
        7,
        order: 256);
}
