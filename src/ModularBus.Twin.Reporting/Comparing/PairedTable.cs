using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The figures of two plans side by side, with their difference on the same days.</summary>
internal static class PairedTable
{
    public static Html Of(IReadOnlyList<PairedFigure> figures, CostSettings costs) => Table.Of("Differences", figures).AsCards()
        .Text("A day", figure => Html.Of($"{figure.Title} {Badge(figure.Finding)}"))
        .Number("First run", figure => figure.Spell(figure.Before, costs))
        .Number("Second run", figure => figure.Spell(figure.After, costs))
        .Number("Difference", figure => Html.Of($"<b>{figure.SpellDifference(figure.Difference.Mean, costs)}</b>"))
        .Number("95% interval", figure => figure.SpellInterval(costs))
        .ToHtml();

    private static Html Badge(Finding finding) => finding switch
    {
        Finding.Better => Blocks.Badge("better", Tone.Good),
        Finding.Worse => Blocks.Badge("worse", Tone.Bad),
        Finding.Unclear => Blocks.Badge("unclear", Tone.Plain),
        _ => Html.Empty,
    };
}
