using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests.Accuracy;

public class RunAccuracyTests
{
    [Fact]
    public void A_right_plan_of_many_slots_is_flagged_in_at_most_one_run_of_twenty()
    {
        var (scenario, plan) = Cases.Hourly(12);
        var runs = Enumerable.Range(1, 400).Select(seed => RunAccuracy.Of(Cases.Run(scenario, plan, 30, seed))).ToList();

        Assert.InRange(runs.Count(run => run.Flagged.Any()), 1, 28);
        Assert.True(runs.Count(run => run.Slots.Any(slot => slot.Split.Total.Low > 0 || slot.Split.Total.High < 0)) > 140);
    }

    [Theory]
    [InlineData(0, Agreement.Fewer)]
    [InlineData(-2, Agreement.More)]
    public void Only_the_slot_with_a_wrong_belief_is_flagged(double constant, Agreement expected)
    {
        var (scenario, plan) = Cases.Hourly(12);
        var wrong = plan.Slots[4] with { Belief = Relay.Plan.Belief with { Model = new ChoiceModel(constant, 1) } };

        var accuracy =
            RunAccuracy.Of(Cases.Run(scenario, new DayPlan([.. plan.Slots.Take(4), wrong, .. plan.Slots.Skip(5)]), 200, 1));

        Assert.Equal([(wrong.SlotSeconds, expected)], accuracy.Flagged.Select(slot => (slot.SlotSeconds, slot.Agreement)));
    }

    [Fact]
    public void A_few_days_on_which_everyone_accepts_raise_no_flag()
    {
        var scenario = Relay.Scenario with { Transfers = Relay.Scenario.Transfers with { Constant = 6 } };
        var run =
            Cases.Run(scenario, Relay.Plan with { Belief = Relay.Plan.Belief with { Model = scenario.BelievedRiders } }, 10);

        var slot = RunAccuracy.Of(run).Slots[0];

        Assert.Equal(0, slot.Split.Realized.Sd);
        Assert.Equal((Agreement.Agrees, Agreement.Agrees), (slot.Agreement, Verdict.Of(run).Agreement));
    }

    [Fact]
    public void Too_few_days_judge_nothing() =>
        Assert.Equal(Agreement.Undecided, RunAccuracy.Of(Cases.Run(Relay.Scenario, Cases.Onboard(9), 3)).Slots[0].Agreement);

    [Fact]
    public void Holms_rule_stops_at_the_first_test_that_passes() =>
        Assert.Equal([false, true, false, true], Holm.Rejects([0.04, 0.016, 0.03, 0.012]));

    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(0, 20, 0, 0.1611)]
    public void Shares_have_Wilsons_interval(int successes, int trials, double low, double high)
    {
        var share = Proportion.Of(successes, trials);

        Assert.Equal(low, share.Low, 1e-4);
        Assert.Equal(high, share.High, 1e-4);
    }

    [Fact]
    public void Acceptance_sets_the_draws_beside_the_model_and_the_true_riders()
    {
        var plan = Relay.Plan with { Belief = Relay.Plan.Belief with { Draws = new Draws(10) } };

        var level =
            Assert.Single(RunAccuracy.Of(Cases.Run(Relay.Scenario with { Riders = new() { Constant = -2 } }, plan)).Acceptance);

        Assert.Equal((2, 10), (level.Incentive, level.Offers));
        Assert.Equal(plan.Willingness(plan.Offers[0], Relay.Scenario.Network), level.Predicted, 1e-9);
        Assert.Equal(Cases.RelayWillingness, level.Believed, 1e-9);
        Assert.Equal(0.5, level.Realized.Mean, 0.01);
        Assert.Equal(1.96 * 0.5 / 200, level.Realized.High - level.Realized.Mean, 1e-5);
    }

    [Fact]
    public void The_chance_of_falling_short_is_the_binomial_tail()
    {
        var risk = Assert.Single(RunAccuracy.Of(Cases.Run(Relay.Scenario, Cases.Onboard(5))).Risks);

        Assert.Equal(0.376953, risk.Predicted, 1e-6);
        Assert.Equal(0.376953, risk.Realized.Mean, 0.03);
    }

    [Theory]
    [InlineData(3, -1, 0, "holds:")]
    [InlineData(3, -2, 1, "less willing")]
    [InlineData(5, -1, 1, "draws overstate")]
    public void A_promised_confidence_is_checked_against_the_simulation(
        int transfers, double trueConstant, int broken, string words)
    {
        // Of ten riders who accept half the time, at least three do with probability 0.945, and at least five with 0.623.
        var scenario = Relay.Scenario with
        {
            Transfers = Relay.Scenario.Transfers with { Offers = OfferKind.Onboard, Confidence = 0.9 },
            Riders = new() { Constant = trueConstant },
        };
        var run = Cases.Run(scenario, Cases.Onboard(transfers));

        var promise = ConfidencePromise.Of(run);

        Assert.Equal(broken, promise.Broken.Count);
        Assert.Contains(words, AccuracyWords.Promise(run, promise), StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_confirms_its_confidence_and_prices_it_against_a_plan_without()
    {
        using var folder = new ScratchFolder();
        string[] run =
        [
            "run", Folders.InRepository("tests", "cases", "five"), "--json", "--out", folder.Root,
            "--set", "demand.file=demand-s2.csv",
            "--set", "transfers.offers=onboard", "--set", "transfers.draws=exact", "--set", "costs.unservedRider=12",
        ];

        var bold = Bustwin.Run(run).Succeeded().Json["day"];
        var safe = Bustwin.Run([.. run, "--set", "transfers.confidence=0.9"]).Succeeded().Json["day"];

        var (confidence, cost) = (safe["confidence"], safe["confidence"]["cost"]);
        Assert.Null(bold["confidence"]);
        Assert.True((bool)confidence["kept"]);
        Assert.InRange((double)confidence["lowest"]["high"], 0.9, 1);
        Assert.True((double)cost["without"]["lowest"]["high"] < 0.9);
        Assert.Equal(bold["cost"].ToJsonString(), cost["without"]["cost"].ToJsonString());
        Assert.True((double)safe["cost"]["predicted"] > (double)bold["cost"]["predicted"]);
        Assert.Equal((double)safe["cost"]["realized"]["mean"] - (double)bold["cost"]["realized"]["mean"],
            (double)cost["extra"]["mean"], 1e-6);
        Assert.Equal((double)cost["extra"]["mean"], RunArchive.Load(folder[RunArchive.Name]).ConfidenceCost.Extra.Mean, 1e-6);
        Assert.Contains("The promised 90% holds", File.ReadAllText(folder["report.html"]), StringComparison.Ordinal);
    }
}
