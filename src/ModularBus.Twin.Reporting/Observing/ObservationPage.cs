using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The page of <c>bustwin observe</c>.</summary>
internal static class ObservationPage
{
    private const int LinksShown = 10;

    /// <param name="source">The name of the record.</param>
    public static string Render(RecordStudy study, string source, IReadOnlyList<string> warnings)
    {
        var lead = Html.Join(
            Blocks.Verdict(
                RecordWords.Verdict(study), study.Holdout is { } test && RecordWords.Holds(test) ? Tone.Good : Tone.Warning),
            Blocks.Tiles(Tiles(study)),
            Html.Join(warnings.Select(warning => Blocks.Notice(warning))));
        Section?[] sections =
        [
            study.Settings.Any() ? new("settings", "Settings to use", Settings(study)) : null,
            study.Holdout is { } holdout ? new("test", "Predicted against observed", Test(holdout)) : null,
            new("punctuality", "Punctuality", Blocks.Columns(
                Blocks.Figure(
                    "How late buses were", ObservationCharts.Delays(study.Punctuality), "The end bars hold all beyond them."),
                Blocks.Figure(
                    "Delay through the day", ObservationCharts.DelayByHour(study), "By the hour in which a visit was due."))),
            study.Traffic is null ? null : new("running", "Running times", Running(study)),
            new("terms", "Terms", Terms()),
        ];
        var facts = $"{Show.Count(study.Punctuality.Visits, "stop visit")} · {Show.Count(study.Record.Count, "trip")} · "
            + Show.Count(study.Days, "day");
        return new Page("Real operation", source, facts, lead, [.. sections.OfType<Section>()]).Render();
    }

    private static IEnumerable<Tile> Tiles(RecordStudy study)
    {
        var visits = study.Punctuality;
        string Share(int count) => Show.Percent((double)count / visits.Visits);
        yield return new("On time", Share(visits.OnTime), "of visits", $"{Share(visits.Early)} early, {Share(visits.Late)} late");
        yield return new(
            "Median delay",
            Show.Number(visits.Quantile(0.5) / 60, 1),
            "min",
            $"9 in 10 from {Show.Range(visits.Quantile(0.05) / 60, visits.Quantile(0.95) / 60, 1)}");
        if (study.Holdout is { } holdout)
        {
            yield return new("In the 90% range", Show.Percent(holdout.Within90.Mean), "of trips", "85% to 95% is a good fit");
            yield return new(
                "Mean error of a prediction",
                Show.Number(holdout.MeanErrorSeconds / 60, 1),
                "min",
                $"on trips of {Show.Number(holdout.Trips.Average(tested => tested.Trip.Seconds) / 60)} min on average");
        }
    }

    private static Html Settings(RecordStudy study) => Html.Join(
        Blocks.Paragraph("Add these to a command, or put the keys in the scenario."),
        Html.Of($"""<p style="overflow-wrap:anywhere"><code>{RecordWords.Flags(study)}</code></p>"""),
        Html.Join(RecordWords.Remarks(study).Select(remark => Blocks.Note(remark))));

    private static Html Test(TrafficHoldout holdout)
    {
        var rows = holdout.ByLength
            .Select(third => (Name: $"{Show.Range(third.Trips[0].Mean / 60, third.Trips[^1].Mean / 60)} min", Part: third))
            .Append((Name: "All", Part: holdout));
        return Html.Join(
            Blocks.Figure(
                "The running time of each trip",
                ObservationCharts.Trips(holdout),
                $"Each {(holdout.ByDay ? "day" : "trip")} is predicted by a fit that did not see it. The band is the mean "
                    + "range of trips of that length."),
            Table.Of("The test, by the length of trips", rows)
                .Text("Predicted time", row => row.Name)
                .Number("In the 90% range", row => Show.Percent(row.Part.Within90.Mean))
                .Number("Faster", row => Show.Percent(row.Part.Faster.Mean))
                .Number("Slower", row => Show.Percent(row.Part.Slower.Mean))
                .Number("In the 50% range", row => Show.Percent(row.Part.Within50.Mean))
                .Number("Trips", row => Show.Number(row.Part.Trips.Count))
                .ToHtml(lastRowIsTotal: true),
            Blocks.Note("The fit aims only at the first figure for all trips. The others test it further: a perfect twin has 5% "
                + "faster, 5% slower and 50% in the 50% range, at every length."));
    }

    private static Html Running(RecordStudy study) => Html.Join(
        Blocks.Figure(
            "Running time through the day",
            ObservationCharts.Factors(study),
            "An hour with few trips is drawn towards the hours around it."),
        Blocks.Figure(
            "The links that the twin has most wrong",
            Table.Of("Mean minutes from stop to stop", study.Links.Take(LinksShown))
                .Text("Stops", link => $"{link.From} → {link.To}")
                .Number("Predicted, min", link => Show.Number(link.PredictedMinutes, 1))
                .Number("Observed, min", link => Show.Number(link.ObservedMinutes, 1))
                .Number("Drives", link => Show.Number(link.Drives))
                .ToHtml(),
            "No factor mends one link. Correct its minutes in the table of network.links, and observe again with --scenario. "
                + "link-times.csv lists them all."));

    private static Html Terms() => Blocks.Definitions(
        ("Delay",
            "The actual time less the scheduled one: of the departure from a trip's first stop, and of the arrival at others."),
        ("On time", "From 1 minute early to 5 minutes late."),
        ("Running time",
            "From a trip's first recorded stop to its last, without the stays at stops where the record times them."),
        ("Usual time", "A link's minutes before any traffic: the scenario's, or else its median in the timetable."),
        ("90% range", "The running times between which the twin puts a trip on 9 simulated days in 10."));
}
