using MathNet.Numerics.Distributions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;
using ModularBus.Twin.Tests.Accuracy;
using ModularBus.Twin.Tests.Simulation;

namespace ModularBus.Twin.Tests.Validating;

public class ValidationTests
{
    private static readonly ValidationOptions Quick =
        new() { Draws = [new(100), new(10), new(30)], Sets = 100, Replications = 20, Planning = new() { Effort = 0.05 } };

    private static readonly Lazy<Validation> OnRelay = new(() => Validation.Run(Relay.Scenario, Quick, new LocalJobRunner(1)));

    [Fact]
    public void On_the_relay_the_bias_is_that_of_the_model_and_shrinks_with_D()
    {
        var findings = OnRelay.Value.Findings;

        Assert.Equal(["10", "30", "100", "exact"], findings.Select(each => each.Draws.ToString()));
        Assert.All(findings.Zip([1.41, 0.70, 0.31, 0]), pair => ClosedFormTests.Near(pair.Second, pair.First.Bias));
        Assert.All(findings.Zip(findings.Skip(1)), pair => Assert.True(pair.First.Bias.Low > pair.Second.Bias.High));
    }

    [Fact]
    public void Exact_willingness_has_no_draw_error_and_keeps_its_promise()
    {
        var exact = OnRelay.Value.Exact;

        Assert.Equal((default, default, default), (exact.Bias, exact.Rmse, exact.Regret));
        Assert.Equal(15.3070, exact.PromisedCost.Mean, 1e-4);
        ClosedFormTests.Near(0, exact.Overrun);
        ClosedFormTests.Near(0, exact.Error);
        Assert.Null(ValidationWords.Remainder(OnRelay.Value));
    }

    [Fact]
    public void Lucky_draws_stand_apart_from_noise_that_follows_its_theory() => Assert.All(OnRelay.Value.Sampled, each =>
    {
        Assert.True(each.Luck.Chosen.Value.Low > each.Luck.Blind.High);
        Assert.Equal(each.Bias.Mean / 10, each.Luck.Chosen.Value.Mean, 1e-9);
        ClosedFormTests.Near(0, each.Luck.Blind);
        Assert.Equal(1, each.Luck.Noise / each.Luck.Theory, 0.1);
        Assert.Equal(Math.Sqrt(Cases.RelayWillingness * (1 - Cases.RelayWillingness)),
            each.Luck.Theory * Math.Sqrt(each.Draws.Count.Value), 0.03);
    });

    [Fact]
    public void Intervals_have_a_set_of_draws_as_their_unit()
    {
        var tens = OnRelay.Value.Findings[0];
        var errors = tens.Trials.Select(trial => trial.Split.DrawError).ToList();
        var sd = Math.Sqrt(errors.Sum(error => Math.Pow(error - errors.Average(), 2)) / 99);

        Assert.Equal(100, tens.Trials.DistinctBy(trial => trial.Seed).Count());
        Assert.Equal(StudentT.InvCDF(0, 1, 99, 0.975) * sd / 10, tens.Bias.High - tens.Bias.Mean, 1e-4);
        Assert.Equal(Math.Sqrt(errors.Average(error => error * error)), tens.Rmse.Mean, 1e-9);
    }

    [Fact]
    public void A_plan_that_only_swaps_its_buses_is_unchanged_and_has_no_regret()
    {
        var tens = OnRelay.Value.Findings[0];

        Assert.All(tens.Trials, trial => Assert.Equal(trial.PlansChanged == 0, Math.Abs(trial.Regret) < 1e-9));
        Assert.InRange(tens.PlansChanged.Mean, 0.25, 0.7);
        Assert.True(tens.Regret.Low > 0);
        Assert.True(tens.Overrun.Low > tens.Regret.High);
    }

    [Fact]
    public void A_sets_seed_reproduces_its_plan_in_a_run()
    {
        var trial = OnRelay.Value.Findings[1].Trials[7];
        var scenario = Relay.Scenario with { Transfers = Relay.Scenario.Transfers with { Draws = new Draws(30) } };

        var run = DayRun.Of(scenario, Quick.Planning with { Seed = trial.Seed }, new() { Seed = trial.Seed, Replications = 20 });

        Assert.Equal(trial.Cost, run.CompareDay().Cost);
    }

    [Theory]
    [InlineData(3, 0, 10, "Use D = 10:")]
    [InlineData(1.3, 0, 30, "Use D = 30:")]
    [InlineData(0, 0.1, 100, "Use D = 100:")]
    [InlineData(0.55, 0, null, "No D tried meets the tolerance of 0.55 transfers for certain: D = 100")]
    [InlineData(0.1, 0.01, null, "No D tried meets the tolerance of 0.1 transfers")]
    public void The_smallest_D_within_the_tolerance_is_recommended(double transfers, double share, int? expected, string verdict)
    {
        var study = OnRelay.Value with { Options = Quick with { Tolerance = new(transfers, share) } };

        Assert.Equal(expected, study.Recommended?.Draws.Count);
        Assert.StartsWith(verdict, study.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_error_that_draws_do_not_cause_is_named()
    {
        var scenario = Relay.Scenario with { Riders = new() { Constant = -2 } };

        var study = Validation.Run(scenario, Quick with { Draws = [new(30)], Sets = 5 }, new LocalJobRunner(1));

        Assert.Contains("mostly through behaviour error", ValidationWords.Remainder(study), StringComparison.Ordinal);
    }

    [Fact]
    public void Search_noise_is_measured_on_the_exact_plans_where_they_are_not_proven()
    {
        var study = Validation.Run(Relay.Scenario, Quick with { Draws = [new(1000)], Sets = 4 }, new ErraticSearch());

        // An incentive of 3 costs 24 + 0.84 + 10 × 0.880797 × (1.2 + 0.296 − 2.4), where the best costs 15.3070.
        Assert.Null(OnRelay.Value.SearchNoise);
        Assert.Equal((8, 8), (study.SearchNoise.Plans, study.SearchNoise.Unproven));
        Assert.Equal((16.8776 - 15.3070) / 2, study.SearchNoise.AboveBest, 1e-3);
        Assert.Equal(((16.8776 + 15.3070) / 2) - 10, study.SearchNoise.AboveBound, 1e-3);
        Assert.Contains("covers all of it at D = 1000", ValidationWords.Search(study), StringComparison.Ordinal);
    }

    /// <summary>Stands for a search that proves nothing, and in every other set settles for too high an incentive.</summary>
    private sealed class ErraticSearch : IJobRunner
    {
        public IEnumerable<JobResult> Run(
            IReadOnlyList<Job> jobs, IProgress<int> progress = null, CancellationToken cancellation = default) =>
            jobs.Select((job, index) => (job with
            {
                Plan = new DayPlan([Relay.Plan with { Offers = [new Offer(1, 1, 2 + (index / 2 % 2))], Bound = 10 }]),
            }).Run(1, cancellation));
    }
}
