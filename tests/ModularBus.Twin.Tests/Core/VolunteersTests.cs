using System.Numerics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

public class VolunteersTests
{
    private static readonly ChoiceModel Published = new(-1, 1);

    [Fact]
    public void The_worked_examples_of_the_model_hold()
    {
        Assert.Equal(0.714367, Volunteers.MeanUpTo(1, 4, Published.Probability(0)), 1e-6);
        Assert.Equal(4.384766, Volunteers.MeanUpTo(5, 10, Published.Probability(1)), 1e-6);
        Assert.Equal(0.376953, 1 - Volunteers.ChanceOfAtLeast(5, 10, Published.Probability(1)), 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.07)]
    [InlineData(0.5)]
    [InlineData(0.88)]
    [InlineData(1)]
    public void Every_figure_equals_the_sum_over_all_sets_of_answers(double willingness)
    {
        for (var riders = 0; riders <= 9; riders++)
        {
            var sets = Enumerable.Range(0, 1 << riders).Select(answers => BitOperations.PopCount((uint)answers))
                .Select(yes => (Yes: yes, Chance: Math.Pow(willingness, yes) * Math.Pow(1 - willingness, riders - yes))).ToList();
            double AtLeast(int wanted) => sets.Where(set => set.Yes >= wanted).Sum(set => set.Chance);
            for (var wanted = 0; wanted <= riders + 1; wanted++)
            {
                Assert.Equal(AtLeast(wanted), Volunteers.ChanceOfAtLeast(wanted, riders, willingness), 1e-12);
                Assert.Equal(
                    sets.Sum(set => set.Chance * Math.Min(wanted, set.Yes)),
                    Volunteers.MeanUpTo(wanted, riders, willingness),
                    1e-12);
            }

            foreach (var confidence in new[] { 0.01, 0.5, 0.75, 0.95 })
            {
                var most = Enumerable.Range(0, riders + 1)
                    .Last(wanted => wanted <= willingness * riders && AtLeast(wanted) >= confidence);
                Assert.Equal(most, Volunteers.Plannable(riders, willingness, confidence));
            }
        }
    }

    [Fact]
    public void A_share_of_draws_is_never_rounded_down_a_rider()
    {
        var cases = from draws in new[] { 3, 10, 30, 49, 100 }
                    from accepting in Enumerable.Range(0, draws + 1)
                    from riders in Enumerable.Range(0, 101)
                    select (Exact: accepting * riders / draws, Planned: Volunteers.Plannable(riders, (double)accepting / draws, null));

        Assert.DoesNotContain(cases, each => each.Exact != each.Planned);
    }

    [Fact]
    public void A_huge_group_follows_the_normal_curve()
    {
        // The mean is 5,000 and the standard deviation 50.
        Assert.Equal(0.5 + (0.5 / (50 * Math.Sqrt(2 * Math.PI))), Volunteers.ChanceOfAtLeast(5000, 10_000, 0.5), 1e-6);
        Assert.Equal(5000 - (50 / Math.Sqrt(2 * Math.PI)), Volunteers.MeanUpTo(5000, 10_000, 0.5), 1e-3);
        Assert.Equal(5000 - 82, Volunteers.Plannable(10_000, 0.5, 0.95));
    }
}
