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
            findings.BestRemedy is { } best
                ? Best(findings, best, command)
                : Blocks.Notice("No remedy that was tried is shown to pass more checks than the plan does."),
            Blocks.Heading("The cheapest for each broken limit"),
            Advice(findings),
            Blocks.Heading("All that were tried"),
            Tried(findings),
            Blocks.Details(
                "Commands that put each remedy through the gate",
                Html.Join(findings.Remedies.Select(remedy => Html.Of($"""<code class="command">{command(remedy)}</code>"""))))));

    private static Html Best(StressFindings findings, Remedy best, Func<Remedy, string> command)
    {
        var effect = best.Gate.Passed ? "On fresh days, the plan then passes the gate."
            : $"On fresh days, it leaves {best.Gate.Concerns.Count} "
                + $"of the {findings.WithoutRemedy.Concerns.Count} checks unpassed.";
        return Html.Join(
            Blocks.Notice(
                Html.Of($"<b>Best: {best.Name}.</b> {best.Description} {effect}"), best.Gate.Passed ? Tone.Good : Tone.Plain),
            Html.Of($"""<code class="command">{command(best)}</code>"""));
    }

    private static Html Advice(StressFindings findings) => Table.Of("Advice", findings.Advice)
        .Text("Stress", advice => advice.Stress.Name)
        .Text("Limit", advice => $"{advice.Check.Title}, {advice.Check.Rule}")
        .Text("Remedy", advice => advice.Remedy?.Name ?? "none of those tried helps")
        .Number("Without", advice => advice.Check.Spell(advice.Check.Value))
        .Number("With", advice => advice.After?.Spell(advice.After.Value) ?? Show.Nothing)
        .Text("Then", advice => advice.After is { } after ? GateSection.Badge(after.Status) : Html.Empty)
        .ToHtml();

    private static Html Cost(Estimate extra) =>
        Html.Of($"{Show.Signed(extra.Mean, 2)}<small>{Show.Range(extra.Low, extra.High, 2)}</small>");

    private static Html Tried(StressFindings findings) => Table.Of("Remedies", findings.Remedies)
        .Text("Remedy", remedy => Html.Of($"{remedy.Name}<small>{remedy.Description}</small>"))
        .Number("Extra cost on an ordinary day", remedy => Cost(remedy.ExtraCost))
        .Number("Extra riders delivered", remedy => Html.Of(
            $"{Show.Signed(remedy.ExtraServed, 1)}<small>{(remedy.GivesUpRiders ? "too few to advise it" : "")}</small>"))
        .Number(
            $"Checks unpassed, from {findings.WithoutRemedy.Concerns.Count}", remedy => Show.Number(remedy.Gate.Concerns.Count))
        .Text("No longer passes", remedy => string.Join(
            "; ",
            findings.SideEffects(remedy).Select(each => $"{each.Check.Name} ({each.Stress.Name})").DefaultIfEmpty(Show.Nothing)))
        .ToHtml();
}
