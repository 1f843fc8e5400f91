using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests.Stress;

/// <summary>The gate's figures and intervals, on made-up days whose true values are known.</summary>
public class LimitsTests
{
    private static readonly Limits OfRelay = new(Relay.Scenario, new DayPlan([Relay.Plan]));

    [Theory]
    [InlineData(0.01, 0.049, GateStatus.Passed)]
    [InlineData(0.01, 0.05, GateStatus.Passed)]
    [InlineData(0.04, 0.06, GateStatus.Undecided)]
    [InlineData(0.051, 0.2, GateStatus.Failed)]
    public void A_limit_passes_only_if_its_whole_interval_keeps_it(double low, double high, GateStatus status)
    {
        Assert.Equal(status, new LimitCheck(Limit.MissedConnections, 0.05, (low + high) / 2, low, high, 1).Status);
        Assert.Equal(status, new LimitCheck(Limit.ServiceRate, 0.95, 1 - ((low + high) / 2), 1 - high, 1 - low, 1).Status);
    }

    [Fact]
    public void The_service_rate_is_the_5th_percentile_between_the_tabled_ranks()
    {
        // Binomial(200, 0.05) is at most 3 with chance 0.009 and at most 4 with 0.026; at most 15 with 0.956 and 16 with 0.976.
        var days = Enumerable.Range(1, 200)
            .Select(number => Day(number, (Measure.Riders, 250), (Measure.NoShow, 50), (Measure.Served, 201 - number)));

        var check = OfRelay.Check([.. days], new())[(int)Limit.ServiceRate];

        Assert.Equal((10 / 200.0, 4 / 200.0, 17 / 200.0, 200), (check.Value, check.Low, check.High, check.WorstReplication));
    }

    [Fact]
    public void Denied_boarding_has_Wilsons_interval()
    {
        // Newcombe (1998) gives 0.2553 to 0.3662 for 81 in 263.
        var days = Enumerable.Range(1, 263).Select(number => Day(number, (Measure.BoardingsDenied, number <= 81 ? number : 0)));

        var check = OfRelay.Check([.. days], new())[(int)Limit.DeniedBoarding];

        Assert.Equal((0.2553, 0.3662, 81), (Math.Round(check.Low, 4), Math.Round(check.High, 4), check.WorstReplication));
    }

    [Fact]
    public void The_interval_of_missed_connections_covers_the_truth_when_riders_miss_together()
    {
        var random = new Random(1);
        var covered = Enumerable.Range(0, 400).Count(_ =>
        {
            var days = Enumerable.Range(1, 300).Select(number => random.Next(1, 11) is var tried && random.NextDouble() < 0.2
                ? Day(number, (Measure.ConnectionsTried, tried), (Measure.ConnectionsMissed, tried))
                : Day(number, (Measure.ConnectionsTried, tried)));
            return OfRelay.Check([.. days], new())[(int)Limit.MissedConnections] is { Low: <= 0.2, High: >= 0.2 };
        });

        Assert.InRange(covered, 366, 394);
    }

    [Fact]
    public void One_flawless_day_decides_nothing() => Assert.All(
        OfRelay.Check(
            [Day(1, (Measure.Riders, 10), (Measure.Served, 10), (Measure.ConnectionsTried, 10), (Measure.Cost, 15))], new()),
        check => Assert.Equal(GateStatus.Undecided, check.Status));

    [Fact]
    public void Cost_overrun_counts_empty_running_and_forgives_no_shows()
    {
        // Relay's plan costs 15.3070, and an unserved rider 0.2 × 12.
        var day = Day(1, (Measure.Cost, 20), (Measure.EmptyCost, 3), (Measure.NoShow, 2));

        Assert.Equal(((23 - 4.8) / 15.3070) - 1, OfRelay.Check([day, day], new())[(int)Limit.CostOverrun].Value, 4);
    }

    [Fact]
    public void A_stress_may_have_limits_of_its_own()
    {
        var own = new StressGateSettings
        {
            MinServiceRate = 0.1,
            MaxDeniedBoardingChance = 0.2,
            MaxMissedConnectionShare = 0.3,
            MaxLatenessMinutes = 4,
            MaxCostOverrun = 5,
        };

        Assert.Equal([0.1, 0.2, 0.3, 4, 5], OfRelay.Check([Day(1)], own).Select(check => check.Allowed));
        Assert.Equal([0.4, 0.1, 0.05, 10, 0.25], OfRelay.Check([Day(1)], new()).Select(check => check.Allowed));
    }

    private static Replication Day(int number, params (Measure Measure, double Value)[] totals)
    {
        var values = new double[Enum.GetValues<Measure>().Length];
        Array.ForEach(totals, total => values[(int)total.Measure] = total.Value);
        return new Replication(number, new(values), 0);
    }
}
