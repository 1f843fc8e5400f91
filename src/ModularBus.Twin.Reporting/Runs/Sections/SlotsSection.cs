using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>Every slot in figures, with what is proven of its plan.</summary>
internal static class SlotsSection
{
    private const int MostUnfolded = 40;

    public static Section Of(RunFacts facts) => new("slots", "Slots in figures", Html.Join(
        Blocks.Paragraph(Quality(facts) + (facts.Slots.Count > 1 && facts.Scenario.Fleet.CarryOver
            ? " Each bound holds for one slot, given the modules that earlier slots left it."
            : "")),
        facts.Slots.Count > MostUnfolded ? Blocks.Details($"All {facts.Slots.Count} slots", Figures(facts)) : Figures(facts)));

    /// <summary>What is proven of the plan's cost, as a sentence.</summary>
    public static string Quality(RunFacts facts)
    {
        // A slot with no riders is trivially optimal, and would flatter the count.
        var slots = facts.Slots.Where(slot => slot.Figures.Predicted.Riders > 0 || slot.Buses.Count > 0).ToList();
        var proven = slots.Count(slot => Proof(facts, slot).Status == PlanStatus.Optimal);
        if (proven == slots.Count)
        {
            return facts.Slots.Count == 1
                ? "No plan has a lower predicted cost."
                : "Slot by slot, no plan has a lower predicted cost.";
        }

        var kind = slots.Count < facts.Slots.Count ? "slots with riders" : "slots";
        var share = proven == 0 ? "The plan is valid" : $"The plan is valid, and proven best in {proven} of {slots.Count} {kind}";
        var gap = slots.Sum(slot => Gap(facts, slot) * slot.Figures.Cost.Predicted) / facts.Day.Cost.Predicted;
        var scope = slots.Count > 1 ? "slot by slot, " : "";
        return gap < 1
            ? $"{share}. Its gap to the lower bound is {Show.Percent(gap)}: {scope}a better plan could save no more than that, and perhaps nothing."
            : $"{share}. No lower bound on its cost is known.";
    }

    public static Html Status(RunFacts facts, SlotFacts slot) => Html.Join(
        Proof(facts, slot).Status == PlanStatus.Optimal
            ? Blocks.Badge("optimal", Tone.Good)
            : Blocks.Badge("feasible", Tone.Plain),
        Proof(facts, slot).CutShort ? Html.Of($" {Blocks.Badge("cut short", Tone.Warning)}") : Html.Empty);

    private static Html Figures(RunFacts facts) =>
        Table.Of("Slots in figures", facts.Slots)
            .Text("Slot", slot => slot.Label)
            .Number("Riders", slot => Show.Number(slot.Figures.Predicted.Riders))
            .Number("Buses", slot => Show.Number(slot.Buses.Count))
            .Number("Service rate", slot => Show.Percent(slot.Mean(Measure.Served) / slot.Mean(Measure.Riders)))
            .Number("Transfers predicted", slot => Show.Number(slot.Figures.Transfers.Predicted, 2))
            .Number("Transfers realized", slot => Show.Number(slot.Mean(Measure.Transfers), 2))
            .Number("95% interval", slot => facts.Interval(slot.Figures.Transfers.Realized, 2))
            .Number("Cost realized", slot => Show.Number(slot.Mean(Measure.Cost), 2))
            .Number("Cost predicted", slot => Show.Number(slot.Figures.Cost.Predicted, 2))
            .Number("Bound", slot => HasBound(Proof(facts, slot)) ? Show.Number(Proof(facts, slot).Bound, 2) : Show.Nothing)
            .Number("Gap", slot => HasBound(Proof(facts, slot)) ? Show.Percent(Gap(facts, slot)) : Show.Nothing)
            .Number("Status", slot => Status(facts, slot))
            .ToHtml();

    private static SlotPlan Proof(RunFacts facts, SlotFacts slot) => facts.Run.Plan.Slots[slot.Index];

    private static double Gap(RunFacts facts, SlotFacts slot) => Proof(facts, slot).GapAt(slot.Figures.Cost.Predicted);

    private static bool HasBound(SlotPlan plan) => plan.Bound > 0 || plan.Status == PlanStatus.Optimal;
}
