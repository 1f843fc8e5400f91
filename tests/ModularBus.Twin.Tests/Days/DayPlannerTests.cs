using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Tests;

public class DayPlannerTests
{
    [Fact]
    public void Tiny_days_cost_what_brute_force_finds() => Assert.All(Enumerable.Range(0, 40), seed =>
    {
        var scenario = RandomBookings.Plain(seed, bookings: 3 + (seed % 2));
        Assert.Equal(new DayBruteForce(scenario).Cost(), CostOf(scenario), 6);
    });

    [Fact]
    public void Transfers_on_tiny_days_cost_what_brute_force_finds()
    {
        var changes = 0;
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var plain = RandomBookings.Plain(seed, bookings: 2, spanMinutes: 10);
            var scenario = plain with
            {
                Fleet = plain.Fleet with { MaxDutyMinutes = 18 + (seed % 10), CostPerModuleDay = 0 },
                Transfers = new() { Constant = 2, Draws = default },
            };
            var plan = Planners.Plan(scenario, new() { Effort = 3 });
            changes += plan.Journeys.Count(journey => journey.Rides.Count > 1);
            Assert.Equal(new DayBruteForce(scenario).Cost(), Prediction.Of(scenario, plan).Cost.Total, 6);
        });
        Assert.InRange(changes, 3, 1000);
    }

    [Fact]
    public void Coupling_on_tiny_days_never_beats_brute_force_and_mostly_matches_it()
    {
        var days = Enumerable.Range(0, 30).Select(seed =>
        {
            var plain = RandomBookings.Plain(seed, bookings: 3, stations: 4, spanMinutes: 10);
            var scenario = plain with { Fleet = plain.Fleet with { CostPerKm = [1, 1.3], EmptyCostPerKm = 1 } };
            var plan = Planners.Plan(scenario, new());
            var excess = Prediction.Of(scenario, plan).Cost.Total - new DayBruteForce(scenario).Cost();
            return (Excess: excess, Couples: plan.Runs.Any(run => run.Modules.Count > 1));
        }).ToList();

        // The search can miss a coupling that pays only once two routes have both changed.
        Assert.All(days, day => Assert.True(day.Excess > -1e-6));
        Assert.InRange(days.Count(day => day.Excess < 1e-6), 22, 30);
        Assert.InRange(days.Count(day => day.Couples), 5, 30);
    }

    [Theory]
    [InlineData(25, 120, 0.01)]
    [InlineData(160, 24, 0.02)]
    public void Under_any_mix_of_rules_a_plan_is_valid_and_its_undisturbed_day_goes_as_planned(int bookings, int days, double effort) =>
        Assert.All(Enumerable.Range(0, days), seed =>
        {
            var scenario = RandomBookings.Eventful(seed, bookings);
            var plan = Planners.Plan(scenario, new() { Effort = effort, Seed = seed });

            Assert.Empty(PlanCheck.Violations(scenario, plan));
            Assert.Equal(bookings, plan.Journeys.DistinctBy(journey => journey.Booking).Count() + RefusedBooking.In(scenario, plan).Count);
            var willing = scenario with { Riders = new() { Constant = 100 } };
            var day = Simulator.Run(willing, plan, new() { Replications = 1 }).Day;
            Assert.Equal(plan.Journeys.Sum(journey => journey.Riders), day[Measure.PromiseKept].Mean);
            Assert.Equal(Prediction.Of(scenario, plan).Cost.Running, day[Measure.RunningCost].Mean, 6);
        });

    [Fact]
    public void Allowing_coupling_never_gives_a_dearer_plan() => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var single = RandomBookings.Plain(seed, bookings: 30, stations: 6, modules: 8);
        var coupled = single with { Fleet = single.Fleet with { CostPerKm = [1, 1.4, 1.8], CoupleMinutes = seed % 2 } };
        Assert.InRange(CostOf(coupled, effort: 0.01), 0, CostOf(single, effort: 0.01));
    });

    [Theory]
    [InlineData(40)]
    [InlineData(200)]
    public void A_seed_gives_one_plan_on_any_threads_and_under_a_limit_that_is_not_reached(int bookings)
    {
        var plain = RandomBookings.Plain(5, bookings, stations: 8, modules: 20, spanMinutes: 300);
        var scenario = plain with { Fleet = plain.Fleet with { CostPerKm = [1, 1.3], MaxDutyMinutes = null } };
        var options = new PlanOptions { Effort = 0.01, Threads = 1 };
        byte[] Bytes(PlanOptions some) => Formats.Packed.ToBytes(Planners.Plan(scenario, some));

        Assert.Equal(Bytes(options), Bytes(options with { Threads = 3, TimeLimit = TimeSpan.FromHours(1) }));
        Assert.NotEqual(Bytes(options), Bytes(options with { Seed = 2 }));
    }

    [Fact]
    public void A_limit_that_is_reached_gives_a_valid_plan_that_says_so()
    {
        var scenario = RandomBookings.Eventful(1, 160);
        var plan = Planners.Plan(scenario, new() { Effort = 10_000, TimeLimit = TimeSpan.FromSeconds(0.5) });

        Assert.True(plan.CutShort);
        Assert.Empty(PlanCheck.Violations(scenario, plan));
    }

    [Fact]
    public void An_interruption_gives_the_best_day_so_far()
    {
        var scenario = RandomBookings.Plain(1, 60, modules: 10, spanMinutes: 200);
        using var interruption = new CancellationTokenSource();
        var interrupted = Assert.Throws<PlanningInterruptedException>(() =>
            Planners.Plan(scenario, new() { Effort = 10_000 }, new Cancelling(interruption), interruption.Token));

        Assert.NotEmpty(interrupted.SoFar.Journeys);
        Assert.Empty(PlanCheck.Violations(scenario, interrupted.SoFar));
    }

    private static double CostOf(Scenario scenario, double effort = 1) =>
        Prediction.Of(scenario, Planners.Plan(scenario, new() { Effort = effort })).Cost.Total;

    private sealed class Cancelling(CancellationTokenSource interruption) : IProgress<int>
    {
        public void Report(int value) => interruption.Cancel();
    }
}
