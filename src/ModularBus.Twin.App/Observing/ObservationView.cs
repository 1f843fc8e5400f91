using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>The study of a record in the terminal.</summary>
internal static class ObservationView
{
    public static void Show(Terminal terminal, RecordStudy study)
    {
        terminal.Table(
            ["Hour", "Stop visits", "On time", "Median delay", "1 in 20 beyond", "Running time factor"],
            study.ByHour.Select(hour => Row($"{hour.Key:00}:00", hour.Value, study.Traffic?.Settings.ByHour![hour.Key]))
                .Append(Row("All", study.Punctuality, null)));
        terminal.Say();
        terminal.Say(RecordWords.Verdict(study));
        if (study.Holdout is { } holdout)
        {
            terminal.Say($"{holdout.Faster.Mean:0.0%} were faster than that range and {holdout.Slower.Mean:0.0%} slower. "
                + $"A predicted running time is off by {holdout.MeanErrorSeconds / 60:N1} minutes on average.");
        }

        foreach (var remark in RecordWords.Remarks(study))
        {
            terminal.Say(remark);
        }

        if (study.Settings.Any())
        {
            terminal.Say();
            terminal.Say($"Settings to use: {RecordWords.Flags(study)}");
        }

        terminal.Say();
    }

    private static string[] Row(string name, Punctuality visits, double? factor) =>
    [
        name,
        $"{visits.Visits:N0}",
        $"{visits.OnTimeShare:0.0%}",
        $"{visits.Quantile(0.5) / 60:0.0} min",
        $"{visits.Quantile(0.95) / 60:0.0} min",
        $"{factor:0.000}",
    ];
}
