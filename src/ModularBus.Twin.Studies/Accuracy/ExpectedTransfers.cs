using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>
/// A plan's transfers under ever fewer of the planner's assumptions. Each is a closed form, free of sampling error.
/// </summary>
/// <param name="Predicted">What the planner counts on, given its draws.</param>
/// <param name="Believed">The same with the planner's own model of riders in place of its draws.</param>
/// <param name="OfTrueRiders">The same with the true riders.</param>
/// <param name="Undisturbed">The mean on days when nothing goes wrong, and each group on board yields whole volunteers.</param>
public readonly record struct ExpectedTransfers(double Predicted, double Believed, double OfTrueRiders, double Undisturbed)
{
    /// <summary>The belief is the one that the plan carries, and the true riders are the scenario's.</summary>
    public static ExpectedTransfers Of(Scenario scenario, DayPlan plan) => Sum(BySlot(new GeneralPlan(scenario, plan)));

    public static ExpectedTransfers Of(Scenario scenario, SlotPlan plan) => Of(scenario, new DayPlan([plan]));

    internal static IEnumerable<ExpectedTransfers> BySlot(GeneralPlan plan) =>
        plan.Slots.Select((_, slot) => Sum(plan.TransfersIn(slot).Select(transfer => Of(transfer, plan, slot))));

    private static ExpectedTransfers Of(PlannedTransfer transfer, GeneralPlan plan, int slot)
    {
        var (offered, seats) = (transfer.Offered, transfer.Seats);
        var believed = transfer.ShareOf(plan.BeliefIn(slot)!.Model);
        var truth = transfer.ShareOf(plan.Scenario.TrueRiders);
        return plan.OffersIn(slot) == OfferKind.Onboard
            ? new(seats, Math.Min(seats, believed * offered), Math.Min(seats, truth * offered),
                Volunteers.MeanUpTo(seats, offered, truth))
            : new(transfer.Predicted, believed * offered, truth * offered, truth * offered);
    }

    private static ExpectedTransfers Sum(IEnumerable<ExpectedTransfers> parts) => parts.Aggregate(
        default(ExpectedTransfers),
        (sum, part) => new(
            sum.Predicted + part.Predicted,
            sum.Believed + part.Believed,
            sum.OfTrueRiders + part.OfTrueRiders,
            sum.Undisturbed + part.Undisturbed));
}
