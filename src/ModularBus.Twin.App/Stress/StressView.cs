using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>A stress test in the terminal: the verdict, the gate, what breaks first, and what helps.</summary>
internal static class StressView
{
    private const int MostAdvice = 5;

    public static void Show(Terminal terminal, StressFindings findings, StressCommands commands)
    {
        var gate = findings.Gate;
        terminal.PrintJson(StressDocument.Of(findings, commands.PlanName));
        terminal.Say(PlanView.Heading(findings.Scenario, findings.Plan));
        terminal.Say();
        ReleaseView.Show(terminal, gate.Answer, gate, NextSteps.Of(findings, commands.Again, commands.Confirm));
        terminal.Table(
            ["Stress", .. gate.Stresses[0].Limits.Select(check => check.Title), "Gate"],
            [
                .. gate.Stresses.Select(stress => (string[])[stress.Name, .. stress.Limits.Select(Cell), Word(stress.Status)]),
                ["Limit", .. gate.Stresses[0].Limits.Select(Rule), ""],
            ]);
        terminal.Say();
        terminal.Say($"! breaks its limit, ? is undecided, * has its own limit. Days for each stress: {gate.Replications:N0}.");
        terminal.Say("A bad day is the worst in 20, and lateness that of one rider in 20. No-shows never count against a plan.");
        List(terminal, "What planning again saves in a day, against operations.replan=false", findings.Savings.Select(saving =>
            $"{saving.Replanned.Name}: {ReplanSaving.Kept(saving.Replanned)} of promises kept, not {ReplanSaving.Kept(saving.FixedRules)}; "
            + $"riders served {saving.Served:+#,0.0;−#,0.0;unchanged}; system cost {findings.Scenario.Costs.Money(-saving.Cost, signed: true)}"));
        List(terminal, "Breaking points", BreakingPoints(findings));
        List(terminal, "Most fragile", Fragile(findings));
        List(terminal, "The cheapest simulated remedy for each broken limit, judged on fresh days", Remedies(findings));
        List(
            terminal,
            "Replay the worst day",
            gate.Concerns.Take(1).Select(each => commands.Replay(each.Stress.Name, each.Check.WorstReplication)));
        terminal.Say();
        static string Rule(LimitCheck check) =>
            $"{(check.IsLeast ? "≥" : "≤")} {check.Spell(check.Allowed)}";

        string Cell(LimitCheck check) =>
            check.Status switch { GateStatus.Failed => "! ", GateStatus.Undecided => "? ", _ => "" }
            + (check.Allowed == gate.Stresses[0].Limits[(int)check.Limit].Allowed ? "" : "*")
            + check.Spell(check.Value);
    }

    private static void List(Terminal terminal, string heading, IEnumerable<string> lines)
    {
        foreach (var (index, line) in lines.Index())
        {
            terminal.Say(index == 0 ? $"\n{heading}\n  {line}" : $"  {line}");
        }
    }

    private static IEnumerable<string> BreakingPoints(StressFindings findings) => findings.BreakingPoints is [{ Holds: null }, ..]
        ? ["The plan does not pass on an ordinary day, so no stress is needed to break it."]
        : findings.BreakingPoints.Select(point => $"{point.Stress}: {point.Sentence}.");

    private static IEnumerable<string> Fragile(StressFindings findings)
    {
        var (scenario, stations) = (findings.Scenario, findings.Scenario.Network.Stations);
        var wholeDay = findings.Plan.Horizon == Horizon.Day;
        if (findings.FragileTransfers is [var (stress, transfer), ..])
        {
            var feeder = wholeDay ? $"module {transfer.Which(scenario)} at" : $"bus {transfer.Bus} of";
            yield return $"Transfer: from {feeder} {transfer.When(scenario)} "
                + $"at {stations[transfer.Station].Name} loses {transfer.Lost:N2} riders a day ({stress.Name}).";
        }

        if (findings.FragileBuses is [var (worst, bus), ..])
        {
            yield return (wholeDay ? $"Run: module {bus.Which(scenario)} at" : $"Bus: {bus.Bus} of")
                + $" {bus.When(scenario)}, {stations[bus.From].Name} to {stations[bus.To].Name}, "
                + (bus.Failed > 0 ? $"loses {bus.Lost:N2} riders a day" : $"ends {bus.EndDelayMinutes:N1} min late")
                + $" ({worst.Name}).";
        }
    }

    private static IEnumerable<string> Remedies(StressFindings findings)
    {
        foreach (var same in findings.Advice.Take(MostAdvice).GroupBy(advice => advice.Remedy))
        {
            yield return same.Key is { } remedy
                ? $"{remedy.Instruction} {NextSteps.Price(remedy)}"
                : "None of those tried helps with:";
            foreach (var (stress, check, _, after) in same)
            {
                yield return $"  {stress.Name}: {check.Label} {check.Spell(check.Value)}"
                    + (after is null ? "" : $" becomes {after.Spell(after.Value)} ({Word(after.Status)})");
            }

            if (same.Key is not null && findings.SideEffects(same.Key) is [var (where, harmed), ..] all)
            {
                yield return $"  but {harmed.Label} no longer passes ({where.Name})"
                    + $"{(all.Count > 1 ? $", nor do {all.Count - 1} more" : "")}";
            }
        }
    }

    private static string Word(GateStatus status) => $"{status}".ToLowerInvariant();
}
