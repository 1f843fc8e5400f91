using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>How many riders the planner expected to accept some offers of one incentive, and how many did.</summary>
/// <param name="Offers">Riders who get such an offer, a day.</param>
/// <param name="Predicted">P̂, averaged over the offers made.</param>
/// <param name="Believed">The planner's own model, which P̂ estimates.</param>
public sealed record Acceptance(double Incentive, double Offers, double Predicted, double Believed, Proportion Realized)
{
    /// <summary>One for each incentive that was offered, from the lowest.</summary>
    public static IReadOnlyList<Acceptance> ByIncentive(DayRun run) => Pooled(run, transfer => transfer.Planned.Offer.Incentive);

    /// <summary>One for each pair of an incentive and a P̂ that was offered.</summary>
    public static IReadOnlyList<Acceptance> ByWillingness(DayRun run) =>
        Pooled(run, transfer => (transfer.Planned.Offer.Incentive, transfer.Planned.Willingness));

    private static List<Acceptance> Pooled<TKey>(DayRun run, Func<TransferResult, TKey> keyOf)
    {
        var plan = new GeneralPlan(run.Scenario, run.Plan);
        return
        [
            .. from slot in run.Result.Slots.Index()
               from transfer in slot.Item.Transfers
               where transfer.Offered.Mean > 0
               group (plan.BeliefIn(slot.Index)!.Model, Made: transfer) by keyOf(transfer) into pool
               orderby pool.Key
               select Of([.. pool], run.Result.Replications),
        ];
    }

    private static Acceptance Of(List<(ChoiceModel Model, TransferResult Made)> pool, int days)
    {
        var (incentive, offers) = (pool[0].Made.Planned.Offer.Incentive, pool.Sum(each => each.Made.Offered.Mean));

        // Kish's design effect: the riders of parties tell as much as this many times fewer who answer alone.
        var effect = pool.Sum(each => each.Made.Offered.Mean * each.Made.Planned.PartySize()) / offers;
        return new Acceptance(
            incentive,
            offers,
            pool.Sum(each => each.Made.Offered.Mean * each.Made.Planned.Willingness) / offers,
            pool.Sum(each => each.Made.Offered.Mean * each.Made.Planned.ShareOf(each.Model)) / offers,
            Proportion.Of(pool.Sum(each => each.Made.Accepted.Mean) * days / effect, offers * days / effect));
    }
}
