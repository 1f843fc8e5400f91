using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>How many riders the planner expected to accept some offers of one incentive, and how many did.</summary>
/// <param name="Offers">Offers made a day.</param>
/// <param name="Predicted">P̂, averaged over the offers made.</param>
/// <param name="Believed">The planner's own model, which P̂ estimates.</param>
public sealed record Acceptance(double Incentive, double Offers, double Predicted, double Believed, Proportion Realized)
{
    /// <summary>One for each incentive that was offered, from the lowest.</summary>
    public static IReadOnlyList<Acceptance> ByIncentive(DayRun run) => Pooled(run, transfer => transfer.Planned.Offer.Incentive);

    /// <summary>One for each pair of an incentive and a P̂ that was offered.</summary>
    public static IReadOnlyList<Acceptance> ByWillingness(DayRun run) =>
        Pooled(run, transfer => (transfer.Planned.Offer.Incentive, transfer.Planned.Willingness));

    private static List<Acceptance> Pooled<TKey>(DayRun run, Func<TransferResult, TKey> keyOf) =>
    [
        .. from slot in run.Plan.Slots.Zip(run.Result.Slots, (plan, result) => (plan.Belief.Model, Result: result))
           from transfer in slot.Result.Transfers
           where transfer.Offered.Mean > 0
           group (slot.Model, Made: transfer) by keyOf(transfer) into pool
           orderby pool.Key
           let incentive = pool.First().Made.Planned.Offer.Incentive
           let offers = pool.Sum(each => each.Made.Offered.Mean)
           select new Acceptance(
               incentive,
               offers,
               pool.Sum(each => each.Made.Offered.Mean * each.Made.Planned.Willingness) / offers,
               pool.Sum(each => each.Made.Offered.Mean * each.Model.Probability(incentive)) / offers,
               Proportion.Of(pool.Sum(each => each.Made.Accepted.Mean) * run.Result.Replications, offers * run.Result.Replications)),
    ];
}
