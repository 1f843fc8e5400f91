using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>A stress at a multiple of its strength, and how the plan fared.</summary>
/// <param name="Severity">0 is the ordinary day, and 1 the stress as the gate has it.</param>
public sealed record SeverityTrial(double Severity, StressResult Result);

/// <summary>
/// How severe one stress can get before the plan no longer passes. The search takes it that more is never better.
/// </summary>
/// <param name="Trials">Every severity tried, from the mildest.</param>
public sealed record BreakingPoint(string Stress, IReadOnlyList<SeverityTrial> Trials)
{
    /// <summary>The search goes no further.</summary>
    public const double MostSeverity = 4;

    private const int Rounds = 6;

    /// <summary>The mildest trial that does not pass; null where the plan passes at four times the stress.</summary>
    public SeverityTrial? Breaks => Trials.FirstOrDefault(trial => trial.Result.Status != GateStatus.Passed);

    /// <summary>The severest trial below that; null where even the ordinary day does not pass.</summary>
    public SeverityTrial? Holds => Trials.TakeWhile(trial => trial.Result.Status == GateStatus.Passed).LastOrDefault();

    /// <summary>The finding, as a sentence with no full stop.</summary>
    public string Sentence => (Holds, Breaks) switch
    {
        (null, _) => "does not pass even with no stress",
        ({ } holds, null) => $"still passes at the most that was tried ({holds.Result.Description})",
        ({ } holds, { Result.Tightest: var check } breaks) =>
            (holds.Severity == 0
                ? $"does not pass even the least that was tried ({breaks.Result.Description}): "
                : $"passes up to a point ({holds.Result.Description}); beyond it, ")
            + $"{check.Key} ({check.Rule}) is the first limit to give way",
    };

    /// <summary>Doubles each stress until the gate breaks, then halves the gap. The stresses advance side by side.</summary>
    /// <param name="stresses">Those of <paramref name="gated"/>, the ordinary day first.</param>
    public static IReadOnlyList<BreakingPoint> Find(
        Gate gate,
        Scenario scenario,
        DayPlan plan,
        IReadOnlyList<StressSettings> stresses,
        GateResult gated,
        CancellationToken cancellation = default)
    {
        var points = gated.Stresses.Skip(1)
            .Select(result => new BreakingPoint(result.Name, [new(0, gated.Stresses[0]), new(1, result)])).ToArray();
        for (var round = 0; round < Rounds; round++)
        {
            var open = points.Select((point, index) => (Index: index, Severity: point.NextSeverity() ?? 0))
                .Where(next => next.Severity > 0).ToList();
            if (open.Count == 0)
            {
                break;
            }

            var scaled = open.Select(next => Stresses.Scale(stresses[next.Index + 1], next.Severity, scenario.Day)).ToList();
            var results = gate.Check(scenario, plan, scaled, cancellation: cancellation).Stresses;
            foreach (var ((index, severity), result) in open.Zip(results))
            {
                var trials = points[index].Trials.Append(new(severity, result));
                points[index] = points[index] with { Trials = [.. trials.OrderBy(trial => trial.Severity)] };
            }
        }

        return points;
    }

    private double? NextSeverity() => (Holds?.Severity, Breaks?.Severity) switch
    {
        ({ } holds and < MostSeverity, null) => 2 * holds,
        ({ } holds, { } breaks) when breaks - holds > Math.Max(1, holds) / 16 => (holds + breaks) / 2,
        _ => null,
    };
}
