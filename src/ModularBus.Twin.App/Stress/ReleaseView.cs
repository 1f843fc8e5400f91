using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>Whether a plan may be released and what to do next, as <c>run</c> and <c>stress</c> both say it.</summary>
internal static class ReleaseView
{
    public static void Show(Terminal terminal, string answer, GateResult? gate, IEnumerable<NextStep> steps)
    {
        terminal.Say(answer);
        if (gate is not null)
        {
            terminal.Say(gate.Sentence);
        }

        foreach (var step in steps)
        {
            terminal.Say($"  - {step.Text}{(step.Command is null ? "" : $"\n    {step.Command}")}");
        }

        terminal.Say();
    }
}
