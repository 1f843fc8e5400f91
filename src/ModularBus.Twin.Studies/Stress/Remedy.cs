using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>A change that was made and then put through the same gate, on the same simulated days.</summary>
/// <param name="Name">Such as <c>more-slack</c>.</param>
/// <param name="Description">What to do, as a sentence.</param>
/// <param name="Settings">The scenario's keys that change, as <c>--set</c> takes them.</param>
/// <param name="Scenario">The scenario with those settings.</param>
/// <param name="Plan">The plan that was tried: the old one, an edited one or a new one.</param>
/// <param name="ExtraCost">What it adds to an ordinary day's cost with empty running, paired day for day.</param>
/// <param name="ExtraServed">What it adds to the riders delivered on an ordinary day.</param>
public sealed record Remedy(
    string Name,
    string Description,
    IReadOnlyList<string> Settings,
    Scenario Scenario,
    DayPlan Plan,
    GateResult Gate,
    Estimate ExtraCost,
    double ExtraServed)
{
    private const double MostRidersGivenUp = 0.05;

    /// <summary>
    /// Whether it delivers over 5% fewer riders on an ordinary day. A plan can always be made safe by doing less, so that is
    /// never advised.
    /// </summary>
    public bool GivesUpRiders => -ExtraServed > MostRidersGivenUp * (Gate.Stresses[0].Day[Measure.Served].Mean - ExtraServed);

    /// <summary>
    /// Tries each change that bears on a broken limit, which for some means planning the day again. Where none passes the gate
    /// alone, it tries the cheapest for each limit together, and failing that, those with the fewest side effects.
    /// </summary>
    /// <param name="stresses">Those of <paramref name="gated"/>, the ordinary day first.</param>
    public static IReadOnlyList<Remedy> Try(
        Gate gate,
        Scenario scenario,
        DayPlan plan,
        IReadOnlyList<StressSettings> stresses,
        GateResult gated,
        PlanOptions planning,
        CancellationToken cancellation = default)
    {
        var ideas = new RemedyIdeas(scenario, plan, gated).All().ToList();
        var remedies = Simulate(ideas);
        var alone = new StressFindings(scenario, plan, gated) { Remedies = [.. remedies] };
        var combinations =
            new[] { (Name: "combined", Parts: Among(alone.Advice)), (Name: "combined-safest", Parts: Among(alone.SafestAdvice)) };
        foreach (var (name, parts) in combinations.DistinctBy(each => string.Join(' ', each.Parts.Select(idea => idea.Name))))
        {
            if (parts.Count > 1 && !remedies.Exists(remedy => remedy is { Gate.Passed: true, GivesUpRiders: false }))
            {
                remedies.AddRange(Simulate([RemedyIdea.Combine(name, parts)]));
            }
        }

        return remedies;

        List<RemedyIdea> Among(IReadOnlyList<Advice> advice) =>
            ideas.FindAll(idea => advice.Any(each => each.Remedy?.Name == idea.Name));

        List<Remedy> Simulate(List<RemedyIdea> tried)
        {
            // A plan may cover only some slots, and its replacement must cover the same.
            var slots = plan.Slots.Select(slot => scenario.FindSlot(slot.SlotSeconds)!).ToList();
            var jobs = tried.Where(idea => idea.PlansAgain)
                .Select(idea => new Job(idea.Change(scenario) with { Slots = slots }) { Planning = planning });
            var replanned = new Queue<DayPlan>(gate.Runner.Run([.. jobs], cancellation: cancellation).Select(job => job.Plan));
            var cases = tried.ConvertAll(idea => idea.Apply(scenario, idea.PlansAgain ? replanned.Dequeue() : plan));
            var results = gate.CheckEach(cases, stresses, null, cancellation);
            return [.. results.Select((result, index) => Of(tried[index], cases[index], gated, result))];
        }
    }

    /// <summary>One limit under one stress, with this remedy.</summary>
    public LimitCheck Check(string stress, Limit limit) => Gate.Stresses.First(each => each.Name == stress).Limits[(int)limit];

    private static Remedy Of(RemedyIdea idea, (Scenario Scenario, DayPlan Plan) tried, GateResult without, GateResult with)
    {
        var (before, after) = (without.Stresses[0], with.Stresses[0]);
        return new Remedy(
            idea.Name,
            idea.Description,
            idea.Settings,
            tried.Scenario,
            tried.Plan,
            with,
            Estimate.Of(after.Costs.Zip(before.Costs, (now, then) => now - then)),
            after.Day[Measure.Served].Mean - before.Day[Measure.Served].Mean);
    }
}
