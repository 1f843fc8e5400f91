using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>What <c>transfers.confidence</c> costs: the plan beside one made without it, on the same simulated days.</summary>
/// <param name="Extra">The realized cost with it less that without, paired by day. It is negative where the safety pays.</param>
public sealed record ConfidenceCost(int Replications, PlanReliability With, PlanReliability Without, Estimate Extra)
{
    // Pairing keeps every day's totals in memory.
    private const int MostDays = 10_000;

    /// <summary>Plans the same slots again without the confidence, on the same draws, and simulates both plans.</summary>
    /// <param name="planning">How the run's plan was made.</param>
    /// <param name="progress">Told how many slots are planned.</param>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static ConfidenceCost Of(
        DayRun run, PlanOptions planning, IProgress<int>? progress = null, CancellationToken cancellation = default)
    {
        var bold = run.Scenario with { Transfers = run.Scenario.Transfers with { Confidence = null } };
        var boldPlan = Planners.Plan(bold with { Slots = [.. bold.Slots.Take(run.Plan.Slots.Count)] }, planning, progress, cancellation);
        var options = new SimulationOptions
        {
            Seed = run.Result.Seed,
            Replications = Math.Min(MostDays, run.Result.Replications),
            Threads = planning.Threads,
            KeepReplications = true,
        };
        var with = Simulator.Run(run.Scenario, run.Plan, options, cancellation: cancellation);
        var without = Simulator.Run(bold, boldPlan, options, cancellation: cancellation);
        return new ConfidenceCost(
            options.Replications,
            PlanReliability.Of(run.Scenario, run.Plan, with),
            PlanReliability.Of(bold, boldPlan, without),
            Estimate.Of(with.Days.Zip(without.Days, (safe, risky) => safe.Totals[Measure.Cost] - risky.Totals[Measure.Cost])));
    }
}

/// <summary>What a plan with offers on board costs, and how well its transfers hold.</summary>
/// <param name="Proven">Whether every slot's plan is proven optimal.</param>
/// <param name="Lowest">
/// The share of days on which its least reliable transfer found its volunteers; null where it has none.
/// </param>
public sealed record PlanReliability(
    bool Proven, ComparedFigure Cost, ComparedFigure Transfers, ComparedFigure Served, Estimate BoardingsDenied, Proportion? Lowest)
{
    internal static PlanReliability Of(Scenario scenario, DayPlan plan, SimulationResult result)
    {
        var day = new DayRun(scenario, plan, result).CompareDay();
        return new PlanReliability(
            plan.IsProven(),
            day.Cost,
            day.Transfers,
            day.Served,
            result.Day[Measure.BoardingsDenied],
            ConfidencePromise.LowestOf(ShortfallRisk.In(result)));
    }
}
