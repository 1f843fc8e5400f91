using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>What the dispatcher saves by planning again, stress by stress.</summary>
internal static class SavingSection
{
    public static Section? Of(StressFindings findings) => findings.Savings.Count == 0 ? null : new Section(
        "replanning",
        "What planning again saves",
        Html.Join(
            Table.Of("Planning again against fixed rules", findings.Savings)
                .Text("Stress", saving => saving.Replanned.Name)
                .Number("Promises kept by fixed rules", saving => ReplanSaving.Kept(saving.FixedRules))
                .Number("By planning again", saving => ReplanSaving.Kept(saving.Replanned))
                .Number("More riders served", saving => Show.Number(saving.Served))
                .Number("System cost saved", saving => findings.Scenario.Costs.Money(saving.Cost))
                .ToHtml(),
            Blocks.Note("Means for a day, on the same simulated days. The fixed rules are those of operations.replan=false.")));
}
