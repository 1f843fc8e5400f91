using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>One thing to do about a gate's result.</summary>
/// <param name="Command">The command line that does it, where there is one.</param>
internal sealed record NextStep(string Text, string? Command = null);

/// <summary>What to do about a plan that does not pass. There is always a step, and each names a key or a command.</summary>
internal static class NextSteps
{
    private const int MostIdeas = 2;
    private const int DaysToSettle = 4;

    /// <summary>For a run, whose remedies are not tested yet.</summary>
    /// <param name="stress">The command line that stresses the run.</param>
    public static IReadOnlyList<NextStep> Of(DayRun run, string stress) => run.Gate is { } gate
        ? Untested(run.Scenario, run.Plan, gate, stress, days => days == Gate.UsualReplications ? stress : $"{stress} --replications {days}")
        : [new("To try it on bad days, and hold it to the limits:", stress)];

    /// <param name="again">The command line that repeats the test in full, on so many days.</param>
    /// <param name="confirm">The command line that puts a remedy through the gate.</param>
    public static IReadOnlyList<NextStep> Of(StressFindings findings, Func<int, string> again, Func<Remedy, string> confirm)
    {
        var gate = findings.Gate;
        if (gate.Passed || !findings.SoughtRemedies || !gate.Concerns.Any(each => each.Check.IsBroken))
        {
            return Untested(findings.Scenario, findings.Plan, gate, again(gate.Replications), again);
        }

        if (findings.BestRemedy is not { } best)
        {
            return [new($"No remedy was found. {LastResort(findings.Scenario, gate)}")];
        }

        var effect = $"{best.Instruction} {Price(best)}";
        return best.Gate.Passed
            ? [new($"This remedy passed the gate on fresh days. {effect}", confirm(best))]
            :
            [
                new($"No remedy passes the whole gate. The best leaves {best.Gate.Concerns.Count} of "
                    + $"{findings.WithoutRemedy.Concerns.Count} checks unpassed. {effect}", confirm(best)),
                best.Gate.Concerns.Any(each => each.Check.IsBroken)
                    ? new(LastResort(best.Scenario, best.Gate))
                    : new("Those left are close to their limits. A higher --replications in that command may settle them."),
            ];
    }

    /// <summary>What a remedy does to an ordinary day, as a sentence.</summary>
    public static string Price(Remedy remedy) =>
        $"On an ordinary day: system cost {remedy.Scenario.Costs.Money(remedy.ExtraCost.Mean, signed: true)}, "
        + $"riders served {remedy.ExtraServed:+#,0.0;−#,0.0;unchanged}.";

    private static List<NextStep> Untested(
        Scenario scenario, DayPlan plan, GateResult gate, string findRemedies, Func<int, string> onDays)
    {
        if (gate.Passed)
        {
            return [];
        }

        if (!gate.Concerns.Any(each => each.Check.IsBroken))
        {
            var usual = Gate.UsualDays(scenario, plan, Stresses.Of(scenario));
            var days = gate.Replications < usual ? usual : Math.Min(Gate.MostReplications, DaysToSettle * gate.Replications);
            return [new("No limit is broken on the days so far. To settle it on more:", onDays(days))];
        }

        // Only the ideas for the worst limit that has any, since none is tested yet.
        var ideas = gate.Concerns.Select(concern => new RemedyIdeas(scenario, plan, [concern]).All().Take(MostIdeas).ToList())
            .FirstOrDefault(some => some.Count > 0, []);
        return ideas.Count == 0 ? [new(LastResort(scenario, gate))] :
        [
            .. ideas.Select(idea => new NextStep($"Worth trying: {RemedyIdea.Instruct(idea.Description, idea.Settings)}")),
            new("To test every remedy, and see what each costs:", findRemedies),
        ];
    }

    /// <summary>What is left for the worst limit where no setting of the plan cures it.</summary>
    private static string LastResort(Scenario scenario, GateResult gate)
    {
        var (stress, check) = gate.Concerns.First(each => each.Check.IsBroken);
        var settings = Stresses.Of(scenario).FirstOrDefault(each => each.Name == stress.Name) ?? new();
        var closes = settings.BusiestLinkClosedMinutes > 0 || settings.Incidents.Any(incident => incident.Closed);
        var cause =
            closes && stress.Day[Measure.Detours].Mean == 0
                ? "No bus finds a way round the closed link: if there is a road, add it to the table network.links."
            : closes ? "The way round the closed link is too long: if there is a shorter road, add it to the table network.links."
            : settings.Breakdowns + settings.ModulesOut > 0
                ? "One bus carries too many of the riders: spread them with more fleet.buses or fleet.modules, and let them "
                    + "take a later bus with operations.maxRebookWaitMinutes."
            : "A larger fleet.modules leaves more room.";
        return $"What remains is {check.Label} under {stress.Name}. {cause} Or accept the risk: set {check.Key}"
            + $"{(stress.IsOrdinaryDay ? "" : ", for all stresses or in the gate of this one")}.";
    }
}
