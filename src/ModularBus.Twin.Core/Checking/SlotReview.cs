namespace ModularBus.Twin.Core;

/// <summary>A slot's plan under review, and the violations found so far.</summary>
internal sealed class SlotReview(Scenario scenario, SlotPlan plan)
{
    private readonly List<Violation> violations = [];

    public Scenario Scenario => scenario;

    public SlotPlan Plan => plan;

    public IReadOnlyList<Violation> Violations => violations;

    public void Report(PlanRule rule, string message) =>
        violations.Add(new Violation(scenario.Day.Label(plan.SlotSeconds), rule, message));

    public string Name(int station) => $"\"{scenario.Network.Stations[station].Id}\"";

    public string Trip(int origin, int destination) => $"from {Name(origin)} to {Name(destination)}";

    public string Clock(int seconds) => scenario.Day.Format(seconds);
}
