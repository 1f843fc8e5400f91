using System.Globalization;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Tests;

public class OptimalityTests
{
    private const double Close = 2e-4;

    public static TheoryData<string> ReferenceRows =>
        [.. File.ReadLines(Folders.InRepository("tests", "cases", "expected.csv")).Skip(1)];

    [Theory]
    [MemberData(nameof(ReferenceRows))]
    public void The_reference_optimum_is_reached_and_proven(string row)
    {
        var cells = row.Split(',');
        string[] overrides = [$"demand.file={cells[1]}", $"costs.unservedRider={cells[2]}", $"transfers.offers={cells[3]}"];

        var planned = Planned.Of(ScenarioFile.Load(Folders.InRepository("tests", "cases", cells[0]), overrides, 1).Scenario);

        Assert.Equal(double.Parse(cells[4], CultureInfo.InvariantCulture), planned.Cost, 0.001);
        Assert.Equal((PlanStatus.Optimal, planned.Cost), (planned.Plan.Status, planned.Plan.Bound));
    }

    [Theory]
    [InlineData(OfferKind.None, false)]
    [InlineData(OfferKind.Advance, false)]
    [InlineData(OfferKind.Advance, true)]
    [InlineData(OfferKind.Onboard, false)]
    [InlineData(OfferKind.Onboard, true)]
    public void Tiny_slots_cost_what_brute_force_finds(OfferKind offers, bool synchronize)
    {
        var (withTransfers, withCertainty) = (0, 0);
        foreach (var seed in Enumerable.Range(1, 60))
        {
            var scenario = RandomSlot.Tiny(seed, offers, synchronize);

            var planned = Planned.Of(scenario, new PlanOptions { Seed = seed, Threads = 1 });

            var optimum = BruteForce.Optimum(scenario, seed);
            Assert.True(Math.Abs(optimum - planned.Cost) < Close, $"Seed {seed}: {planned.Cost} against {optimum}.");
            Assert.Equal(PlanStatus.Optimal, planned.Plan.Status);
            withTransfers += planned.Prediction.Transfers > 0 ? 1 : 0;
            withCertainty += planned.Plan.Offers.Any(offer => planned.Plan.Willingness(offer, scenario.Network) == 1) ? 1 : 0;
        }

        Assert.True(
            offers == OfferKind.None ? withTransfers == 0 : withTransfers > withCertainty && withCertainty > 0,
            $"{withTransfers} slots had transfers, {withCertainty} of them with P̂ = 1.");
    }

    [Theory]
    [InlineData(OfferKind.Advance)]
    [InlineData(OfferKind.Onboard)]
    public void A_timetable_costs_between_free_transfers_and_none(OfferKind offers)
    {
        var (timingCosts, transfersSave) = (false, false);
        foreach (var seed in Enumerable.Range(1, 10))
        {
            Planned[] plans = [.. new[] { (offers, false), (offers, true), (OfferKind.None, true) }.Select(kind => Planned.Of(RandomSlot.Small(seed, kind.Item1, kind.Item2)))];

            Assert.All(plans, planned => Assert.Equal(PlanStatus.Optimal, planned.Plan.Status));
            Assert.InRange(plans[1].Cost, plans[0].Cost - Close, plans[2].Cost + Close);
            (timingCosts, transfersSave) =
                (timingCosts || plans[1].Cost > plans[0].Cost + Close, transfersSave || plans[1].Cost < plans[2].Cost - Close);
        }

        Assert.True(timingCosts && transfersSave);
    }

    [Theory]
    [InlineData(OfferKind.None)]
    [InlineData(OfferKind.Advance)]
    [InlineData(OfferKind.Onboard)]
    public void No_bound_is_above_the_optimum(OfferKind offers)
    {
        foreach (var seed in Enumerable.Range(11, 12))
        {
            var scenario = RandomSlot.Small(seed, offers, synchronize: false);
            var budget = new Budget(new PlanOptions(), default);
            var problem = new SlotProblem(scenario, scenario.Slots[0], FleetState.StartOfDay, drawSeed: 1, budget);
            var optimum = Planned.Of(scenario);

            var byRoutes = RouteBound.Of(problem, new BoundWork(60, FullRounds: seed % 2 == 0 ? 60 : 1, 5, 1e12, 1e12), budget, untilShare: 1);
            var withoutHunts = RouteBound.Of(problem, new BoundWork(2, FullRounds: 1, 0, 1e12, 1e12), budget, untilShare: 1);
            var starved = Planned.Of(scenario, new PlanOptions { Effort = 0.002 });

            Assert.Equal(PlanStatus.Optimal, optimum.Plan.Status);
            Assert.All(
                [byRoutes, withoutHunts, SeatMinuteBound.Of(problem, budget), starved.Plan.Bound],
                bound => Assert.InRange(bound, 0, optimum.Cost + Close));
            Assert.True(
                offers != OfferKind.None || byRoutes > 0.85 * optimum.Cost, $"Seed {seed}: {byRoutes} against {optimum.Cost}.");
        }
    }

    [Fact]
    public void A_bus_is_loaded_as_well_as_by_trying_every_load()
    {
        var random = new Random(1);
        foreach (var _ in Enumerable.Range(0, 300))
        {
            var boards = Enumerable.Range(0, 6).Select(_ => random.Next(5));
            var candidates = boards.Select(
                board => new Candidate(0, board, random.Next(board + 1, 6), random.Next(1, 4), random.NextDouble()))
                .OrderBy(candidate => candidate.Alight).ToList();
            var loading = new SeatLoading(6, candidates);
            double Best(int next, int[] room) => next == candidates.Count ? 0 : Enumerable
                .Range(0, 1 + Math.Min(candidates[next].Riders, room[candidates[next].Board..candidates[next].Alight].Min()))
                .Max(riders => (riders * candidates[next].Gain)
                    + Best(next + 1, [.. room.Select((free, link) => link >= candidates[next].Board && link < candidates[next].Alight ? free - riders : free)]));

            loading.Reset(6);
            foreach (var seats in new[] { 2, 4 })
            {
                var (best, all) = (Best(0, [seats, seats, seats, seats, seats]), candidates.Sum(rider => rider.Riders * rider.Gain));
                Assert.Equal(best, loading.Fill(seats), 1e-9);
                Assert.InRange(loading.LeastLoss(seats), 0, all - best + 1e-9);
                Assert.Equal(seats >= loading.Peak, best > all - 1e-9);
            }
        }
    }
}
