using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>A remedy that has not been tried yet.</summary>
/// <param name="Action">What to do, as a phrase such as "raise each offer".</param>
/// <param name="Change">Makes the change that <paramref name="Settings"/> spell out.</param>
internal sealed record RemedyIdea(string Name, string Action, IReadOnlyList<string> Settings, Func<Scenario, Scenario> Change)
{
    public bool PlansAgain { get; init; }

    public bool RaisesOffers { get; init; }

    public bool WidensPromise { get; init; }

    /// <summary>Whether it takes modules that the fleet does not have.</summary>
    public bool AddsModules { get; init; }

    public string Description =>
        $"{(PlansAgain ? "Plan again" : "Keep the routes")}, and {Action}."
        + (AddsModules ? " The cost of owning modules is not counted." : "");

    public static string Instruct(string description, IReadOnlyList<string> settings) =>
        settings.Count == 0 ? description : $"{description} Set {string.Join(", ", settings)}.";

    public static RemedyIdea Combine(string name, IReadOnlyList<RemedyIdea> ideas) => new(
        name,
        string.Join("; ", ideas.Select(idea => idea.Action)),
        [.. ideas.SelectMany(idea => idea.Settings).Distinct()],
        scenario => ideas.Aggregate(scenario, (changed, idea) => idea.Change(changed)))
    {
        PlansAgain = ideas.Any(idea => idea.PlansAgain),
        RaisesOffers = ideas.Any(idea => idea.RaisesOffers),
        WidensPromise = ideas.Any(idea => idea.WidensPromise),
        AddsModules = ideas.Any(idea => idea.AddsModules),
    };

    /// <summary>
    /// The plan with each offer at the next incentive level; the same plan where that changes nothing or breaks a rule.
    /// </summary>
    public static DayPlan WithHigherOffers(Scenario scenario, DayPlan plan)
    {
        double Next(double incentive) =>
            scenario.Transfers.Incentives.Where(level => level > incentive).DefaultIfEmpty(incentive).Min();
        Offer Raise(Offer offer) => offer with { Incentive = Next(offer.Incentive) };
        var raised = plan.WithIncentives((_, incentive) => Next(incentive)) with
        {
            Slots =
            [
                .. plan.Slots.Select(slot => slot.Offers.All(offer => Raise(offer) == offer)
                    ? slot
                    : slot with { Offers = [.. slot.Offers.Select(Raise)], Status = PlanStatus.Feasible }),
            ],
        };
        var same = raised.Slots.SequenceEqual(plan.Slots) && raised.Journeys.SequenceEqual(plan.Journeys);
        return same || PlanCheck.Violations(scenario, raised).Count > 0 ? plan : raised;
    }

    /// <summary>The scenario for which to plan again. A planner who knew of a wider promise would spend it on detours.</summary>
    public Scenario ForPlanning(Scenario scenario)
    {
        var changed = Change(scenario);
        return changed with
        {
            Promise = changed.Promise with
            {
                WaitMinutes = scenario.Promise.WaitMinutes,
                ExtraMinutes = scenario.Promise.ExtraMinutes,
            },
        };
    }

    /// <param name="plan">The new plan where it plans again, and else the old one.</param>
    public (Scenario Scenario, DayPlan Plan) Apply(Scenario scenario, DayPlan plan) =>
        (Change(scenario), RaisesOffers ? WithHigherOffers(Change(scenario), plan) : plan);
}
