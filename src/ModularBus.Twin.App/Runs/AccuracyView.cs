using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>Why a run's realized transfers differ from the predicted ones, in the terminal.</summary>
internal static class AccuracyView
{
    public static void Show(Terminal terminal, DayRun run)
    {
        var accuracy = RunAccuracy.Of(run);
        if (accuracy.Risks.Count > 0)
        {
            var (split, riskiest) = (accuracy.Day, accuracy.Risks.Max(risk => risk.Realized.Mean));
            terminal.Table(
                ["Predicted - realized", "Draw error", "Behaviour error", "Shortfall", "Operations"],
                [
                    [
                        $"{Spelled.Signed(split.Total.Mean)} transfers",
                        Spelled.Signed(split.DrawError),
                        Spelled.Signed(split.BehaviourError),
                        Spelled.Signed(split.Shortfall),
                        Spelled.Signed(split.Operations),
                    ],
                ]);
            terminal.Say();
            terminal.Say(AccuracyWords.Cause(run, accuracy));
            if (AccuracyWords.Flags(run, accuracy) is { } flags)
            {
                terminal.Say(flags);
            }

            if (accuracy.Promise is null)
            {
                terminal.Say(
                    $"The riskiest planned transfer finds fewer takers than predicted on {riskiest * 100:0.0}% of days.");
            }
        }

        if (accuracy.Promise is { } promise)
        {
            terminal.Say(AccuracyWords.Promise(run, promise));
        }

        if (run.ConfidenceCost is { } cost)
        {
            terminal.Say(AccuracyWords.Price(cost));
        }

        if (accuracy.Risks.Count > 0 || accuracy.Promise is not null)
        {
            terminal.Say();
        }
    }
}
