using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>Holds a plan fixed, tries it under stresses, and measures each against the scenario's <c>gate</c>.</summary>
/// <param name="simulation">The seed and the replications. Every stress and every plan meets the same days.</param>
public sealed class Gate(IJobRunner runner, SimulationOptions simulation)
{
    /// <summary>Each stress keeps the totals of all its days, for percentiles.</summary>
    public const int MostReplications = 200_000;

    /// <summary>The days for each stress that a command takes by default.</summary>
    internal const int UsualReplications = 500;

    /// <summary>A few more than the 72 without which no plan can pass.</summary>
    internal const int DaysToPass = 80;

    internal IJobRunner Runner => runner;

    /// <summary>The days for each stress that take about a minute; fewer than usual only where a dispatcher runs them.</summary>
    internal static int AffordableDays(Scenario scenario, DayPlan plan, IEnumerable<StressSettings> stresses) =>
        Math.Min(UsualReplications, DayTwin.UsualDays(stresses.Select(stress => Stresses.Apply(stress, scenario, plan))));

    /// <summary>The days for each stress that a full test takes: never too few to pass.</summary>
    internal static int UsualDays(Scenario scenario, DayPlan plan, IEnumerable<StressSettings> stresses) =>
        Math.Max(DaysToPass, AffordableDays(scenario, plan, stresses));

    /// <param name="plan">
    /// A checked plan for the whole day, or for some or all of the scenario's slots, such as one that is about to be released.
    /// </param>
    /// <param name="stresses">At least one. By default, <see cref="Stresses.Of"/>.</param>
    /// <param name="progress">Told how many stresses are done.</param>
    /// <exception cref="InputException">There are more than <see cref="MostReplications"/> replications.</exception>
    public GateResult Check(
        Scenario scenario,
        DayPlan plan,
        IReadOnlyList<StressSettings>? stresses = null,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default) =>
        CheckEach([(scenario, plan)], stresses ?? Stresses.Of(scenario), progress, cancellation)[0];

    /// <summary>Lets a caller refuse before it spends time on planning.</summary>
    /// <exception cref="InputException">There are more than <see cref="MostReplications"/>.</exception>
    public static void RefuseTooMany(int replications)
    {
        if (replications > MostReplications)
        {
            throw new InputException(
                $"A gate takes at most {MostReplications:N0} replications, not {replications:N0}.", "Ask for fewer.");
        }
    }

    /// <summary>The same gate on other days. Their seed is short enough to type, and exact in any reader of JSON.</summary>
    internal Gate OnFreshDays() =>
        new(runner, simulation with { Seed = RandomKey.For(simulation.Seed, "fresh days").Seed });

    /// <summary>Checks several plans in one batch of jobs, which keeps every thread or worker busy.</summary>
    internal IReadOnlyList<GateResult> CheckEach(
        IReadOnlyList<(Scenario Scenario, DayPlan Plan)> cases,
        IReadOnlyList<StressSettings> stresses,
        IProgress<int>? progress,
        CancellationToken cancellation)
    {
        RefuseTooMany(simulation.Replications);
        ArgumentOutOfRangeException.ThrowIfZero(stresses.Count);
        var options = simulation with { KeepReplications = true };
        var trials = cases.SelectMany(_ => stresses, (each, stress) => (each.Scenario, each.Plan, Stress: stress)).ToList();
        var jobs = trials.Select(trial =>
            new Job(Stresses.Apply(trial.Stress, trial.Scenario, trial.Plan)) { Plan = trial.Plan, Simulation = options });
        return
        [
            .. runner.Run([.. jobs], progress, cancellation)
                .Zip(trials, (job, trial) => Judge(trial.Scenario, trial.Plan, trial.Stress, job.Simulation!))
                .Chunk(stresses.Count)
                .Select(results => new GateResult(simulation.Seed, simulation.Replications, results)),
        ];
    }

    private static StressResult Judge(Scenario scenario, DayPlan plan, StressSettings stress, SimulationResult result)
    {
        var (limits, general) = (new Limits(scenario, plan), new GeneralPlan(scenario, plan));
        return new StressResult(
            stress.Name,
            Stresses.Describe(stress, general),
            limits.Check(result.Days, stress.Gate),
            result.Day,
            Fragility.Transfers(general, result),
            Fragility.Buses(general, result))
        {
            Costs = stress.Name == StressSettings.OrdinaryDay ? [.. result.Days.Select(limits.CostOf)] : [],
        };
    }
}
