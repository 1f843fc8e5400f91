using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The part of a run's report that says why realized transfers differ from the predicted ones.</summary>
internal static class AccuracySection
{
    public static Section Of(RunFacts facts)
    {
        var run = facts.Run;
        var accuracy = RunAccuracy.Of(run);
        var cause = Blocks.Paragraph(AccuracyWords.Cause(run, accuracy));
        var confidence = accuracy.Promise is { } promise ? ConfidenceBlock.Of(run, promise) : Html.Empty;
        return new Section(
            "accuracy",
            "Why predictions miss",
            accuracy.Risks.Count == 0
                ? Html.Join(cause, confidence)
                : Html.Join(cause, SplitBlock.Of(facts, accuracy), AcceptanceBlock.Of(run, accuracy), confidence,
                    RiskBlock.Of(facts, accuracy)));
    }
}
