using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>Holds a plan fixed, tries it under stresses, and measures each against the scenario's <c>gate</c>.</summary>
/// <param name="simulation">The seed and the replications. Every stress and every plan meets the same days.</param>
public sealed class Gate(IJobRunner runner, SimulationOptions simulation)
{
    /// <summary>Each stress keeps the totals of all its days, for percentiles.</summary>
    public const int MostReplications = 200_000;

    internal IJobRunner Runner => runner;

    /// <param name="plan">A checked plan for some or all of the scenario's slots, such as one slot that is about to be released.</param>
    /// <param name="stresses">At least one. By default, <see cref="Stresses.Of"/>.</param>
    /// <param name="progress">Told how many stresses are done.</param>
    /// <exception cref="InputException">There are more than <see cref="MostReplications"/> replications.</exception>
    public GateResult Check(
        Scenario scenario,
        DayPlan plan,
        IReadOnlyList<StressSettings>? stresses = null,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default)
    {
        RefuseTooMany(simulation.Replications);
        stresses ??= Stresses.Of(scenario);
        var limits = new Limits(scenario, plan);
        var options = simulation with { KeepReplications = true };
        var jobs = stresses.Select(stress => new Job(Stresses.Apply(stress, scenario, plan)) { Plan = plan, Simulation = options }).ToList();
        var results = runner.Run(jobs, progress, cancellation).Select(job => job.Simulation!).Zip(stresses, (result, stress) =>
            new StressResult(
                stress.Name,
                Stresses.Describe(stress, scenario, plan),
                limits.Check(result.Days),
                result.Day,
                Fragility.Transfers(plan, result),
                Fragility.Buses(plan, result))
            {
                Costs = [.. result.Days.Select(day => day.Totals[Measure.Cost] + day.Totals[Measure.EmptyCost])],
            });
        return new GateResult(simulation.Seed, simulation.Replications, [.. results]);
    }

    /// <summary>Lets a caller refuse before it spends time on planning.</summary>
    /// <exception cref="InputException">There are more than <see cref="MostReplications"/>.</exception>
    public static void RefuseTooMany(int replications)
    {
        if (replications > MostReplications)
        {
            throw new InputException($"A gate takes at most {MostReplications:N0} replications, not {replications:N0}.", "Ask for fewer.");
        }
    }
}
