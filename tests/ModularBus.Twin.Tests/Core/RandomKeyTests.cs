using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

public class RandomKeyTests
{
    private const int Count = 20_000;

    private static readonly RandomKey Root = RandomKey.For(1, "test");

    // Stored plans recompute their draws from a seed, so these values must never change.
    [Fact]
    public void Parts_added_to_the_empty_key_give_the_published_SplitMix64_sequence() => Assert.Equal(
        [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454FUL], Enumerable.Range(0, 3).Select(part => default(RandomKey).With(part).Bits));

    [Fact]
    public void Text_counts_as_its_length_and_then_its_characters() =>
        Assert.Equal(default(RandomKey).With(7).With(2).With('a').With('駅'), RandomKey.For(7, "a駅"));

    [Fact]
    public void Different_paths_give_different_keys()
    {
        var small = Enumerable.Range(-3, 40).ToList();
        List<RandomKey> keys =
        [
            .. from seed in small from first in small from second in small select RandomKey.For(seed, "test")
                .With(first)
                .With(second),
            .. small.Select(part => Root.With(part)),
            Root,
            Root.With("ab").With("c"),
            Root.With("a").With("bc"),
            Root.With("abc"),
            RandomKey.For(long.MinValue, "test"),
            RandomKey.For(long.MaxValue, "test"),
        ];

        Assert.Equal(keys.Count, keys.Distinct().Count());
    }

    [Fact]
    public void Values_follow_their_distributions()
    {
        Assert.All(
            [
                Distance(key => key.Uniform(), value => value),
                Distance(key => key.Gumbel(), value => Math.Exp(-Math.Exp(-value))),
                Distance(key => key.Normal(), value => Normal.CDF(0, 1, value)),
                Distance(key => key.With(0).Gumbel() - key.With(1).Gumbel(), value => 1 / (1 + Math.Exp(-value))),
            ],
            distance => Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Count)));

        // Kolmogorov and Smirnov's statistic; the limit above is its 99.9% point.
        static double Distance(Func<RandomKey, double> draw, Func<double, double> share) => Enumerable.Range(0, Count)
            .Select(part => draw(Root.With(part)))
            .Order()
            .Select((value, rank) => Math.Abs(share(value) - ((rank + 0.5) / Count)))
            .Max();
    }

    [Fact]
    public void Neighbouring_parts_seeds_and_children_are_uncorrelated()
    {
        static IEnumerable<double> Series(Func<int, RandomKey> key) =>
            Enumerable.Range(0, Count).Select(part => key(part).Uniform());

        Assert.All(
            [Series(part => Root.With(part + 1)), Series(part => RandomKey.For(2, "test").With(part)), Series(part => Root.With(part).With(0))],
            other => Assert.Equal(0, Correlation.Pearson(Series(part => Root.With(part)), other), 3.5 / Math.Sqrt(Count)));
    }

    [Fact]
    public void The_lowest_key_still_gives_finite_values() =>
        Assert.All([default(RandomKey).Gumbel(), default(RandomKey).Normal()], value => Assert.True(double.IsFinite(value)));
}
