using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>How severe each stress can get before the plan no longer passes.</summary>
internal static class BreakingPointSection
{
    public static Section? Of(StressFindings findings)
    {
        var points = findings.BreakingPoints;
        return points.Count == 0 ? null : new(
            "breaking-points",
            "Breaking points",
            points.All(point => point.Holds is null)
                ? Blocks.Paragraph("The plan does not pass on an ordinary day, so no stress is needed to break it.")
                : Html.Join(
                    Blocks.Figure(
                        "How much of each stress the plan takes",
                        Bars(points),
                        "0 is the ordinary day, and 1 the stress as the gate has it. Dots were simulated; the bars take it that "
                        + "more stress is never better."),
                    Listing(points)));
    }

    private static Html Bars(IReadOnlyList<BreakingPoint> points)
    {
        var rows = Axis.Rows("", [.. points.Select(point => point.Stress)]);
        return new Chart(
            "The severity up to which the plan passes each stress",
            Axis.Numbers("Multiples of the stress"),
            rows,
            20 + (30 * points.Count))
            .Spans("Passes", Palette.Green, points.Select((point, row) => ((double)row, 0.0, point.Holds?.Severity ?? 0)), 0.55)
            .Spans(
                "Does not pass",
                Palette.Red,
                points.Index().Where(each => each.Item.Breaks is not null)
                    .Select(each => ((double)each.Index, each.Item.Breaks!.Severity, BreakingPoint.MostSeverity)),
                0.55)
            .Dots(
                null,
                Palette.Ink,
                points.SelectMany((point, row) => point.Trials.Select(trial => (trial.Severity, (double)row))),
                size: 4)
            .Rule("The gate", Palette.Ink, 1, upright: true)
            .ToHtml();
    }

    private static Html Listing(IReadOnlyList<BreakingPoint> points) => Table.Of("Breaking points", points).AsCards()
        .Text("Stress", point => point.Stress)
        .Text("Passes up to", point => Trial(point.Holds))
        .Text("Does not pass from", point => Trial(point.Breaks))
        .Text("First to give way", point => point.Breaks?.Result.Tightest is { } check
            ? Html.Of($"""
                {check.Title}: {check.Spell(check.Value)}{(check.IsBroken ? "" : ", too near its limit")}
                <small>{check.Key}: {check.Rule}</small>
                """)
            : Show.Nothing)
        .ToHtml();

    private static Html Trial(SeverityTrial? trial) =>
        trial is null ? Show.Nothing : trial.Severity == 0 ? "no stress" : trial.Result.Description;
}
