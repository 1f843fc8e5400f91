using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Moves some of a plan's offers, picked at random, to the incentive whose answers would teach most. Routes, times and seats
/// stay as they are. It stops as soon as the answers in prospect would settle the share that accepts at every level.
/// </summary>
/// <param name="share">
/// The budget, as a share of all riders offered so far. An offer may overdraw it, and later days repay that.
/// </param>
internal sealed class Explorer(Scenario scenario, double share, long seed)
{
    /// <summary>Half the width of a 95% interval at which a share counts as known.</summary>
    public const double Precision = 0.04;

    private readonly double[] levels = [.. scenario.Transfers.Incentives.Distinct().Order()];
    private double budget;

    public bool IsSettled(ChoiceEstimate belief) => Doubt(belief) == 0;

    /// <summary>The belief raised by one standard error at both the lowest and the highest level.</summary>
    public ChoiceModel Hopeful(ChoiceEstimate belief)
    {
        var (low, high) =
            (Math.Sqrt(belief.Covariance.VarianceAt(levels[0])), Math.Sqrt(belief.Covariance.VarianceAt(levels[^1])));
        var slope = levels.Length == 1 ? 0 : (high - low) / (levels[^1] - levels[0]);
        return belief.Model with { Constant = belief.Model.Constant + low - (slope * levels[0]), PerIncentive = belief.Model.PerIncentive + slope };
    }

    /// <returns>A plan that still passes the plan check, and how many riders' offers were moved.</returns>
    public (DayPlan Plan, int Riders) Vary(DayPlan plan, ChoiceEstimate belief, int day)
    {
        var offers = OffersIn(plan, RandomKey.For(seed, "exploration").With(day));
        var slots = plan.Slots.ToArray();
        var fleets = FleetsBefore(plan);
        var information =
            offers.Aggregate(belief.Covariance.Inverse(), (sum, offer) => sum + Lesson(offer.Offer.Incentive, offer.Riders));
        var moved = 0;
        budget += share * offers.Sum(offer => offer.Riders);
        foreach (var (slot, offer, riders) in offers.TakeWhile(_ => budget > 0))
        {
            var doubt = DoubtGiven(information);
            var others = information + Lesson(offer.Incentive, -riders);
            var better =
                from level in levels
                let after = DoubtGiven(others + Lesson(level, riders))
                where level != offer.Incentive && after < doubt
                orderby after, Math.Abs(level - offer.Incentive)
                let changed = WithIncentive(slots[slot], offer, level)
                where PlanCheck.Violations(scenario, changed, fleets[slot]).Count == 0
                select (level, changed);
            if (better.FirstOrDefault() is (var best, { } varied))
            {
                (slots[slot], information) = (varied, others + Lesson(best, riders));
                (budget, moved) = (budget - riders, moved + riders);
            }
        }

        return (new DayPlan(slots), moved);

        Symmetric Lesson(double incentive, int riders) =>
            Symmetric.Outer(1, incentive, riders * Response.Of(belief.Model, incentive).Information);
        double DoubtGiven(Symmetric known) => Doubt(ChoiceEstimate.Of(belief.Model, known.Inverse()));
    }

    private static SlotPlan WithIncentive(SlotPlan plan, Offer offer, double incentive) => plan with
    {
        Offers = [.. plan.Offers.Select(each => each == offer ? offer with { Incentive = incentive } : each)],
        Status = PlanStatus.Feasible,
    };

    private static List<FleetState> FleetsBefore(DayPlan plan)
    {
        List<FleetState> fleets = [FleetState.StartOfDay];
        foreach (var slot in plan.Slots)
        {
            fleets.Add(fleets[^1].After(slot));
        }

        return fleets;
    }

    private List<(int Slot, Offer Offer, int Riders)> OffersIn(DayPlan plan, RandomKey order) =>
    [
        .. from slot in plan.Slots.Index()
           from offer in PlannedTransfer.In(slot.Item, scenario.Network)
               .GroupBy(transfer => transfer.Offer, transfer => transfer.Offered)
           orderby order.With(slot.Item.SlotSeconds).With(offer.Key.Bus).With(offer.Key.Station).Bits
           select (slot.Index, offer.Key, offer.Sum()),
    ];

    private double Doubt(ChoiceEstimate belief) => levels.Select(belief.ShareInterval)
        .Sum(interval => Math.Max(0, Math.Pow((interval.High - interval.Low) / 2, 2) - (Precision * Precision)));
}
