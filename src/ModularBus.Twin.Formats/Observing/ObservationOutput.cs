using System.Text.Json.Nodes;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The study of a record as <c>observation.json</c> and as tables.</summary>
internal static class ObservationOutput
{
    public const string Name = "observation.json";
    public const string TripsName = "holdout.csv";
    public const string LinksName = "link-times.csv";

    private const int Format = 1;

    public static JsonNode Document(RecordStudy study, IReadOnlyList<string> warnings) => JsonOutput.ToNode(new
    {
        Format,
        Verdict = RecordWords.Verdict(study),
        study.Days,
        Trips = study.Record.Count,
        TimedTrips = study.Timed.All.Count,
        Used = study.Punctuality.Visits,
        study.Punctuality.OnTime,
        study.Punctuality.Early,
        study.Punctuality.Late,
        DelaySeconds = Delays(study.Punctuality),
        Holdout = study.Holdout is not { } holdout ? new { Trips = 0, Within90 = (double?)null } : JsonOutput.Join(
            Shares(holdout),
            new
            {
                LeftOutBy = holdout.ByDay ? "day" : "trip",
                holdout.MeanErrorSeconds,
                ByLength = holdout.ByLength.Select(third =>
                    JsonOutput.Join(new { UpToSeconds = third.Trips[^1].Mean }, Shares(third))),
            }) as object,
        Settings = new OrderedDictionary<string, object>(
            study.Settings.Select(each => KeyValuePair.Create(each.Key, each.Value))),
        ByHour = study.ByHour.Select(hour =>
            new { Hour = hour.Key, Used = hour.Value.Visits, hour.Value.OnTime, DelaySeconds = Delays(hour.Value) }),
        Remarks = RecordWords.Remarks(study),
        Warnings = warnings,
    });

    public static void WriteTables(string folder, RecordStudy study)
    {
        CsvTable.Of((study.Holdout?.Trips ?? []).OrderBy(tested => (tested.Trip.Day, tested.Trip.Stretches[0].EntrySeconds)))
            .Column("date", tested => $"{tested.Trip.Recorded.Date:uuuu-MM-dd}")
            .Column("trip", tested => tested.Trip.Recorded.Id)
            .Column("hour", tested => tested.Trip.Stretches[0].Hour)
            .Column("observedSeconds", tested => tested.Trip.Seconds)
            .Column("predictedSeconds", tested => Math.Round(tested.Mean, 1))
            .Column("lowSeconds", tested => Math.Round(tested.Low, 1))
            .Column("highSeconds", tested => Math.Round(tested.High, 1))
            .Column("within90", tested => tested.Verdict == 0)
            .Write(folder, TripsName);
        CsvTable.Of(study.Links)
            .Column("from", link => link.From)
            .Column("to", link => link.To)
            .Column("drives", link => link.Drives)
            .Column("usualMinutes", link => Math.Round(link.UsualMinutes, 2))
            .Column("predictedMinutes", link => Math.Round(link.PredictedMinutes, 2))
            .Column("observedMinutes", link => Math.Round(link.ObservedMinutes, 2))
            .Write(folder, LinksName);
    }

    private static object Delays(Punctuality visits) =>
        new
        {
            P5 = visits.Quantile(0.05),
            P50 = visits.Quantile(0.5),
            P95 = visits.Quantile(0.95),
            Mean = visits.Delays.Average(),
        };

    private static object Shares(TrafficHoldout holdout) => new
    {
        Trips = holdout.Trips.Count,
        Within90 = holdout.Within90.Mean,
        Faster = holdout.Faster.Mean,
        Slower = holdout.Slower.Mean,
        Within50 = holdout.Within50.Mean,
    };
}
