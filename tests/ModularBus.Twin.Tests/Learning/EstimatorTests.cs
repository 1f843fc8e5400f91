using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

public class EstimatorTests
{
    private static readonly double[] Levels = [0, 1, 2, 3];

    [Theory]
    [InlineData(0, 1)]
    [InlineData(100, 400)]
    [InlineData(1e6, 1e6 + 1)]
    [InlineData(0.001, 0.002)]
    public void Two_levels_give_the_log_odds_and_Woolfs_standard_error(double low, double high)
    {
        var estimate = Calibration.Of([new(low, 100, 20), new(high, 50, 35)]).Estimate!;

        var slope = (Math.Log(35.0 / 15) - Math.Log(20.0 / 80)) / (high - low);
        Assert.Equal(1, estimate.Model.PerIncentive / slope, 1e-5);
        Assert.Equal(0.2, estimate.Model.Probability(low), 1e-6);
        Assert.Equal(
            Math.Sqrt((1.0 / 20) + (1.0 / 80) + (1.0 / 35) + (1.0 / 15)), estimate.PerIncentiveError * (high - low), 1e-5);
        Assert.Equal(Math.Sqrt((1.0 / 20) + (1.0 / 80)), Math.Sqrt(estimate.Covariance.VarianceAt(low)), 1e-3);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1.5, 0.5)]
    public void No_neighbouring_model_is_likelier(double constantSd, double perIncentiveSd)
    {
        var estimated = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var key = RandomKey.For(seed, "models");
            var truth = new ChoiceModel(2 * key.With(0).Normal(), key.With(1).Normal(), constantSd, perIncentiveSd);
            var answers = Sample(truth, 1 + (seed % 40), seed);
            if (Calibration.Of(answers, new() { ConstantSd = constantSd, PerIncentiveSd = perIncentiveSd }).Estimate?.Model is { } best)
            {
                estimated++;
                Assert.All(Neighbours(best), other => Assert.True(LogLikelihood(other, answers) < LogLikelihood(best, answers)));
            }
        }

        Assert.InRange(estimated, 100, 149);
    }

    [Theory]
    [InlineData(0, 0, 40)]
    [InlineData(0, 0, 250)]
    [InlineData(1, 0.5, 100)]
    public void Intervals_cover_the_truth_95_times_in_100(double constantSd, double perIncentiveSd, int offersPerLevel)
    {
        var truth = new ChoiceModel(-1, 1, constantSd, perIncentiveSd);
        var options = new CalibrationOptions { ConstantSd = constantSd, PerIncentiveSd = perIncentiveSd };
        var fits = Enumerable.Range(0, 1000)
            .Select(seed => Calibration.Of(Sample(truth, offersPerLevel, seed), options))
            .ToList();

        // Three standard errors of a share of 1,000 on either side of 95%.
        Assert.InRange(fits.Count(fit => Covers(fit.Estimate!.Constant, -1)), 929, 971);
        Assert.InRange(fits.Count(fit => Covers(fit.Estimate!.PerIncentive, 1)), 929, 971);
        Assert.InRange(fits.Count(fit => fit.Estimate!.ShareInterval(3) is var (low, high) && low < truth.Probability(3) && truth.Probability(3) < high), 929, 971);
        Assert.InRange(fits.Count(fit => fit.FitPValue() < 0.01), 0, 20);
    }

    [Fact]
    public void Intervals_still_cover_when_each_rider_answers_often_and_alike()
    {
        var truth = new ChoiceModel(-1, 1, ConstantSd: 2);
        var options = new CalibrationOptions { ConstantSd = 2 };
        List<IReadOnlyList<AnswerCount>> Panel(int seed) =>
        [
            .. from rider in Enumerable.Range(0, 120)
               let key = RandomKey.For(seed, "panel").With(rider)
               select new[] { new AnswerCount(rider % 4, 10, Enumerable.Range(0, 10).Count(day => truth.Accepts(rider % 4, key, key.With(day)))) },
        ];
        var panels = Enumerable.Range(0, 500).Select(Panel).ToList();

        Assert.InRange(panels.Count(panel => Covers(Calibration.OfRiders(panel, options).Estimate!.PerIncentive, 1)), 460, 490);
        Assert.InRange(
            panels.Count(panel => Covers(Calibration.Of(panel.SelectMany(rider => rider), options).Estimate!.PerIncentive, 1)),
            0,
            400);
    }

    [Theory]
    [InlineData(UnidentifiedReason.NoOffers, 0, 0, 0, 0, 0, 0)]
    [InlineData(UnidentifiedReason.OneLevel, 0, 0, 50, 20, 0, 0)]
    [InlineData(UnidentifiedReason.AllAccepted, 9, 9, 9, 9, 9, 9)]
    [InlineData(UnidentifiedReason.AllDeclined, 9, 0, 9, 0, 9, 0)]
    [InlineData(UnidentifiedReason.Separated, 9, 0, 9, 9, 9, 9)]
    [InlineData(UnidentifiedReason.Separated, 9, 0, 9, 4, 9, 9)]
    [InlineData(UnidentifiedReason.Separated, 9, 9, 9, 4, 9, 0)]
    [InlineData(UnidentifiedReason.Separated, 9, 4, 9, 9, 0, 0)]
    [InlineData(null, 9, 0, 9, 9, 9, 0)]
    [InlineData(null, 9, 1, 9, 8, 0, 0)]
    public void Answers_that_do_not_overlap_give_no_estimate_without_a_prior(UnidentifiedReason? reason, params int[] counts)
    {
        var answers = counts.Chunk(2).Select((count, level) => new AnswerCount(level, count[0], count[1])).ToList();

        var alone = Calibration.Of(answers);
        Assert.Equal(reason, alone.Unidentified?.Reason);
        Assert.Equal(reason is null, alone.Estimate is not null);
        var posterior = Calibration.Of(answers, new() { Prior = ChoiceEstimate.PriorOf(Relay.Scenario) }).Estimate!;
        Assert.InRange(posterior.ConstantError, 0.1, 1);
        Assert.InRange(posterior.Model.PerIncentive, -5, 5);
    }

    [Fact]
    public void The_update_is_the_peak_of_prior_times_likelihood_and_has_its_spread()
    {
        var answers = new[] { new AnswerCount(2, 200, 90) };
        var posterior = ChoiceEstimate.PriorOf(Relay.Scenario).After(answers);

        var grid = (from constant in Enumerable.Range(-500, 800)
                    from slope in Enumerable.Range(-150, 450)
                    let model = new ChoiceModel(constant / 100.0, slope / 100.0)
                    let distance = Math.Pow(model.Constant + 1, 2) + Math.Pow(model.PerIncentive - 1, 2)
                    select (Model: model, Weight: Math.Exp(LogLikelihood(model, answers) - (distance / 2)))).ToList();
        var peak = grid.MaxBy(point => point.Weight).Model;
        var variance = grid.Sum(point => point.Weight * Math.Pow(point.Model.PerIncentive - peak.PerIncentive, 2)) / grid.Sum(
            point => point.Weight);
        Assert.Equal(peak.Constant, posterior.Model.Constant, 0.02);
        Assert.Equal(peak.PerIncentive, posterior.Model.PerIncentive, 0.02);
        Assert.Equal(Math.Sqrt(variance), posterior.PerIncentiveError, 0.01);
    }

    [Theory]
    [InlineData(-100, 0)]
    [InlineData(60, 0)]
    [InlineData(-30, 1)]
    public void Many_answers_overrule_an_absurd_prior(double constant, double constantSd)
    {
        var prior = new ChoiceEstimate(new ChoiceModel(constant, 1, constantSd), 1, 1);

        var posterior = prior.After([new(0, 1_000_000, 200_000), new(2, 1_000_000, 700_000)]).Model;

        Assert.Equal(0.2, posterior.Probability(0), 0.001);
        Assert.Equal(0.7, posterior.Probability(2), 0.001);
    }

    [Fact]
    public void A_new_belief_leaves_the_true_riders_alone()
    {
        var believing = new ChoiceEstimate(new ChoiceModel(-3, 2), 1, 1).ApplyTo(Relay.Scenario);

        Assert.Equal(new ChoiceModel(-3, 2), believing.BelievedRiders);
        Assert.Equal(Relay.Scenario.TrueRiders, believing.TrueRiders);
    }

    [Fact]
    public void Shares_that_no_logit_follows_draw_a_caution()
    {
        var fit = Calibration.Of([new(0, 500, 50), new(1, 500, 400), new(2, 500, 400), new(3, 500, 400)]);

        Assert.Contains("more than chance", Assert.Single(fit.Cautions()), StringComparison.Ordinal);
    }

    private static bool Covers(ParameterEstimate estimate, double truth) => estimate.Low < truth && truth < estimate.High;

    private static List<AnswerCount> Sample(ChoiceModel truth, int offersPerLevel, int seed) =>
    [
        .. from level in Levels
           let key = RandomKey.For(seed, "answers").With((long)level)
           let accepted = Enumerable.Range(0, offersPerLevel)
               .Count(rider => truth.Accepts(level, key.With(rider), key.With(rider)))
           select new AnswerCount(level, offersPerLevel, accepted),
    ];

    private static IEnumerable<ChoiceModel> Neighbours(ChoiceModel model) =>
        from turn in Enumerable.Range(0, 8)
        select model with
        {
            Constant = model.Constant + (0.002 * double.CosPi(turn / 4.0)),
            PerIncentive = model.PerIncentive + (0.002 * double.SinPi(turn / 4.0)),
        };

    private static double LogLikelihood(ChoiceModel model, IEnumerable<AnswerCount> answers) => answers.Sum(
        count => (count.Accepted * Math.Log(model.Probability(count.Incentive))) + (count.Declined * Math.Log(1 - model.Probability(count.Incentive))));
}
