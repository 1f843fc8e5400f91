using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>Whether a plan may be released and what to do next, as the report and the stress test both open.</summary>
internal static class ReleaseBlock
{
    public static Html Of(string answer, GateResult? gate, IReadOnlyList<NextStep> steps, Html note = default)
    {
        var tone = gate is null ? Tone.Plain : GateSection.ToneOf(gate.Status);
        var items = steps.Select(
            step => Html.Of($"<li>{step.Text}{(step.Command is null ? Html.Empty : Blocks.Command(step.Command))}</li>"));
        return Html.Of($"""
            <div class="release {tone.ToString().ToLowerInvariant()}"><h2>{answer}</h2>
            {(gate is null ? Html.Empty : Blocks.Verdict(gate.Sentence, tone))}
            {(steps.Count > 0 ? Html.Of($"<ul>{items}</ul>") : Html.Empty)}{note}</div>
            """);
    }
}
