using Google.OrTools.ModelBuilder;
using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

public class PublishedModelTests
{
    private static readonly PlanOptions Published = new() { Method = PlanMethod.Published };

    [Theory]
    [InlineData(OfferKind.None, 8)]
    [InlineData(OfferKind.Onboard, 14)]
    public void It_reaches_the_default_methods_optimum_with_the_same_draws(OfferKind offers, int slots)
    {
        var transfers = 0.0;
        foreach (var seed in Enumerable.Range(1, slots))
        {
            var scenario = RandomSlot.Tiny(seed, offers, synchronize: false);
            scenario = scenario with { Transfers = scenario.Transfers with { Confidence = null } };

            var published = Planned.Of(scenario, Published with { Seed = seed });

            Assert.Equal(PlanStatus.Optimal, published.Plan.Status);
            Assert.Equal(Planned.Of(scenario, new PlanOptions { Seed = seed }).Cost, published.Cost, 2e-4);
            transfers += published.Prediction.Transfers;
        }

        Assert.Equal(offers == OfferKind.Onboard, transfers > 0);
    }

    [Fact]
    public void With_a_timetable_it_gives_a_valid_plan_and_a_bound()
    {
        foreach (var seed in Enumerable.Range(1, 6))
        {
            var scenario = RandomSlot.Tiny(seed, OfferKind.Onboard, synchronize: true);

            var published = Planned.Of(scenario, Published with { Seed = seed });

            Assert.InRange(
                Planned.Of(scenario, new PlanOptions { Seed = seed }).Cost, published.Plan.Bound - 2e-4, published.Cost + 2e-4);
        }
    }

    [Fact]
    public void It_starts_buses_only_where_modules_can_be_in_time()
    {
        var first = new Slot(Relay.SlotSeconds, [new RiderGroup(0, 1, 10)]);
        var scenario = Relay.Scenario with
        {
            Slots = [first, new Slot(first.Seconds + 600, [new RiderGroup(0, 1, 10), new RiderGroup(1, 2, 4)])],
            Fleet = Relay.Scenario.Fleet with { Modules = 1 },
            Transfers = new() { Offers = OfferKind.None, MaxStartDelayMinutes = 3 },
        };

        Assert.All([Published, new PlanOptions()], options => Assert.Equal([10, 4], Planner.PlanDay(scenario, options).Select(plan => Prediction.Of(scenario, plan).Served)));
    }

    [Fact]
    public void The_exported_model_has_the_same_optimum_when_read_back()
    {
        var scenario = RandomSlot.Tiny(3, OfferKind.Onboard, synchronize: false);
        scenario = scenario with { Transfers = scenario.Transfers with { Confidence = null, Draws = new(3) } };
        var (model, solver) = (new Model(), new Solver("scip"));

        Assert.True(model.ImportFromMpsString(PublishedModel.Export(scenario, scenario.Slots[0], Published, ModelFormat.Mps)));

        Assert.Equal(SolveStatus.OPTIMAL, solver.Solve(model));
        Assert.Equal(Planned.Of(scenario).Cost, solver.ObjectiveValue, 2e-4);
        Assert.Matches(@"eq30_\d+:.* w_2_1_3_1 ", PublishedModel.Export(scenario, scenario.Slots[0], Published, ModelFormat.Lp));
    }

    [Fact]
    public void What_it_cannot_model_is_refused_with_a_remedy()
    {
        var wide = Relay.Scenario with
        {
            Network = new Network(
                [.. Enumerable.Range(1, 15).Select(id => new Station($"{id}", $"{id}"))], Relay.Scenario.Network.Links),
            Transfers = new() { Offers = OfferKind.None },
        };
        var deep = Relay.Scenario with { Transfers = new() { Offers = OfferKind.Onboard, Draws = new(Draws.Most) } };

        Assert.Contains(
            "transfers.offers=onboard", Assert.Throws<InputException>(() => Planned.Of(Relay.Scenario, Published)).Remedy);
        Assert.Contains("at most 14", Assert.Throws<InputException>(() => Planned.Of(wide, Published)).Cause);
        Assert.Contains("transfers.draws", Assert.Throws<InputException>(() => Planned.Of(deep, Published)).Remedy);
    }
}
