using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The four parts of the error, for the day and by slot.</summary>
internal static class SplitBlock
{
    private static readonly Part[] Parts =
    [
        new("Draw error", Palette.Purple, split => split.DrawError, "P̂ against the planner's own model"),
        new("Behaviour error", Palette.Green, split => split.BehaviourError, "that model against the true riders"),
        new("Shortfall", Palette.Sky, split => split.Shortfall, "too few volunteers in groups on board"),
        new("Operations", Palette.Grey, split => split.Operations.Mean, "no-shows, full buses, delays and breakdowns"),
    ];

    public static Html Of(RunFacts facts, RunAccuracy accuracy)
    {
        var day = accuracy.Day;
        var interval = facts.Run.Result.Replications > 1
            ? $"95% interval {Show.Range(day.Total.Low, day.Total.High, 2)}"
            : "on one day";
        return Html.Join(
            Blocks.Tiles(
            [
                new Tile("Predicted − realized", Show.Signed(day.Total.Mean, 2), "transfers", interval),
                .. Parts.Select(part => new Tile(part.Name, Show.Signed(part.Size(day), 2), Detail: part.Meaning)),
            ]),
            Blocks.Note("The four parts add up to the first figure, and are positive where the planner expected too many. "
                + "The first three are exact, so all the sampling error is in operations."),
            accuracy.Slots.Count > 1 ? BySlot(facts, accuracy) : Html.Empty);
    }

    private static Html BySlot(RunFacts facts, RunAccuracy accuracy)
    {
        var slots = accuracy.Slots;
        string Label(SlotAccuracy slot) => facts.Scenario.Day.Label(slot.SlotSeconds);
        var chart = new Chart(
            $"The four parts of the error in each {facts.SlotWord}",
            Axis.Categories(facts.SlotHeading, [.. slots.Select(Label)]),
            Axis.Numbers("Predicted − realized transfers"));
        foreach (var (index, part) in Parts.Index())
        {
            chart.Bars(part.Name, part.Colour, slots.Select((slot, place) =>
            {
                var size = part.Size(slot.Split);
                var start = Parts.Take(index).Select(below => below.Size(slot.Split)).Where(below => below > 0 == size > 0).Sum();
                return ((double)place, start, start + size);
            }), Chart.BarWidth(slots.Count));
        }

        foreach (var flagged in slots.Index().GroupBy(slot => slot.Item.IsFlagged).OrderBy(group => group.Key))
        {
            chart.Intervals(
                flagged.Key ? "Sum, flagged" : "Sum, not flagged",
                flagged.Key ? Palette.Red : Palette.Ink,
                flagged.Select(slot =>
                    ((double)slot.Index, slot.Item.Split.Total.Mean, slot.Item.Split.Total.Low, slot.Item.Split.Total.High)),
                size: flagged.Key ? 8 : 5);
        }

        var title = $"The error by {facts.SlotWord}";
        var table = Table.Of(title, slots)
            .Text(facts.SlotHeading, slot => Label(slot))
            .Number("Predicted", slot => Show.Number(slot.Split.Expected.Predicted, 2))
            .Number("Realized", slot => Show.Number(slot.Split.Realized.Mean, 2));
        Array.ForEach(Parts, part => table.Number(part.Name, slot => Show.Signed(part.Size(slot.Split), 2)));
        return Html.Join(
            Blocks.Figure(
                title,
                chart.ToHtml(),
                $"{AccuracyWords.Flags(facts.Run, accuracy)} Flags allow for the number of {facts.SlotWord}s: where the "
                + "predictions are right, at most one run in twenty flags any. "
                + $"Lines are the 95% intervals of single {facts.SlotWord}s."),
            Blocks.Details($"{title}, as a table", table.Text("Realized is", Judgement).ToHtml()));
    }

    private static Html Judgement(SlotAccuracy slot) => slot.Agreement switch
    {
        Agreement.Fewer => Blocks.Badge("lower", Tone.Warning),
        Agreement.More => Blocks.Badge("higher", Tone.Warning),
        Agreement.Agrees => "within sampling error",
        Agreement.Undecided => "on too few days to judge",
        _ => Show.Nothing,
    };

    private sealed record Part(string Name, string Colour, Func<ErrorSplit, double> Size, string Meaning);
}
