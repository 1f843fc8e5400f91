using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

public class SlackTests
{
    private static readonly PlanOptions Quick = new() { Effort = 0.03, Threads = 1 };

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_day_keeps_the_share_asked_for_on_other_days_at_the_least_cost_that_was_found(int seed)
    {
        var scenario = InTraffic(RandomBookings.Plain(seed, bookings: 40, stations: 8, modules: 14, spanMinutes: 120), 0.97);

        var plan = DayTwin.Plan(scenario, Quick);

        var slack = plan.Slack;
        Assert.Empty(PlanCheck.Violations(scenario, plan));
        Assert.InRange(Kept(scenario, Planners.Plan(scenario, Quick)), 0, 0.95);
        Assert.InRange(Kept(scenario, plan), 0.965, 1);
        Assert.NotEqual(slack.Trials[slack.Chosen].Kept, slack.Fresh);
        Assert.Equal(
            slack.Trials.Where(trial => trial.Kept.Low >= 0.97).Min(trial => trial.Cost), Prediction.Of(scenario, plan).Cost.Total, 6);
    }

    [Fact]
    public void Under_any_mix_of_rules_a_plan_with_slack_is_valid() => Assert.All(Enumerable.Range(0, 8), seed =>
    {
        var scenario = InTraffic(RandomBookings.Eventful(seed, 15), 0.99);
        scenario = seed % 4 == 1 ? scenario.BookedLive(2) : scenario;

        var plan = DayTwin.Plan(scenario, Quick with { Effort = 0.003 });

        Assert.NotNull(plan.Slack);
        Assert.Empty(PlanCheck.Violations(scenario, plan));
    });

    [Fact]
    public void A_day_on_which_nothing_goes_wrong_gets_no_slack()
    {
        var scenario = RandomBookings.Plain(1, bookings: 10) with { Promise = new() { Reliability = 1 } };

        var slack = DayTwin.Plan(scenario, Quick).Slack;

        Assert.Equal(("none", 1), (Assert.Single(slack.Trials).Slack, slack.Fresh.Mean));
    }

    [Fact]
    public void A_share_that_no_slack_reaches_is_reported_as_missed_and_stored_with_the_run()
    {
        using var folder = new ScratchFolder();
        string[] settings = ["promise.reliability=0.999", "operations.breakdowns.perDay=1"];
        var scenario = ScenarioFile.Load(TwoDuties.WriteTo(folder), settings, 1).Scenario;

        var plan = Packed.FromBytes<DayPlan>(Packed.ToBytes(DayTwin.Plan(scenario, Quick)));
        var run = new DayRun(scenario, plan, Simulator.Run(scenario, plan, new() { Replications = 2 }));

        Assert.Contains("no slack that was tried reaches the 99.9%", RunReport.Render(run), StringComparison.Ordinal);
        Assert.InRange((double)SummaryDocument.Of(run)["slack"]["fresh"]["mean"], 0.1, 0.9);
        var file = folder.Write("plan.json", "");
        PlanFile.Write(file, scenario, run.Plan);
        Assert.Empty(PlanFile.Load(file, scenario, 1).Violations);
    }

    [Fact]
    public void A_slot_plan_gets_slack_at_its_transfers()
    {
        var relay = Served.Passing;
        var scenario = InTraffic(relay with { Operations = new() { MaxConnectionWaitMinutes = 0 } }, 0.8);

        var plan = DayTwin.Plan(scenario, new());

        Assert.Empty(PlanCheck.Violations(scenario, plan));
        Assert.Contains("transfers.slackMinutes", plan.Slack.Trials[plan.Slack.Chosen].Slack, StringComparison.Ordinal);
        Assert.InRange(Kept(scenario, Planners.Plan(scenario, new())), 0, 0.7);
        Assert.InRange(Kept(scenario, plan), 0.8, 1);

        // With four minutes of slack no bus runs, and so no promise is broken.
        Assert.Equal(7.31, Prediction.Of(scenario, DayTwin.Plan(InTraffic(scenario, 0.95), new())).Served, 2);
    }

    private static Scenario InTraffic(Scenario scenario, double reliability) => scenario with
    {
        Promise = scenario.Promise with { Reliability = reliability },
        Operations = scenario.Operations with { Traffic = scenario.Operations.Traffic with { LinkSd = 0.3, SharedSd = 0.1 } },
    };

    private static double Kept(Scenario scenario, DayPlan plan)
    {
        var day = Simulator.Run(scenario, plan, new() { Seed = 99, Replications = 2000, Threads = 1 }).Day;
        return day[Measure.PromiseKept].Mean / (day[Measure.Riders].Mean - day[Measure.NotPlanned].Mean - day[Measure.Declined].Mean);
    }
}
