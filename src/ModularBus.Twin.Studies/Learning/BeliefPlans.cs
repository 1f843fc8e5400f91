using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Plans one scenario under different beliefs, and simulates every plan on the same days. The draws and the search's seed stay
/// fixed, so a plan changes only because the belief did.
/// </summary>
internal sealed class BeliefPlans(
    Scenario scenario, IJobRunner runner, PlanOptions planning, SimulationOptions simulation, CancellationToken cancellation)
{
    private const int MostKept = 4;

    private readonly OrderedDictionary<ChoiceModel, JobResult> kept = [];
    private JobResult? first;

    /// <summary>Day by day, how much more one plan costs than another.</summary>
    public static double[] ExtraCosts(JobResult plan, JobResult other) =>
        [.. plan.Simulation!.Days.Zip(other.Simulation!.Days, (day, otherDay) => day.Totals[Measure.Cost] - otherDay.Totals[Measure.Cost])];

    /// <summary>The simulated plan for each belief. A belief that has not changed is not planned again.</summary>
    public IReadOnlyList<JobResult> For(params ChoiceModel[] beliefs)
    {
        var missing = beliefs.Distinct().Where(belief => !kept.ContainsKey(belief)).ToList();
        var jobs = missing.Select(belief => new Job(scenario.Believing(belief)) { Planning = planning, Simulation = simulation })
            .ToList();
        foreach (var (belief, result) in missing.Zip(runner.Run(jobs, cancellation: cancellation)))
        {
            kept[belief] = result;
            first ??= result;
        }

        var results = beliefs.Select(belief => kept[belief]).ToList();
        while (kept.Count > MostKept)
        {
            kept.RemoveAt(0);
        }

        return results;
    }

    public JobResult Simulate(DayPlan plan) =>
        runner.Run([new Job(scenario) { Plan = plan, Simulation = simulation }], cancellation: cancellation).Single();

    /// <summary>Sets a plan against its own prediction, and against the first plan made.</summary>
    public PlanAppraisal Appraise(JobResult result) => new(
        ErrorSplit.Of(scenario, result.Plan, result.Simulation!),
        new ComparedFigure(Prediction.Of(scenario, result.Plan).Cost.Total, result.Simulation!.Day[Measure.Cost]),
        ReferenceEquals(result, first) ? default : Estimate.Of(ExtraCosts(first!, result)));
}
