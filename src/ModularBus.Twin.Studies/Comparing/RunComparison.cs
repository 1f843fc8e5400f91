using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>What changed from one run to another, and what that costs or saves on the same simulated days.</summary>
internal sealed record RunComparison(
    DayRun Before, DayRun After, long Seed, int Replications, RunChanges Changes, IReadOnlyList<PairedFigure> Figures)
{
    /// <summary>The totals of every day of both runs are kept, to be paired.</summary>
    public const int MostReplications = 200_000;

    /// <summary>What keeps a figure from meaning what it seems to.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>Spells the money of both runs. Where their currencies differ, it names none.</summary>
    public CostSettings Costs =>
        Before.Scenario.Costs.Currency is { } old && old != (After.Scenario.Costs.Currency ?? old) ? new()
        : After.Scenario.Costs with { Currency = After.Scenario.Costs.Currency ?? Before.Scenario.Costs.Currency };

    /// <summary>The finding, in plain words.</summary>
    public string Sentence
    {
        get
        {
            if (Figures.All(figure => figure.Finding == Finding.Same))
            {
                return Changes.IsEmpty
                    ? "The two runs have the same settings, input and plan."
                    : "What changed makes no difference on an ordinary day.";
            }

            string? Say(string name, string same, Func<double, string, string> differs, string more = "more", string less = "fewer") =>
                Figures.FirstOrDefault(figure => figure.Name == name) is not { } figure ? null
                : figure.Finding == Finding.Same ? same
                : figure.Finding == Finding.Unclear ? $"{same} within sampling error"
                : differs(Math.Abs(figure.Difference.Mean), figure.Difference.Mean > 0 ? more : less);
            string?[] parts =
            [
                Say("operatorPays", "costs the operator the same", (by, way) => $"costs the operator {Costs.Money(by)} {way} a day", less: "less"),
                Say("served", "serves as many riders", (by, way) => $"serves {by:#,0.0#} {way} riders"),
                Say("promisesKept", "keeps as many promises", (by, way) => $"keeps {100 * by:0.0#} {way} promises in 100"),
                Say("modulesNeeded", "needs as many modules", (by, way) => $"needs {by:N0} {way} module{(by == 1 ? "" : "s")}"),
            ];
            var said = parts.OfType<string>().ToList();
            return $"The second run {string.Join(", ", said[..^1])}, and {said[^1]}.";
        }
    }

    /// <summary>Simulates both plans anew, each in its own scenario, with the same riders' luck and the same traffic.</summary>
    /// <exception cref="InputException">There are more than <see cref="MostReplications"/> replications.</exception>
    public static RunComparison Of(
        DayRun before,
        DayRun after,
        IJobRunner runner,
        SimulationOptions simulation,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default)
    {
        if (simulation.Replications > MostReplications)
        {
            throw new InputException(
                $"A comparison takes at most {MostReplications:N0} replications, not {simulation.Replications:N0}.", "Ask for fewer.");
        }

        Job Simulate(DayRun run) => new(run.Scenario) { Plan = run.Plan, Simulation = simulation with { KeepReplications = true } };
        var results = runner.Run([Simulate(before), Simulate(after)], progress, cancellation).ToList();
        var (old, now) = (new GeneralPlan(before.Scenario, before.Plan), new GeneralPlan(after.Scenario, after.Plan));
        var changes = RunChanges.Between(before, after);
        var figures = PairedFigure.Of((old, results[0].Simulation!), (now, results[1].Simulation!));
        (bool Applies, string Text)[] warnings =
        [
            (!PairedFigure.WeighAlike(old, now),
                "The runs differ in costs or in planning.horizon, so their system costs measure different things."),
            (old.Horizon != now.Horizon,
                "A slot plan counts waiting from the slot time, and prices no modules. A whole day counts it from the time asked."),
            (before.Scenario.Costs.Currency is { } currency && currency != (after.Scenario.Costs.Currency ?? currency),
                "The runs differ in costs.currency. Nothing is converted."),
            (changes.Inputs.Count > 0, "The runs have different input, so a difference is not due to their settings alone."),
            (!before.IsComplete || !after.IsComplete, "A run that was interrupted covers only a part of its day."),
        ];
        return new(before, after, simulation.Seed, simulation.Replications, changes, figures)
        {
            Warnings = [.. warnings.Where(warning => warning.Applies).Select(warning => warning.Text)],
        };
    }
}
