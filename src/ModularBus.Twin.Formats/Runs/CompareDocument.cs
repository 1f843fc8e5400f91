using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The fields of <c>compare.json</c>, which <c>compare --json</c> also prints.</summary>
internal static class CompareDocument
{
    public const string Name = "compare.json";

    public static object Of(RunComparison comparison) => new
    {
        Format = 1,
        Verdict = comparison.Sentence,
        comparison.Seed,
        comparison.Replications,
        comparison.Costs.Currency,
        Before = Of(comparison.Before),
        After = Of(comparison.After),
        Changes = new { comparison.Changes.Settings, comparison.Changes.Inputs, comparison.Changes.Plan },
        Figures = comparison.Figures.ToDictionary(
            figure => figure.Name, figure => new { figure.Before, figure.After, figure.Difference, figure.Finding }),
        comparison.Warnings,
    };

    private static object Of(DayRun run) => new { Scenario = run.Scenario.Name, run.Plan.Horizon, Gate = run.Gate?.Status };
}
