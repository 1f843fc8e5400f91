using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

public class ChoiceModelTests
{
    [Theory]
    [InlineData(-1, 0.3, 0, 2)]
    [InlineData(-2, 1, 0.5, 3)]
    [InlineData(3, 20, 0, 0)]
    [InlineData(-1, 0, 1, 150)]
    [InlineData(-1, 100, 100, 1e6)]
    public void Spread_tastes_give_the_normal_share_averaged_over_the_logistic_error(
        double constant, double constantSd, double perIncentiveSd, double incentive)
    {
        var spread = double.Hypot(constantSd, perIncentiveSd * incentive);
        var expected = Integrate.OnClosedInterval(
            error => Normal.CDF(0, spread, constant + incentive + error) / (2 + Math.Exp(error) + Math.Exp(-error)), -40, 40, 1e-12);

        Assert.Equal(expected, new ChoiceModel(constant, 1, constantSd, perIncentiveSd).Probability(incentive), 1e-7);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1.5, 0.7)]
    public void Draws_accept_as_often_as_the_model_says(double constantSd, double perIncentiveSd)
    {
        var model = new ChoiceModel(-1, 1, constantSd, perIncentiveSd);
        var belief = new Belief(model, new Draws(40_000), 1);

        Assert.All(
            [0.0, 1, 3],
            level => Assert.Equal(model.Probability(level), belief.Willingness(0, 1, new Station("a", "a"), level), 3.5 * 0.5 / 200));
    }

    [Fact]
    public void All_levels_share_one_sample_and_each_slot_bus_and_station_has_its_own()
    {
        var belief = new Belief(new ChoiceModel(-1, 1), new Draws(30), 1);
        var (station, other) = (new Station("a", "a"), new Station("b", "a"));
        var shares = Enumerable.Range(0, 60).Select(step => belief.Willingness(0, 1, station, step / 20.0)).ToList();

        Assert.Equal(shares.Order(), shares);
        Assert.Distinct([belief.Sample(0, 1, station), belief.Sample(60, 1, station), belief.Sample(0, 2, station), belief.Sample(0, 1, other)]);
    }
}
