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
    private readonly double plannedCost;
    private readonly double unservedCost;
    private readonly bool hasTransfers;

    public Limits(Scenario scenario, DayPlan plan)
    {
        gate = scenario.Gate;
        var promise = Prediction.Of(scenario, plan);
        plannedCost = promise.Cost.Total + EmptyRun.In(scenario, plan).Sum(run => run.Cost);
        unservedCost = scenario.Costs.Weigh(0, 0, 0, 1).Total;
        hasTransfers = plan.Slots.Any(slot => slot.Itineraries.Any(itinerary => itinerary.Legs.Count > 1));
        minServiceRate = gate.MinServiceRate ?? UsualServiceRate(scenario, plan, promise);
    }

    /// <summary>The share of a day's riders who are delivered, of those who did not fail to come.</summary>
    private static double ServiceRate(Replication day) =>
        day.Totals[Measure.Riders] - day.Totals[Measure.NoShow] is var riders and > 0 ? day.Totals[Measure.Served] / riders : 1;

    /// <summary>One check for each <see cref="Limit"/>, in its order.</summary>
    /// <param name="own">The stress's own limits, which come before the scenario's.</param>
    public IReadOnlyList<LimitCheck> Check(IReadOnlyList<Replication> days, StressGateSettings own) =>
    [
        CheckServiceRate(own.MinServiceRate ?? minServiceRate, days),
        CheckDeniedBoarding(own.MaxDeniedBoardingChance ?? gate.MaxDeniedBoardingChance, days),
        CheckMissedConnections(own.MaxMissedConnectionShare ?? gate.MaxMissedConnectionShare, days),
        CheckMean(
            Limit.Lateness, own.MaxLatenessMinutes ?? gate.MaxLatenessMinutes, days, day => day.Lateness95Minutes, least: 0),
        CheckMean(Limit.CostOverrun, own.MaxCostOverrun ?? gate.MaxCostOverrun, days, Overrun, least: -1),
    ];

    // Even a right prediction is missed on the days when many decline, so the promise is taken at its own 5th percentile.
    private static double UsualServiceRate(Scenario scenario, DayPlan plan, Prediction promise)
    {
        var variance = plan.Slots.Where(slot => slot.OfferKind == OfferKind.Advance)
            .SelectMany(slot => PlannedTransfer.In(slot, scenario.Network))
            .Sum(transfer => transfer.Offered * transfer.Willingness * (1 - transfer.Willingness));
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

    private LimitCheck CheckMissedConnections(double allowed, IReadOnlyList<Replication> days)
    {
        static double Missed(Replication day) => day.Totals[Measure.ConnectionsMissed];
        static double Tried(Replication day) => day.Totals[Measure.ConnectionsTried];
        var tried = days.Average(Tried);
        var share = tried > 0 ? days.Average(Missed) / tried : 0;

        // The delta method for a ratio of means. Where all days agree it sees no spread, though a rarer day may yet differ.
        var residual = Estimate.Of(days.Select(day => tried > 0 ? (Missed(day) - (share * Tried(day))) / tried : 0));
        var unseen = hasTransfers ? Chance(0, days.Count).High : 0;
        var margin = residual.High - residual.Mean;
        return new LimitCheck(
            Limit.MissedConnections,
            allowed,
            share,
            Math.Max(0, share - Math.Max(margin, unseen * share)),
            Math.Min(1, share + Math.Max(margin, unseen * (1 - share))),
            days.MaxBy(Missed)!.Number);
    }

    private double Overrun(Replication day)
    {
        var cost = day.Totals[Measure.Cost] + day.Totals[Measure.EmptyCost] - (unservedCost * day.Totals[Measure.NoShow]);
        return (cost - plannedCost) / Math.Max(plannedCost, 1e-6);
    }
}
