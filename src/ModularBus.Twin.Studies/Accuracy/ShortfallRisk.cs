using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>The chance that fewer riders accept one planned transfer than the plan counts on.</summary>
/// <param name="Predicted">By the binomial law over parties, were P̂ right and everyone there to be asked.</param>
/// <param name="Realized">The share of simulated days.</param>
public sealed record ShortfallRisk(int SlotSeconds, TransferResult Transfer, double Predicted, Proportion Realized)
{
    /// <summary>One for each planned transfer, in the order of the plan.</summary>
    public static IReadOnlyList<ShortfallRisk> In(SimulationResult result) =>
    [
        .. from slot in result.Slots
           from transfer in slot.Transfers
           select new ShortfallRisk(
               slot.SlotSeconds,
               transfer,
               PredictedFor(transfer.Planned),
               Proportion.Of(transfer.FellShort.Mean * result.Replications, result.Replications)),
    ];

    /// <summary>The chance that fewer accept than the plan counts on, as the planner sees it.</summary>
    public static double PredictedFor(PlannedTransfer transfer) => 1 - Volunteers.ChanceOfAtLeast(
        (int)Math.Ceiling((transfer.Predicted - Discrepancies.Rounding) / transfer.PartySize()),
        transfer.Offered / transfer.PartySize(),
        transfer.Willingness);
}
