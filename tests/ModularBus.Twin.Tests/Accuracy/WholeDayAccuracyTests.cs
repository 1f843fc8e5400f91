using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;
using ModularBus.Twin.Tests.Simulation;

namespace ModularBus.Twin.Tests.Accuracy;

/// <summary>The accuracy of whole-day plans, whose parties answer as one.</summary>
public class WholeDayAccuracyTests
{
    // The chance that a party accepts an incentive of 3.
    private const double Willing = 0.8807970779778823;

    [Fact]
    public void One_party_of_ten_is_one_trial()
    {
        var accuracy = RunAccuracy.Of(RunOf(WholeDays.Changing(10), 10_000));

        var (risk, accepted) = (Assert.Single(accuracy.Risks), Assert.Single(accuracy.Acceptance).Realized);
        Assert.Equal(1 - Willing, risk.Predicted, 1e-9);
        Assert.Equal(1 - Willing, risk.Realized.Mean, 0.01);
        Assert.Equal(2 * 1.96 * Math.Sqrt(Willing * (1 - Willing) / 10_000), accepted.High - accepted.Low, 5e-4);
    }

    [Fact]
    public void Ten_days_on_which_a_party_always_accepts_raise_no_alarm()
    {
        var lucky = Enumerable.Range(1, 50).Select(seed => RunOf(WholeDays.Changing(10), 10, seed))
            .First(run => run.Result.Day[Measure.Transfers].Mean == 10);

        Assert.Equal(Agreement.Agrees, Verdict.Of(lucky).Agreement);
    }

    [Fact]
    public void Less_willing_riders_are_behaviour_error()
    {
        var (scenario, plan) = WholeDays.Changing(2);

        var accuracy = RunAccuracy.Of(RunOf((scenario with { Riders = new() { Constant = -3 } }, plan), 2000));

        Assert.Equal(0, accuracy.Day.DrawError, 1e-9);
        Assert.Equal(10 * (Willing - 0.5), accuracy.Day.BehaviourError, 1e-9);
        Assert.Equal(0, accuracy.Day.Operations.Mean, 0.2);
        Assert.Equal(Agreement.Fewer, Assert.Single(accuracy.Slots).Agreement);
    }

    [Theory]
    [InlineData(1, "2 of 3 riders were delivered within their promise, "
        + "at a system cost of 14.80 against 14.80 predicted; 1 was refused a seat.")]
    [InlineData(0, "All 2 riders were delivered within their promise, at a system cost of 2.80 against 2.80 predicted.")]
    public void The_verdict_leads_with_promises(int refused, string sentence)
    {
        var scenario = WholeDays.Booked(
            WholeDays.Line, [WholeDays.Party("a", 0, 1, 2, 0), .. Enumerable.Repeat(WholeDays.Party("b", 1, 0, 1, 0), refused)]);
        var plan = WholeDays.Checked(
            scenario,
            [WholeDays.Run(1, [1], (0, 0, 0), (1, 6, 6))],
            new Journey(0, 2, [WholeDays.Ride(1, (0, 0, 0), (0, 1, 6))]));

        var run = RunOf((scenario, plan), 10);

        Assert.Equal(sentence, $"{run}");
        Assert.True(run.IsComplete);
        Assert.False(plan.IsProven());
        Assert.All(run.CompareSlots().Append(run.CompareDay()), day => Assert.Equal(
            [(2, 2), (refused, refused), (1, 1)],
            new[] { day.PromiseKept, day.Refused, day.ModuleCost }.Select(figure => (figure.Predicted, figure.Realized.Mean))));
    }

    private static DayRun RunOf((Scenario Scenario, DayPlan Plan) day, int days, int seed = 1) =>
        new(day.Scenario, day.Plan, Simulator.Run(day.Scenario, day.Plan, new() { Replications = days, Seed = seed }));
}
