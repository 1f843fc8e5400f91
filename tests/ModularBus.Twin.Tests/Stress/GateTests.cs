using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;
using ModularBus.Twin.Tests.Simulation;

namespace ModularBus.Twin.Tests.Stress;

/// <summary>Stresses, rankings, breaking points and remedies, on the relay, where each can be worked out by hand.</summary>
public class GateTests
{
    private static readonly Gate Gate = new(new LocalJobRunner(1), new() { Replications = 400 });
    private static readonly DayPlan Plan = new([Relay.Plan]);
    private static readonly Scenario NoWaiting = Relay.Scenario with { Operations = new() { MaxConnectionWaitMinutes = 0 } };

    [Fact]
    public void Each_built_in_stress_does_what_it_says()
    {
        var days = new Gate(new LocalJobRunner(1), new() { Replications = 4000 })
            .Check(Relay.Scenario, Plan).Stresses.ToDictionary(each => each.Name, each => each.Day);

        Assert.Equal(10 / (1 + Math.Exp(-1)), days["ordinary-day"][Measure.Served].Mean, 0.1);
        Assert.Equal(10 / (1 + Math.Exp(-0.5)), days["reluctant-riders"][Measure.Served].Mean, 0.1);
        Assert.Equal(
            1.25 * days["ordinary-day"][Measure.RidingMinutes].Mean, days["heavy-traffic"][Measure.RidingMinutes].Mean, 6);
        Assert.Equal(0.15 * 7.3106, days["no-shows"][Measure.NoShow].Mean, 0.06);
        Assert.Equal(1, days["surge"][Measure.LateBookings].Mean, 0.06);
        Assert.Equal(1, days["breakdown"][Measure.Breakdowns].Mean);
        Assert.Equal(0, days["link-closed"][Measure.Served].Mean);
    }

    [Fact]
    public void The_tight_transfer_and_its_feeder_are_named()
    {
        var results = Gate.Check(NoWaiting, Plan, Stresses.Named(NoWaiting, ["heavy-traffic"])).Stresses;
        var (ordinary, heavy) = (results[0], results[1]);

        Assert.Empty(ordinary.Transfers);
        var (transfer, bus) = (Assert.Single(heavy.Transfers), Assert.Single(heavy.Buses));
        Assert.Equal((1, 1, 2), (transfer.Bus, transfer.Station, transfer.OnwardBuses.Single()));
        Assert.Equal(ordinary.Day[Measure.Served].Mean, transfer.Lost, 9);
        Assert.Equal((1, 1.5, transfer.Lost), (bus.Bus, bus.EndDelayMinutes, bus.Lost));
    }

    [Fact]
    public void The_breaking_point_brackets_the_true_one()
    {
        // A wait of 2 minutes covers a 6-minute feeder that is a third slower: 4/3 of the stress.
        var scenario = Relay.Scenario with { Operations = new() { MaxConnectionWaitMinutes = 2 } };
        var stresses = Stresses.Named(scenario, ["heavy-traffic"]);

        var point = BreakingPoint.Find(Gate, scenario, Plan, stresses, Gate.Check(scenario, Plan, stresses)).Single();

        Assert.InRange(point.Holds.Severity, 1.25, 4 / 3.0);
        Assert.InRange(point.Breaks.Severity, 4 / 3.0, 1.42);
        Assert.Equal(Limit.MissedConnections, point.Breaks.Result.Tightest.Limit);
    }

    [Fact]
    public void A_stress_that_never_bites_has_no_breaking_point()
    {
        var scenario = Relay.Scenario with { Stresses = [new() { Name = "drizzle", Slowdown = 0.01 }] };

        var point = BreakingPoint.Find(Gate, scenario, Plan, Stresses.Of(scenario), Gate.Check(scenario, Plan)).Single();

        Assert.Equal((4, null), (point.Holds.Severity, point.Breaks));
    }

    [Fact]
    public void A_higher_incentive_wins_back_reluctant_riders_at_its_cost()
    {
        var findings = Examine(Relay.Scenario with { Gate = new() { MinServiceRate = 0.5 } }, "reluctant-riders");

        // From 2 to 3, acceptance rises from 0.7311 to 0.8808. A rider costs 0.4 × (incentive + 0.74), or 2.4 unserved.
        var remedy = findings.Advice.Single().Remedy;
        Assert.Equal(("higher-incentive", true), (remedy.Name, remedy.Gate.Passed));
        Assert.Equal(10 * (0.8808 - 0.7311), remedy.ExtraServed, 0.2);
        Assert.InRange(
            10 * ((0.8808 * (1.496 - 2.4)) - (0.7311 * (1.096 - 2.4))), remedy.ExtraCost.Low - 0.1, remedy.ExtraCost.High + 0.1);
    }

    [Fact]
    public void A_remedy_that_was_lucky_on_the_days_that_chose_it_is_reported_without_that_luck()
    {
        // At the higher incentive, 8.808 of 10 riders accept. Take the quarter of the seeds in which most did in the trial.
        var scenario = Relay.Scenario with { Gate = new() { MinServiceRate = 1 } };
        StressSettings[] ordinary = [new() { Name = StressSettings.OrdinaryDay }];
        var remedies = Enumerable.Range(1, 80).Select(seed =>
        {
            var gate = new Gate(new LocalJobRunner(1), new() { Seed = seed, Replications = 10 });
            var gated = gate.Check(scenario, Plan, ordinary);
            return Remedy.Try(gate, scenario, Plan, ordinary, gated, new PlanOptions { Effort = 0.001, Threads = 1 })
                .Single(remedy => remedy.Name == "higher-incentive");
        });
        static double Served(Remedy remedy) => remedy.Gate.Stresses[0].Day[Measure.Served].Mean;

        var lucky = remedies.OrderByDescending(remedy => Served(remedy.Trial)).Take(20).ToList();

        Assert.True(lucky.Average(remedy => Served(remedy.Trial)) > 8.808 + 0.3);
        Assert.Equal(8.808, lucky.Average(Served), 0.2);
    }

    [Fact]
    public void The_best_remedy_is_not_advised_where_fresh_days_do_not_bear_it_out()
    {
        var findings = Examine(NoWaiting, "heavy-traffic");
        var best = findings.BestRemedy;

        var refuted = findings with
        {
            Remedies = [.. findings.Remedies.Select(each => each == best ? best with { Gate = findings.WithoutRemedy } : each)],
        };

        Assert.Null(refuted.BestRemedy);
        Assert.Equal((best.Name, GateStatus.Failed), (refuted.Advice[0].Remedy.Name, refuted.Advice[0].After.Status));
    }

    [Fact]
    public void A_remedy_that_gives_up_the_riders_is_never_advised()
    {
        // No bus may start late enough for any slack, so the new plan serves nobody, and misses no connection.
        var findings = Examine(
            NoWaiting with { Transfers = NoWaiting.Transfers with { MaxStartDelayMinutes = 7, MaxHoldMinutes = 0 } },
            "heavy-traffic");

        var slack = findings.Remedies.Single(remedy => remedy.Name == "more-slack");
        Assert.Equal((true, false), (slack.GivesUpRiders, slack.Gate.Passed));
        Assert.All(findings.Advice, advice => Assert.Equal("longer-wait", advice.Remedy.Name));
    }

    [Fact]
    public void Remedies_that_each_cure_a_part_are_tried_together()
    {
        var scenario = NoWaiting with { Gate = new() { MinServiceRate = 0.5 } };

        var best = Examine(scenario, "heavy-traffic", "reluctant-riders").BestRemedy;

        Assert.Equal(("combined", true, 3), (best.Name, best.Gate.Passed, best.Plan.Slots[0].Offers[0].Incentive));
    }

    [Theory]
    [InlineData(
        "one-more-bus",
        "relay",
        "fleet.buses=1 fleet.modules=1 fleet.maxRouteMinutes=12 fleet.seatsPerModule=5 gate.minServiceRate=1")]
    [InlineData(
        "one-more-module", "relay", "fleet.modules=1 fleet.maxRouteMinutes=12 fleet.seatsPerModule=5 gate.minServiceRate=1")]
    [InlineData("more-confidence", "five", "demand.file=demand-s2.csv transfers.offers=onboard transfers.synchronize=true")]
    [InlineData("standby-modules", "relay", "transfers.synchronize=true operations.modulesOut=[{\"modules\":[1]}]")]
    public void A_remedy_cures_the_fault_that_it_is_for_and_its_settings_say_what_it_did(string name, string example, string set)
    {
        Scenario Load(IEnumerable<string> more) =>
            ScenarioFile.Load(Folders.InRepository("tests", "cases", example), [.. set.Split(' '), .. more], 1).Scenario;
        var (scenario, planning) = (Load([]) with { Stresses = [] }, new PlanOptions { Effort = 0.1, Threads = 1 });
        var plan = new Job(scenario) { Planning = planning }.Run(1).Plan;
        var gated = Gate.Check(scenario, plan);

        var remedy = Remedy.Try(Gate, scenario, plan, Stresses.Of(scenario), gated, planning).Single(each => each.Name == name);

        Assert.Equal((false, true, false), (gated.Passed, remedy.Gate.Passed, remedy.GivesUpRiders));
        var respelled = Gate.OnFreshDays().Check(Load(remedy.Settings) with { Stresses = [] }, remedy.Plan);
        Assert.Empty(PlanCheck.Violations(Load(remedy.Settings), remedy.Plan));
        Assert.Equal(remedy.Gate.Stresses[0].Limits, respelled.Stresses[0].Limits);
    }

    [Fact]
    public void On_random_days_no_severity_is_a_fault_and_none_is_the_ordinary_day() =>
        Assert.All(Enumerable.Range(1, 30), seed =>
    {
        var day = new RandomDay(seed);
        var all = new StressSettings
        {
            Name = "all",
            Reluctance = 1,
            Slowdown = 1,
            NoShowShare = 0.3,
            SurgeShare = 1,
            Breakdowns = 2,
            ModulesOut = 1,
            BusiestLinkClosedMinutes = 45
        };
        var gate = new Gate(new LocalJobRunner(1), new() { Replications = 3 });

        var results = gate.Check(
            day.Disrupted,
            day.Plan,
            [new(), Stresses.Scale(all, 0, day.Scenario.Day), all, Stresses.Scale(all, 4, day.Scenario.Day)]).Stresses;

        Assert.Equal(results[0].Day.Values, results[1].Day.Values);
        Assert.All(
            results.SelectMany(result => result.Limits),
            check => Assert.InRange(check.Value, check.Low - 1e-9, check.High + 1e-9));
    });

    private static StressFindings Examine(Scenario scenario, params string[] names)
    {
        var stresses = Stresses.Named(scenario, names);
        var gated = Gate.Check(scenario, Plan, stresses);
        var remedies = Remedy.Try(Gate, scenario, Plan, stresses, gated, new PlanOptions { Effort = 0.05, Threads = 1 });
        return new(scenario, Plan, gated) { Remedies = remedies };
    }
}
