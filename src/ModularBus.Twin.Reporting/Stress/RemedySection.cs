using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>What helps with each broken limit, and what each remedy costs.</summary>
internal static class RemedySection
{
    public static Section? Of(StressFindings findings, Func<Remedy, string> command) => findings.Remedies.Count == 0 ? null : new(
        "remedies",
        "Remedies",
        Html.Join(
            Blocks.Paragraph(
                "Remedies were chosen on the simulated days above. Their figures here come from fresh days, which had no part "
                + "in that choice."),
            Blocks.Heading("The cheapest for each broken limit"),
            Advice(findings),
            Blocks.Heading("All that were tried"),
            Tried(findings),
            Blocks.Details(
                "Commands that put each remedy through the gate",
                Html.Join(findings.Remedies.Select(remedy => Blocks.Command(command(remedy)))))));

    private static Html Advice(StressFindings findings) => Table.Of("Advice", findings.Advice).AsCards()
        .Text("Stress", advice => advice.Stress.Name)
        .Text("Limit", advice => $"{advice.Check.Title}, {advice.Check.Rule}")
        .Text("Remedy", advice => advice.Remedy?.Name ?? "none of those tried helps")
        .Number("Without", advice => advice.Check.Spell(advice.Check.Value))
        .Number("With", advice => advice.After is { } after
            ? Html.Of($"{after.Spell(after.Value)} {GateSection.Badge(after.Status)}")
            : Show.Nothing)
        .ToHtml();

    private static Html Cost(Estimate extra) =>
        Html.Of($"{Show.Signed(extra.Mean, 2)}<small>{Show.Range(extra.Low, extra.High, 2)}</small>");

    private static Html Tried(StressFindings findings) => Table.Of("Remedies", findings.Remedies).AsCards()
        .Text("Remedy", remedy => Html.Of($"{remedy.Name}<small>{remedy.Instruction}</small>"))
        .Number("Extra system cost on an ordinary day", remedy => Cost(remedy.ExtraCost))
        .Number("Extra riders served", remedy => Html.Of(
            $"{Show.Signed(remedy.ExtraServed, 1)}<small>{(remedy.GivesUpRiders ? "too few to advise it" : "")}</small>"))
        .Number(
            $"Checks unpassed, from {findings.WithoutRemedy.Concerns.Count}", remedy => Show.Number(remedy.Gate.Concerns.Count))
        .Text("No longer passes", remedy => string.Join(
            "; ",
            findings.SideEffects(remedy).Select(each => $"{each.Check.Label} ({each.Stress.Name})").DefaultIfEmpty(Show.Nothing)))
        .ToHtml();
}
