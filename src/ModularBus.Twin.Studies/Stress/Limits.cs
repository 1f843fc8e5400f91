using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Measures simulated days against a gate. Each interval treats a day as the unit, since its riders share their luck.
/// </summary>
internal sealed class Limits
{
    private const double Tail = 0.025;
    private const double BadDays = 0.05;
    private const double ShareOfPromise = 0.85;

    private readonly GateSettings gate;
    private readonly double minServiceRate;
    private readonly double unservedCost;
    private readonly bool hasTransfers;
    private readonly bool wholeDay;

    public Limits(Scenario scenario, DayPlan plan)
    {
        var general = new GeneralPlan(scenario, plan);
        var promise = Prediction.Of(general);
        (gate, wholeDay) = (scenario.Gate, plan.Horizon == Horizon.Day);
        PlannedCost = promise.Cost.Total + (wholeDay ? 0 : EmptyRun.In(scenario, plan).Sum(run => run.Cost));
        unservedCost = scenario.Costs.Weigh(0, 0, 0, 1).Total;
        hasTransfers = general.Transfers().Any();
        minServiceRate = gate.MinServiceRate ?? UsualServiceRate(general, promise);
    }

    /// <summary>With empty running.</summary>
    public double PlannedCost { get; }

    /// <summary>The riders who were given a seat, took it up, and came.</summary>
    public static double Promised(Func<Measure, double> total) =>
        total(Measure.Riders) - total(Measure.NotPlanned) - total(Measure.Declined) - total(Measure.NoShow);

    /// <summary>A day's cost with empty running, which that of a whole-day plan includes already.</summary>
    public double CostOf(Replication day) => day.Totals[Measure.Cost] + (wholeDay ? 0 : day.Totals[Measure.EmptyCost]);

    /// <summary>The share of a day's riders who are delivered, of those who did not fail to come.</summary>
    private static double ServiceRate(Replication day) =>
        day.Totals[Measure.Riders] - day.Totals[Measure.NoShow] is var riders and > 0 ? day.Totals[Measure.Served] / riders : 1;

    /// <summary>One check for each <see cref="Limit"/> that the plan's horizon has, in its order.</summary>
    /// <param name="own">The stress's own limits, which come before the scenario's.</param>
    public IReadOnlyList<LimitCheck> Check(IReadOnlyList<Replication> days, StressGateSettings own) =>
    [
        CheckServiceRate(own.MinServiceRate ?? minServiceRate, days),
        CheckDeniedBoarding(own.MaxDeniedBoardingChance ?? gate.MaxDeniedBoardingChance, days),
        CheckMissedConnections(own.MaxMissedConnectionShare ?? gate.MaxMissedConnectionShare, days),
        CheckMean(
            Limit.Lateness, own.MaxLatenessMinutes ?? gate.MaxLatenessMinutes, days, day => day.Lateness95Minutes, least: 0),
        CheckMean(Limit.CostOverrun, own.MaxCostOverrun ?? gate.MaxCostOverrun, days, Overrun, least: -1),
        .. wholeDay ? [CheckPromisesKept(own.MinPromisesKept ?? gate.MinPromisesKept, days)] : Array.Empty<LimitCheck>(),
    ];

    // Even a right prediction is missed on the days when many decline, so the promise is taken at its own 5th percentile.
    private static double UsualServiceRate(GeneralPlan plan, Prediction promise)
    {
        var variance = plan.Transfers().Where(each => plan.OffersIn(each.Slot) == OfferKind.Advance)
            .Select(each => each.Transfer)
            .Sum(transfer => transfer.Offered * transfer.Willingness * (1 - transfer.Willingness) * transfer.PartySize());
        var served = promise.Served + (Normal.InvCDF(0, 1, BadDays) * Math.Sqrt(variance));

        // Riders are whole. And a plan that promises nobody a ride must not pass by keeping its word.
        return promise.Served > 0
            ? Math.Floor(1000 * Math.Floor(ShareOfPromise * Math.Max(0, served)) / promise.Riders) / 1000
            : ShareOfPromise;
    }

    /// <summary>Wilson's interval for the chance of something seen on so many of the days.</summary>
    private static (double Low, double High) Chance(int seen, int days)
    {
        var z = Normal.InvCDF(0, 1, 1 - Tail);
        var centre = (seen + (z * z / 2)) / (days + (z * z));
        var margin = z * Math.Sqrt(((double)seen * (days - seen) / days) + (z * z / 4)) / (days + (z * z));
        return (seen == 0 ? 0 : centre - margin, seen == days ? 1 : centre + margin);
    }

    private static LimitCheck CheckMean(
        Limit limit, double allowed, IReadOnlyList<Replication> days, Func<Replication, double> value, double least)
    {
        var mean = Estimate.Of(days.Select(value));
        var (low, high) = days.Count > 1 ? (Math.Max(least, mean.Low), mean.High) : (least, double.PositiveInfinity);
        return new LimitCheck(limit, allowed, mean.Mean, low, high, days.MaxBy(value)!.Number);
    }

    /// <summary>
    /// The interval lies between two of the sorted days, chosen by the binomial law, and so assumes no distribution.
    /// </summary>
    private static LimitCheck CheckServiceRate(double allowed, IReadOnlyList<Replication> days)
    {
        var rates = days.Select(ServiceRate).Order().ToList();
        var count = rates.Count;

        // The least k for which at most k days lie below the true percentile with this chance.
        int Rank(double chance)
        {
            var rank = Math.Max(0, (int)((count * BadDays) - (4 * Math.Sqrt(count * BadDays))));
            while (rank < count && SpecialFunctions.BetaRegularized(count - rank, rank + 1, 1 - BadDays) < chance)
            {
                rank++;
            }

            return rank;
        }

        var (below, above) = (Rank(Tail) - 1, Rank(1 - Tail));
        return new LimitCheck(
            Limit.ServiceRate,
            allowed,
            rates[(count - 1) / 20],
            below < 0 ? 0 : rates[below],
            above >= count ? 1 : rates[above],
            days.MinBy(ServiceRate)!.Number);
    }

    private static LimitCheck CheckDeniedBoarding(double allowed, IReadOnlyList<Replication> days)
    {
        var seen = days.Count(day => day.Totals[Measure.BoardingsDenied] > 0);
        var (low, high) = Chance(seen, days.Count);
        var worst = days.MaxBy(day => day.Totals[Measure.BoardingsDenied])!.Number;
        return new LimitCheck(Limit.DeniedBoarding, allowed, (double)seen / days.Count, low, high, worst);
    }

    internal static LimitCheck CheckPromisesKept(double allowed, IReadOnlyList<Replication> days)
    {
        static double Given(Replication day) => Promised(measure => day.Totals[measure]);
        static double Broken(Replication day) => Given(day) - day.Totals[Measure.PromiseKept];
        var (share, low, high) = ShareFailing(days, Broken, Given, possible: true);
        return new LimitCheck(Limit.PromisesKept, allowed, 1 - share, 1 - high, 1 - low, days.MaxBy(Broken)!.Number);
    }

    // The delta method for a ratio of means. Where all days agree it sees no spread, though a rarer day may yet differ.
    private static (double Share, double Low, double High) ShareFailing(
        IReadOnlyList<Replication> days, Func<Replication, double> failed, Func<Replication, double> among, bool possible)
    {
        var tried = days.Average(among);
        var share = tried > 0 ? days.Average(failed) / tried : 0;
        var residual = Estimate.Of(days.Select(day => tried > 0 ? (failed(day) - (share * among(day))) / tried : 0));
        var unseen = possible ? Chance(0, days.Count).High : 0;
        var margin = residual.High - residual.Mean;
        return (
            share,
            Math.Max(0, share - Math.Max(margin, unseen * share)),
            Math.Min(1, share + Math.Max(margin, unseen * (1 - share))));
    }

    private LimitCheck CheckMissedConnections(double allowed, IReadOnlyList<Replication> days)
    {
        static double Missed(Replication day) => day.Totals[Measure.ConnectionsMissed];
        var (share, low, high) = ShareFailing(days, Missed, day => day.Totals[Measure.ConnectionsTried], hasTransfers);
        return new LimitCheck(Limit.MissedConnections, allowed, share, low, high, days.MaxBy(Missed)!.Number);
    }

    private double Overrun(Replication day) =>
        (CostOf(day) - (unservedCost * day.Totals[Measure.NoShow]) - PlannedCost) / Math.Max(PlannedCost, 1e-6);
}
