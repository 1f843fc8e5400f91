using System.Text.Json;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

public class PlannerTests
{
    private static readonly PlanOptions Quick = new() { Effort = 0.2 };

    [Theory]
    [InlineData(OfferKind.None)]
    [InlineData(OfferKind.Advance)]
    [InlineData(OfferKind.Onboard)]
    public void The_plan_is_the_same_on_one_thread_and_on_two(OfferKind offers)
    {
        foreach (var scenario in new[] { RandomSlot.Small(1, offers, synchronize: true), RandomSlot.Large(1, offers) })
        {
            string On(int threads) => JsonSerializer.Serialize(Planned.Of(scenario, Quick with { Threads = threads }).Plan);

            Assert.Equal(On(1), On(2));
        }
    }

    [Theory]
    [InlineData(OfferKind.Advance)]
    [InlineData(OfferKind.Onboard)]
    public void A_day_with_too_few_modules_passes_the_check_slot_after_slot(OfferKind offers)
    {
        foreach (var seed in Enumerable.Range(1, 4))
        {
            var one = RandomSlot.Large(seed, offers);
            var scenario = one with
            {
                Slots = [.. Enumerable.Range(0, 3).Select(index => one.Slots[0] with { Seconds = Relay.SlotSeconds + (index * 120) })],
                Operations = new() { DwellSecondsPerStop = 20 },
                Transfers = one.Transfers with { SlackMinutes = 0.5, Confidence = offers == OfferKind.Onboard ? 0.7 : null },
            };

            var day = new DayPlan([.. Planner.PlanDay(scenario, Quick with { Effort = 0.05 })]);

            Assert.Empty(PlanCheck.Violations(scenario, day));
            Assert.True(day.Slots[1].Buses.Sum(bus => bus.Modules) < scenario.Fleet.Modules);
            Assert.All(day.Slots, plan => Assert.InRange(plan.Bound, 1, Prediction.Of(scenario, plan).Cost.Total));
        }
    }

    [Fact]
    public void The_search_finds_the_transfers_that_a_long_line_needs()
    {
        // Routes reach two links, and everyone rides four, so no single bus serves anyone.
        var scenario = Relay.Scenario with
        {
            Network = new Network(
                [.. Enumerable.Range(1, 25).Select(id => new Station($"{id}", $"{id}"))],
                [.. Enumerable.Range(0, 24).SelectMany(from => new Link[] { new(from, from + 1, 1.5, 3), new(from + 1, from, 1.5, 3) })]),
            Slots = [new Slot(Relay.SlotSeconds, [.. Enumerable.Range(0, 5).Select(part => new RiderGroup(5 * part, (5 * part) + 4, 10))])],
            Fleet = Relay.Scenario.Fleet with { Buses = 10, Modules = 10 },
        };

        Assert.Equal(5 * 15.3070, Planned.Of(scenario).Cost, 0.001);
    }

    [Fact]
    public void Ordinary_oddities_are_planned_around()
    {
        var scenario = Relay.Scenario with
        {
            Network = new Network([.. Relay.Scenario.Network.Stations, new("4", "Island")], Relay.Scenario.Network.Links),
            Slots = [new Slot(3600, []), new Slot(7200, [new RiderGroup(0, 1, 500), new RiderGroup(0, 3, 2)])],
        };

        var day = Planner.PlanDay(scenario, new PlanOptions()).ToList();

        Assert.Equal([0, 20], day.Select(plan => Prediction.Of(scenario, plan).Served));
        Assert.All(day, plan => Assert.Equal(PlanStatus.Optimal, plan.Status));
    }

    [Theory]
    [InlineData(PlanMethod.Auto)]
    [InlineData(PlanMethod.Published)]
    public void A_time_limit_leaves_a_valid_plan_that_says_it_was_cut_short(PlanMethod method)
    {
        var options = new PlanOptions { Method = method, Effort = 1000, TimeLimit = TimeSpan.FromMilliseconds(1) };

        var planned = Planned.Of(RandomSlot.Small(1, OfferKind.Onboard, synchronize: true), options);

        Assert.Equal((true, PlanStatus.Feasible), (planned.Plan.CutShort, planned.Plan.Status));
        Assert.InRange(planned.Plan.Bound, 0, Planned.Of(RandomSlot.Small(1, OfferKind.Onboard, synchronize: true)).Cost);
    }

    [Theory]
    [InlineData(PlanMethod.Auto)]
    [InlineData(PlanMethod.Published)]
    public void Cancelling_ends_a_solve_that_would_take_hours(PlanMethod method)
    {
        var folder = Folders.InRepository("scenarios", method == PlanMethod.Auto ? "town-day" : "paper");
        var scenario = ScenarioFile.Load(folder, ["transfers.offers=onboard", "transfers.draws=3"], 1).Scenario;
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(700));

        Assert.ThrowsAny<OperationCanceledException>(
            () => Planner.PlanDay(scenario, new PlanOptions { Method = method, Effort = 1e5 }, cancellation.Token).First());
    }

    [SkippableFact]
    public void Mandl_is_planned_below_its_best_known_cost()
    {
        var planned = Planned.Of(ScenarioFile.Load(Folders.InShared("cases", "mandl"), ["transfers.offers=none"], 1).Scenario);

        Assert.InRange(planned.Cost, planned.Plan.Bound, 162.9013);
        Assert.InRange(planned.Plan.Bound, 145, 151.5867);
    }
}
