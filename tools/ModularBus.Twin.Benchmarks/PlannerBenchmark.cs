using System.Diagnostics;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Benchmarks;

/// <summary>
/// The planner on the reference cases, with the default budget. Run it from the top of the checkout.
/// </summary>
internal sealed class PlannerBenchmark : IBenchmark
{
    private const string OwnCases = "tests/cases";
    private const int Seeds = 5;

    private static readonly string[] ComparedRows =
        ["demand-d1-50.csv,6,none", "demand-d1-100.csv,6,onboard", "demand-g1.csv,12,onboard"];
    private static readonly string[] LargeCases = ["mandl", "mumford0", "mumford3"];

    public string Name => "planner";

    public string Summary => "Time, cost and gap on the reference cases. [FOLDER with mandl, mumford0 and mumford3 as scenarios]";

    public Task RunAsync(IReadOnlyList<string> arguments)
    {
        var rows = File.ReadLines(Path.Combine(OwnCases, "expected.csv"))
            .Where(line => line.StartsWith("seven,", StringComparison.Ordinal))
            .Select(line => string.Join(',', line.Split(',')[1..4]))
            .ToList();

        // The first plans pay for compiling the planner, which counts as start-up.
        rows.TakeLast(3).ToList().ForEach(row => Measure(Seven(row, "exact"), new PlanOptions()));
        ProveSmallSlots(rows);
        CompareWithPublished();
        if (arguments is [var folder])
        {
            SearchLargeSlots(folder);
        }

        Console.WriteLine($"\nPeak memory of the whole run: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
        return Task.CompletedTask;
    }

    private static void ProveSmallSlots(List<string> rows)
    {
        Console.WriteLine("\n| `seven` rows | Plans | Proven | Median s | Worst s |\n| --- | --- | --- | --- | --- |");
        foreach (var draws in new[] { "exact", "30" })
        {
            var runs = rows.SelectMany(row => OverSeeds(Seven(row, draws), new PlanOptions()))
                .OrderBy(run => run.Seconds)
                .ToList();
            var proven = runs.Count(run => run.Plan.Status == PlanStatus.Optimal);
            Console.WriteLine(
                $"| draws {draws} | {runs.Count} | {proven} | {runs[runs.Count / 2].Seconds:F2} | {runs[^1].Seconds:F2} |");
        }
    }

    private static void CompareWithPublished()
    {
        Console.WriteLine("\n| Row, D = 30 | Default: cost | s | Published: cost | bound | s | Ratio |\n| --- | --- | --- | --- | --- | --- | --- |");
        foreach (var row in ComparedRows)
        {
            var ours = Measure(Seven(row, "30"), new PlanOptions());
            var limit = TimeSpan.FromSeconds(Math.Max(20, 130 * ours.Seconds));
            var published =
                Measure(Seven(row, "30"), new PlanOptions { Method = PlanMethod.Published, Effort = 1e6, TimeLimit = limit });
            var unfinished = published.Plan.Status == PlanStatus.Optimal ? "" : "over ";
            Console.WriteLine(
                $"| {row} | {ours.Cost:F2} ({ours.Plan.Status}) | {ours.Seconds:F2} | {published.Cost:F2} | {published.Plan.Bound:F2} "
                + $"| {unfinished}{published.Seconds:F0} | {unfinished}{published.Seconds / ours.Seconds:F0} |");
        }
    }

    private static void SearchLargeSlots(string folder)
    {
        Console.WriteLine("\n| Case | Offers | Cost | Gap | s | Cut short |\n| --- | --- | --- | --- | --- | --- |");
        foreach (var path in LargeCases.Select(name => Path.Combine(folder, name)).Prepend("scenarios/town-day"))
        {
            foreach (var offers in new[] { "none", "advance" })
            {
                var scenario = ScenarioFile.Load(path, [$"transfers.offers={offers}"], 1).Scenario;
                var clock = Stopwatch.StartNew();
                var plans = Planner.PlanDay(scenario, new PlanOptions { TimeLimit = TimeSpan.FromSeconds(60) }).ToList();
                var (seconds, cost) = (clock.Elapsed.TotalSeconds, plans.Sum(plan => Prediction.Of(scenario, plan).Cost.Total));
                Console.WriteLine(
                    $"| `{Path.GetFileName(path)}` | {offers} | {cost:N2} | {1 - (plans.Sum(plan => plan.Bound) / cost):P1} "
                    + $"| {seconds:F0} | {plans.Count(plan => plan.CutShort)} |");
            }
        }
    }

    private static Scenario Seven(string row, string draws)
    {
        string[] keys = ["demand.file", "costs.unservedRider", "transfers.offers", "transfers.draws"];
        var overrides = keys.Zip([.. row.Split(','), draws], (key, value) => $"{key}={value}");
        return ScenarioFile.Load(Path.Combine(OwnCases, "seven"), [.. overrides], 1).Scenario;
    }

    private static List<Run> OverSeeds(Scenario scenario, PlanOptions options) =>
        [.. Enumerable.Range(1, Seeds).Select(seed => Measure(scenario, options with { Seed = seed }))];

    private static Run Measure(Scenario scenario, PlanOptions options)
    {
        var clock = Stopwatch.StartNew();
        var plan = Planner.PlanDay(scenario, options).Single();
        return new Run(plan, clock.Elapsed.TotalSeconds, Prediction.Of(scenario, plan).Cost.Total);
    }

    private sealed record Run(SlotPlan Plan, double Seconds, double Cost);
}
