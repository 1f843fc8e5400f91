using System.Text.Json;
using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

/// <summary>What the planner says of its plans: whether they are optimal, their bounds, and what the clock changed.</summary>
public class ClaimTests
{
    private const double Close = 2e-4;

    [Fact]
    public void A_bound_above_the_cost_is_an_internal_error()
    {
        var problem = new SlotProblem(Relay.Scenario, Relay.Scenario.Slots[0], FleetState.StartOfDay, 1, Unlimited(1));
        var plan = Prediction.Of(Relay.Scenario, Relay.Plan);
        var cost = plan.Cost.Total;

        Assert.Equal(PlanStatus.Feasible, Claim.Of(problem, plan, cost - 0.001).Status);
        Assert.Equal((PlanStatus.Optimal, cost), Claim.Of(problem, plan, cost + (plan.Transfers * SlotProblem.TransferTieBreak)));
        Assert.All(
            [cost + 0.001, double.PositiveInfinity, double.NaN],
            bound => Assert.Throws<InvalidOperationException>(() => Claim.Of(problem, plan, bound)));
    }

    [Theory]
    [InlineData(OfferKind.None, false, 20)]
    [InlineData(OfferKind.Advance, false, 30)]
    [InlineData(OfferKind.Advance, true, 80)]
    [InlineData(OfferKind.Onboard, true, 30)]
    public void Each_method_and_each_bound_agrees_with_brute_force(OfferKind offers, bool synchronize, int slots)
    {
        var (waited, withSlack) = (0, 0);
        foreach (var seed in Enumerable.Range(1, slots))
        {
            var (scenario, fleet) = RandomSlot.Hindered(seed, offers, synchronize);
            var problem = new SlotProblem(scenario, scenario.Slots[0], fleet, seed, Unlimited(1));
            var optimum = BruteForce.Optimum(scenario, seed, fleet);

            var plan = Planner.PlanSlot(scenario, scenario.Slots[0], fleet, new PlanOptions { Seed = seed, Threads = 1 });

            AssertOptimal(seed, optimum, Prediction.Of(scenario, plan).Cost.Total, plan.Bound);
            if (problem.Groups.Length > 0)
            {
                var (draft, proven) = ProveFromNothing(problem, effort: 1);
                var alone = PlanBuilder.Build(problem, draft);
                Assert.Empty(PlanCheck.Violations(scenario, alone, fleet));
                AssertOptimal(seed, optimum, Prediction.Of(scenario, alone).Cost.Total, proven);
                Assert.All(Bounds(problem), bound => Assert.True(bound <= optimum + Close, $"Seed {seed}: {bound} > {optimum}."));
            }

            waited += plan.Offers.Count == 0 && plan.Buses.Any(bus => bus.Stops[0].DepartSeconds > plan.SlotSeconds) ? 1 : 0;
            withSlack += plan.Offers.Count > 0 && scenario.Transfers.SlackMinutes > 0 ? 1 : 0;
        }

        Assert.True(waited > 2 && (withSlack > 0 || offers == OfferKind.None), $"{waited} waited, and {withSlack} had slack.");
    }

    [Theory]
    [InlineData(PlanMethod.Auto, false)]
    [InlineData(PlanMethod.Auto, true)]
    [InlineData(PlanMethod.Published, false)]
    public void A_limit_that_is_not_reached_gives_the_plan_of_no_limit(PlanMethod method, bool large)
    {
        var scenario = large ? RandomSlot.Large(2, OfferKind.Advance) : RandomSlot.Tiny(2, OfferKind.None, synchronize: true);
        string Under(TimeSpan? limit) => JsonSerializer.Serialize(
            Planned.Of(scenario, new PlanOptions { Method = method, Effort = 0.05, TimeLimit = limit }).Plan);

        Assert.Equal(Under(null), Under(TimeSpan.FromHours(1)));
    }

    [Fact]
    public void A_step_keeps_to_its_share_only_once_the_plan_is_cut_short()
    {
        var budget = new Budget(new PlanOptions { TimeLimit = TimeSpan.FromHours(1) }, default);
        var schedule = new CoolingSchedule(budget, _ => budget.IsPast(0), untilShare: 0, turns: 8);

        Assert.Equal((false, 0.25, false), (budget.IsPast(0), schedule.Progress(0.25), budget.CutShort));
        budget.NoteCutShort();
        Assert.True(budget.IsPast(0));
    }

    [Fact]
    public void Work_that_ignores_a_cancellation_or_a_limit_is_left_behind()
    {
        using var cancellation = new CancellationTokenSource();
        var end = new TaskCompletionSource<string>();
        var limited = new Budget(new PlanOptions { TimeLimit = TimeSpan.FromMilliseconds(1) }, default);

        Assert.Null(limited.UnlessOverdue(_ => end.Task.Result));
        Assert.True(limited.CutShort);
        Assert.ThrowsAny<OperationCanceledException>(() => new Budget(new PlanOptions(), cancellation.Token).UnlessOverdue(_ =>
        {
            cancellation.Cancel();
            return end.Task.Result;
        }));
        end.SetResult("");
    }

    [Theory]
    [InlineData(30)]
    [InlineData(6_000)]
    public void Willingness_is_the_share_of_single_draws_that_accept(int draws)
    {
        var belief = new Belief(new ChoiceModel(-1, 1, 0.5, 0.3), new Draws(draws), 7);
        var station = new Station("a", "a");
        double Share(int bus, double incentive) => Enumerable.Range(0, draws)
            .Select(draw => belief.Sample(60, bus, station).With(draw))
            .Average(key => belief.Model.Accepts(incentive, key, key) ? 1.0 : 0);

        Assert.Equal([Share(1, 0), Share(1, 2)], belief.WillingnessByLevel(60, 1, station, [0, 2]));
        Assert.Equal([Share(1, 2), Share(1, 3)], belief.WillingnessByLevel(60, 1, station, [2, 3]));
        Assert.Equal(Share(2, 2), belief.Willingness(60, 2, station, 2));
    }

    private static Budget Unlimited(double effort) => new(new PlanOptions { Effort = effort, Threads = 1 }, default);

    /// <summary>With no plan from the search, which would hide a bound that rules out too much.</summary>
    private static Solution ProveFromNothing(SlotProblem problem, double effort) =>
        new ExactMethod(problem, RouteList.Of(problem, int.MaxValue), Unlimited(effort), untilShare: 1).Solve(Draft.NoService(problem));

    /// <summary>With no budget, a proof gives the bound of unlimited seats, and with a little that of seat prices.</summary>
    private static double[] Bounds(SlotProblem problem) =>
    [
        SeatMinuteBound.Of(problem, Unlimited(1)),
        RouteBound.Of(problem, new BoundWork(1, 1, 0, 1e12, 1e12), Unlimited(1), untilShare: 1),
        RouteBound.Of(problem, new BoundWork(2, 1, 0, 1e12, 1e12), Unlimited(1), untilShare: 1),
        RouteBound.Of(problem, new BoundWork(30, 1, 1, 1e12, 1e12), Unlimited(1), untilShare: 1),
        RouteBound.Of(problem, new BoundWork(30, 30, 0, 1e12, ForSurvey: 3), Unlimited(1), untilShare: 1),
        RouteBound.Of(problem, new BoundWork(60, 60, 0, 1e12, 1e12), Unlimited(1), untilShare: 1),
        ProveFromNothing(problem, effort: 0).Bound,
        ProveFromNothing(problem, effort: 1e-4).Bound,
    ];

    private static void AssertOptimal(int seed, double optimum, double cost, double bound) => Assert.True(
        Math.Abs(cost - optimum) < Close && Math.Abs(bound - optimum) < Close,
        $"Seed {seed}: a cost of {cost} and a bound of {bound}, against {optimum}.");
}
