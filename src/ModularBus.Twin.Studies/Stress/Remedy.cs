using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>
/// A change that was made and then put through the same gate. Its figures are from fresh simulated days, since on those that
/// chose it, luck counts in its favour.
/// </summary>
/// <param name="Name">Such as <c>more-slack</c>.</param>
/// <param name="Description">What to do, as a sentence.</param>
/// <param name="Settings">The scenario's keys that change, as <c>--set</c> takes them.</param>
/// <param name="Scenario">The scenario with those settings.</param>
/// <param name="Plan">The plan that was tried: the old one, an edited one or a new one.</param>
/// <param name="Gate">On the fresh days, which its seed gives.</param>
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
    internal const double MostRidersGivenUp = 0.05;

    /// <summary>
    /// Whether it delivers over 5% fewer riders on an ordinary day. A plan can always be made safe by doing less, so that is
    /// never advised.
    /// </summary>
    public bool GivesUpRiders => -ExtraServed > MostRidersGivenUp * (Gate.Stresses[0].Day[Measure.Served].Mean - ExtraServed);

    /// <summary>The description, with the keys to set.</summary>
    public string Instruction => RemedyIdea.Instruct(Description, Settings);

    /// <summary>The same change on the days of the plan's own gate. Remedies are chosen by these figures alone.</summary>
    internal Remedy? Trial { get; init; }

    /// <summary>The unchanged plan, on the same days as <see cref="Gate"/>.</summary>
    internal GateResult? Without { get; init; }

    /// <summary>
    /// Tries each change that bears on a broken limit, which for some means planning the day again. Where none passes the gate
    /// alone, it tries the cheapest for each limit together, and failing that, those with the fewest side effects.
    /// All are then judged on fresh days.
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
        var ideas = new RemedyIdeas(scenario, plan, gated.Concerns).All().ToList();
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

        return remedies.Count == 0 ? [] : Judge(gate.OnFreshDays(), (scenario, plan), stresses, remedies, cancellation);

        List<RemedyIdea> Among(IReadOnlyList<Advice> advice) =>
            ideas.FindAll(idea => advice.Any(each => each.Remedy?.Name == idea.Name));

        List<Remedy> Simulate(List<RemedyIdea> tried)
        {
            // A plan may cover only some slots, and its replacement must cover the same.
            var slots = new GeneralPlan(scenario, plan).Slots;
            var jobs = tried.Where(idea => idea.PlansAgain)
                .Select(idea => new Job(idea.ForPlanning(scenario) with { Slots = slots }) { Planning = planning });
            var replanned = new Queue<DayPlan>(gate.Runner.Run([.. jobs], cancellation: cancellation).Select(job => job.Plan));
            var cases = tried.ConvertAll(idea => idea.Apply(scenario, idea.PlansAgain ? replanned.Dequeue() : plan));

            // A wider promise moves the times of a booking that names only one end of a window, and its ride may then not fit.
            foreach (var index in Enumerable.Range(0, tried.Count).Reverse())
            {
                if (tried[index].WidensPromise && PlanCheck.Violations(cases[index].Scenario, cases[index].Plan).Count > 0)
                {
                    tried.RemoveAt(index);
                    cases.RemoveAt(index);
                }
            }

            var results = gate.CheckEach(cases, stresses, null, cancellation);
            return
            [
                .. tried.Select((idea, index) =>
                {
                    var (cost, served) = Extra(gated, results[index]);
                    var (changed, newPlan) = cases[index];
                    return new Remedy(idea.Name, idea.Description, idea.Settings, changed, newPlan, results[index], cost, served);
                }),
            ];
        }
    }

    /// <summary>One limit under one stress, with this remedy.</summary>
    public LimitCheck Check(string stress, Limit limit) => Gate.Stresses.First(each => each.Name == stress).Limits[(int)limit];

    private static List<Remedy> Judge(
        Gate fresh,
        (Scenario, DayPlan) unchanged,
        IReadOnlyList<StressSettings> stresses,
        List<Remedy> trials,
        CancellationToken cancellation)
    {
        var results =
            fresh.CheckEach([unchanged, .. trials.Select(each => (each.Scenario, each.Plan))], stresses, null, cancellation);
        return
        [
            .. trials.Zip(results.Skip(1), (trial, result) =>
            {
                var (cost, served) = Extra(results[0], result);
                return trial with { Gate = result, ExtraCost = cost, ExtraServed = served, Trial = trial, Without = results[0] };
            }),
        ];
    }

    private static (Estimate Cost, double Served) Extra(GateResult without, GateResult with)
    {
        var (before, after) = (without.Stresses[0], with.Stresses[0]);
        return (
            Estimate.Of(after.Costs.Zip(before.Costs, (now, then) => now - then)),
            after.Day[Measure.Served].Mean - before.Day[Measure.Served].Mean);
    }
}
