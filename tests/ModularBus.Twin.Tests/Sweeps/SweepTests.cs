using ModularBus.Twin.App;
using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests.Sweeps;

public class SweepTests
{
    [Theory]
    [InlineData("none, advance", "none|advance")]
    [InlineData("50..150:50", "50|100|150")]
    [InlineData("0.1..0.3:0.1,1", "0.1|0.2|0.3|1")]
    [InlineData("-2..1", "-2|-1|0|1")]
    [InlineData("[0,1],[0,1,2]", "[0,1]|[0,1,2]")]
    [InlineData("\"a,\\\"b\",{\"c\":1,\"d\":2},null", "\"a,\\\"b\"|{\"c\":1,\"d\":2}|null")]
    [InlineData("../a.csv,2026..b/c.csv,08:00", "../a.csv|2026..b/c.csv|08:00")]
    public void Values_are_split_at_commas_and_ranges_spelled_out(string list, string expected) =>
        Assert.Equal(expected.Split('|'), ValueList.Read(list, "--vary"));

    [Fact]
    public void A_setting_is_compared_with_the_one_that_differs_only_in_the_compared_key()
    {
        var grid = new SweepGrid(
            [new("a", ["1", "2"]), new("b", ["x", "y", "z"]), new("c", ["p", "q"])], ComparedAxis: 1, BaselineValue: 2);
        var settings = Enumerable.Range(0, grid.Count).ToList();

        Assert.Equal(12, settings.DistinctBy(setting => string.Concat(grid.ValuesOf(setting))).Count());
        Assert.All(settings, setting =>
            Assert.Equal([grid.ValuesOf(setting)[0], "z", grid.ValuesOf(setting)[2]], grid.ValuesOf(grid.BaselineOf(setting))));
    }

    [Fact]
    public void The_interval_of_a_ratio_covers_the_truth_95_times_in_100()
    {
        var random = new Random(1);
        DayTotals Day()
        {
            var riders = random.Next(20, 100);
            var served = Enumerable.Range(0, riders).Count(_ => random.NextDouble() < riders / 100.0);
            return new DayTotals { Riders = riders, Served = served };
        }

        // Busy days serve a larger share, so the mean of the daily rates (0.595) is not the rate.
        var truth = Enumerable.Range(20, 80).Sum(riders => riders * riders / 100.0) / Enumerable.Range(20, 80).Sum();
        var covered = Enumerable.Range(0, 1000)
            .Select(_ => Estimate.Of(Indicator.ServiceRate.Over([.. Enumerable.Range(0, 100).Select(_ => Day())])))
            .Count(rate => rate.Low <= truth && truth <= rate.High);

        Assert.InRange(covered, 928, 972);
    }

    [Fact]
    public void Common_riders_narrow_a_difference_to_those_who_change_their_answer()
    {
        // With the same errors, a rider differs only where the constant tips the answer: with probability 0.731059 − 0.689974.
        const double tipped = 0.041085;
        var sweep = OverTrueConstants(new() { Replications = 4000 });

        var change = sweep.Settings[1].Differences[Indicator.Transfers];

        Assert.Null(sweep.Settings[0].Differences);
        Assert.Equal(0, change.Predicted);
        Simulation.ClosedFormTests.Near(-10 * tipped, change.Realized);
        Assert.Equal(Math.Sqrt(10 * tipped * (1 - tipped)), change.Realized.Sd, 0.04);
        Assert.StartsWith(
            "In realized cost against riders.constant=-1: -1.2 adds 0.5", sweep.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void With_several_seeds_a_seed_is_the_unit()
    {
        var each = Enumerable.Range(5, 3)
            .Select(seed => OverTrueConstants(new() { Replications = 50, Planning = new() { Seed = seed } }))
            .Select(sweep => sweep.Settings[1].Differences[Indicator.Cost].Realized.Mean);

        var together = OverTrueConstants(new() { Seeds = 3, Replications = 50, Planning = new() { Seed = 5 } });

        var (expected, realized) = (Estimate.Of(each), together.Settings[1].Differences[Indicator.Cost].Realized);
        Assert.Equal(expected.Low, realized.Low, 1e-9);
        Assert.Equal(expected.High, realized.High, 1e-9);
    }

    private static Sweep OverTrueConstants(SweepOptions options)
    {
        static Scenario Load(IReadOnlyList<string> overrides, long _) =>
            Relay.Scenario with { Riders = new() { Constant = overrides[0] == "riders.constant=-1" ? -1 : -1.2 } };
        return Sweep.Run(new SweepGrid([new("riders.constant", ["-1", "-1.2"])], 0), Load, options, new LocalJobRunner(1));
    }
}
