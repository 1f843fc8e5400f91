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
    /// <summary>Tries each change that bears on a broken limit. At most three of them plan the day again.</summary>
    /// <param name="stresses">Those of <paramref name="gated"/>, the ordinary day first.</param>
    /// <param name="progress">Given the number of remedies to try, it returns what is told how many are done.</param>
    public static IReadOnlyList<Remedy> Try(
        Gate gate,
        Scenario scenario,
        DayPlan plan,
        IReadOnlyList<StressSettings> stresses,
        GateResult gated,
        PlanOptions planning,
        Func<int, IProgress<int>>? progress = null,
        CancellationToken cancellation = default)
    {
        var ideas = new RemedyIdeas(scenario, plan, gated).All().ToList();
        var done = ideas.Count > 0 ? progress?.Invoke(ideas.Count) : null;

        // A plan may cover only some slots, and its replacement must cover the same.
        var slots = plan.Slots.Select(slot => scenario.FindSlot(slot.SlotSeconds)!).ToList();
        var jobs = ideas.Where(idea => idea.Plan is null).Select(idea => new Job(idea.Scenario with { Slots = slots }) { Planning = planning });
        var replanned = new Queue<DayPlan>(gate.Runner.Run([.. jobs], cancellation: cancellation).Select(job => job.Plan));
        var remedies = new List<Remedy>();
        foreach (var idea in ideas)
        {
            var tried = idea.Plan ?? replanned.Dequeue();
            var result = gate.Check(idea.Scenario, tried, stresses, cancellation: cancellation);
            var (before, after) = (gated.Stresses[0], result.Stresses[0]);
            remedies.Add(new Remedy(
                idea.Name,
                idea.Description,
                idea.Settings,
                idea.Scenario,
                tried,
                result,
                Estimate.Of(after.Costs.Zip(before.Costs, (with, without) => with - without)),
                after.Day[Measure.Served].Mean - before.Day[Measure.Served].Mean));
            done?.Report(remedies.Count);
        }

        return remedies;
    }

    /// <summary>One limit under one stress, with this remedy.</summary>
    public LimitCheck Check(string stress, Limit limit) => Gate.Stresses.First(each => each.Name == stress).Limits[(int)limit];
}
