using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>A comparison of two runs in the terminal.</summary>
internal static class CompareView
{
    public static void Show(Terminal terminal, RunComparison comparison, (string Before, string After) names)
    {
        terminal.Say(comparison.Sentence);
        terminal.Say($"  First, {names.Before}: {comparison.Before.Gate?.Answer ?? "Not checked for release."}");
        terminal.Say($"  Second, {names.After}: {comparison.After.Gate?.Answer ?? "Not checked for release."}");
        var (changes, costs) = (comparison.Changes, comparison.Costs);
        foreach (var (title, list) in new[] { ("Settings", changes.Settings), ("Input", changes.Inputs), ("Plan", changes.Plan) })
        {
            terminal.Say($"\n{title}{(list.Count == 0 ? ": the same" : "")}");
            foreach (var (name, before, after, detail) in list)
            {
                terminal.Say($"  {name}: {(before == after ? before : $"{before} → {after}")}{(detail.Length > 0 ? $"; {detail}" : "")}");
            }
        }

        terminal.Say();
        terminal.Table(
            ["A day", "First", "Second", "Difference", "95% interval", ""],
            comparison.Figures.Select(figure => new[]
            {
                figure.Title,
                figure.Spell(figure.Before, costs),
                figure.Spell(figure.After, costs),
                figure.SpellDifference(figure.Difference.Mean, costs),
                figure.SpellInterval(costs),
                $"{figure.Finding}".ToLowerInvariant(),
            }));
        terminal.Say($"\nBoth met the same {Spelled.Count(comparison.Replications, "simulated day")}.");
    }
}
