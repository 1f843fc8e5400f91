using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of a comparison of two runs: <c>compare.html</c>.</summary>
internal static class ComparePage
{
    public const string FileName = "compare.html";

    /// <param name="names">Where the two runs are stored.</param>
    public static string Render(RunComparison comparison, (string Before, string After) names)
    {
        var (before, after, costs) = (comparison.Before, comparison.After, comparison.Costs);
        var tiles = comparison.Figures.Where(figure => figure.Name is "operatorPays" or "served" or "promisesKept" or "modulesNeeded")
            .Select(figure => new Tile(
                figure.Title,
                figure.SpellDifference(figure.Difference.Mean, costs),
                Detail: $"from {figure.Spell(figure.Before, costs)} to {figure.Spell(figure.After, costs)}"));
        var lead = Html.Join(
            Blocks.Verdict(comparison.Sentence),
            Blocks.Tiles(tiles),
            Release("First", names.Before, before.Gate),
            Release("Second", names.After, after.Gate),
            Html.Join(comparison.Warnings.Select(warning => Blocks.Notice(warning))));
        Section?[] sections =
        [
            new("changes", "What changed", Html.Join(
                Listing("Settings", comparison.Changes.Settings),
                Listing("Input", comparison.Changes.Inputs),
                Listing("Plan", comparison.Changes.Plan))),
            new("figures", "What it costs or saves", Html.Join(
                Blocks.Paragraph(
                    "Both plans met the same ordinary days, and each difference is taken day for day. It is unclear where its "
                    + "interval holds 0; a higher --replications narrows that. The interval leaves out the luck of the planner's search."),
                PairedTable.Of(comparison.Figures, costs),
                Chart(comparison.Figures))),
            Gates(before.Gate, after.Gate),
        ];
        return new Page(
            "Comparison of two runs",
            string.Join(" and ", new[] { before.Scenario.Name, after.Scenario.Name }.Distinct()),
            $"{names.Before} → {names.After} · {Show.Count(comparison.Replications, "simulated day")} each · seed {comparison.Seed}",
            lead,
            [.. sections.OfType<Section>()]).Render();
    }

    private static Html Release(string which, string name, GateResult? gate) => Blocks.Notice(
        Html.Of($"<b>{which} run, {name}.</b> {(gate is null ? "It has not been checked for release." : $"{gate.Answer} {gate.Sentence}")}"),
        gate is null ? Tone.Plain : GateSection.ToneOf(gate.Status));

    private static Html Listing(string title, IReadOnlyList<RunChange> changes) => Html.Join(
        Blocks.Heading(title),
        changes.Count == 0 ? Blocks.Note("The same.") : Table.Of(title, changes).AsCards()
            .Text("What", change => Html.Of($"{change.Name}<small>{change.Detail}</small>"))
            .Text("First run", change => Html.Of($"<code>{change.Before}</code>"))
            .Text("Second run", change => Html.Of($"<code>{change.After}</code>"))
            .ToHtml());

    private static Html Chart(IReadOnlyList<PairedFigure> figures)
    {
        var rows = figures.Where(figure => figure.Before > 0 && figure.Finding != Finding.Same).ToList();
        var chart = new Chart(
            "The change in each figure, as a share of the first run's",
            Axis.Numbers("Change, % of the first run"),
            Axis.Rows("", [.. rows.Select(figure => figure.Title)]),
            20 + (26 * rows.Count));
        foreach (var (row, figure) in rows.Index())
        {
            var (scale, difference) = (100 / figure.Before, figure.Difference);
            var (name, colour) = figure.Finding switch
            {
                Finding.Better => ("Better", Palette.Green),
                Finding.Worse => ("Worse", Palette.Red),
                _ => ("Unclear, or neither", Palette.Grey),
            };
            chart.Spans(name, colour, [(row, 0, scale * difference.Mean)], 0.6)
                .Line(null, Palette.Ink, [(scale * difference.Low, row), (scale * difference.High, row)]);
        }

        return rows.Count == 0 ? Html.Empty : Blocks.Figure(
            "From the first run to the second", chart.Rule(null, Palette.Ink, 0, upright: true).ToHtml(), "Lines are 95% intervals.");
    }

    private static Section? Gates(GateResult? before, GateResult? after)
    {
        var rows = (
            from old in before?.Stresses ?? []
            join now in after?.Stresses ?? [] on old.Name equals now.Name
            from checks in old.Limits.Zip(now.Limits)
            where checks.First.Status != GateStatus.Passed || checks.Second.Status != GateStatus.Passed
            select (Stress: old.Name, Before: checks.First, After: checks.Second)).ToList();
        static Html Cell(LimitCheck check) =>
            Html.Of($"{check.Spell(check.Value)} {GateSection.Badge(check.Status)}<small>{check.Rule}</small>");
        return rows.Count == 0 ? null : new("gate", "On bad days", Html.Join(
            Blocks.Paragraph("The checks of the gate that either run did not pass, as each run found them."),
            Table.Of("Checks not passed", rows).AsCards()
                .Text("Check", row => Html.Of($"{row.Before.Title}<small>{row.Stress}</small>"))
                .Number("First run", row => Cell(row.Before))
                .Number("Second run", row => Cell(row.After))
                .ToHtml()));
    }
}
