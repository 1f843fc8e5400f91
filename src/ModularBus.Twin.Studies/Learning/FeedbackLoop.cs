using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Plans a day, runs it once, updates the belief from that day's answers, and plans the next. The scenario's belief is the
/// prior. Each plan is also simulated many times, to judge it; the planner sees nothing of that.
/// </summary>
public sealed class FeedbackLoop(IJobRunner runner, PlanOptions planning, SimulationOptions simulation)
{
    /// <summary>Runs the days in order, as they are asked for.</summary>
    /// <returns>For each day, the run of the planner's own plan, with the <see cref="DayRun.Learning"/> up to that day.</returns>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public IEnumerable<DayRun> Run(Scenario scenario, LearningOptions options, CancellationToken cancellation = default)
    {
        var plans =
            new BeliefPlans(scenario, runner, planning, simulation with { KeepReplications = options.Learn }, cancellation);
        var explorer = new Explorer(scenario, options.Explore, simulation.Seed);
        var prior = ChoiceEstimate.PriorOf(scenario);
        var informed = options.Learn ? plans.Appraise(plans.For(prior.Model, scenario.TrueRiders)[1]) : null;
        var (estimate, days) = (prior, new List<LearningDay>());
        double[] levels = [.. scenario.Transfers.Incentives.Distinct().Order()];
        var spent = new double[options.Learn ? simulation.Replications : 1];
        for (var number = 1; number <= options.Days; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            var belief = options.Learn ? estimate : prior;
            var own = plans.For(belief.Model)[0];

            // No later plan could gain from exploring on the last day.
            var explores = options is { Learn: true, Explore: > 0 } && number < options.Days && !explorer.IsSettled(belief);
            var (operated, explored) = explores ? Explore(own.Plan, belief, number, scenario, explorer, plans) : (own.Plan, 0);
            var extra = explored > 0 ? BeliefPlans.ExtraCosts(plans.Simulate(operated), own) : new double[spent.Length];
            spent = [.. spent.Zip(extra, (sum, cost) => sum + cost)];

            var trace = DayTwin.Trace(scenario, operated, simulation.Seed, number);
            var answers = AnswerCount.ByTerms(trace.Offers.Select(answer =>
                AnswerCount.One(answer.Offer.Incentive, answer.Accepted) with { ExtraMinutes = answer.ExtraMinutes }));
            days.Add(
                new LearningDay(number, belief, plans.Appraise(own), trace.Totals.Totals, answers, explored, Estimate.Of(extra)));
            estimate = prior.After(days.SelectMany(day => day.Answers));
            yield return new DayRun(
                options.Learn ? belief.ApplyTo(scenario) : scenario, own.Plan, own.Simulation! with { Days = [] }, planning)
            {
                Learning = new LearningHistory(
                    options, scenario.TrueRiders, levels, [.. days], estimate, Estimate.Of(spent), informed),
            };
        }
    }

    // A planner who expects refusals makes no offers, and would never find out. So it tries the plan of a more hopeful one.
    private static (DayPlan Plan, int Riders) Explore(
        DayPlan own, ChoiceEstimate belief, int day, Scenario scenario, Explorer explorer, BeliefPlans plans)
    {
        int Offered(DayPlan plan) => new GeneralPlan(scenario, plan).Transfers().Sum(each => each.Transfer.Offered);
        if (Offered(own) > 0 || scenario.Transfers.Offers == OfferKind.None)
        {
            return explorer.Vary(own, belief, day);
        }

        var hopeful = plans.For(belief.Model, explorer.Hopeful(belief))[1].Plan;
        return Offered(hopeful) > 0 ? (explorer.Vary(hopeful, belief, day).Plan, Offered(hopeful)) : (own, 0);
    }
}
