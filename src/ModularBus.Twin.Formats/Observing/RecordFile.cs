using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>A record of real operation: a table of visits to stops, or of vehicles' positions.</summary>
internal static class RecordFile
{
    public const int MostRows = 5_000_000;

    /// <param name="path">The table, or the folder of a TIDES package.</param>
    /// <param name="feed">The timetable, where the table lacks it.</param>
    /// <param name="zone">The local clock's, where it is not the feed's or as written.</param>
    /// <param name="network">With a feed, stops are renamed to these stations.</param>
    /// <returns>The trips by date and id. At least one has a recorded time.</returns>
    public static IReadOnlyList<RecordedTrip> Read(
        string path,
        string? feed,
        DateTimeZone? zone,
        TableFormat format,
        Notes notes,
        Network? network = null,
        CancellationToken cancellation = default)
    {
        var file = ((string[])["stop_visits.csv", "vehicle_locations.csv"]).Select(name => Path.Combine(path, name))
            .FirstOrDefault(File.Exists) ?? path;
        var table = Table.Open(file, RecordColumns.All, format, OptionNames.Flags, notes);
        var hasVisits = RecordColumns.Actual.Any(table.Has);
        if (!hasVisits && !RecordColumns.Ping.All(table.Has))
        {
            throw table.Sheet.Error(
                table.HeaderLine,
                "The table has neither actual times at stops nor positions.",
                "It needs the columns stop, scheduled and actual, or else time, lat and lon. "
                    + "Name yours as in --columns actual=HEADING.");
        }

        if (feed is null && !(hasVisits && RecordColumns.Scheduled.Any(table.Has)))
        {
            throw table.Sheet.Error(
                table.HeaderLine,
                hasVisits
                    ? "The table has no scheduled times." : "The table holds positions, which say nothing of the timetable.",
                $"Add --gtfs FEED, the feed of those trips"
                    + $"{(hasVisits ? ", or name the column with --columns scheduled=HEADING" : "")}.");
        }

        var timetable = feed is null ? null : new FeedTimetable(feed, notes);
        var rows = new RecordRows(table, zone ?? timetable?.Zone, cancellation);
        var trips = (hasVisits ? new VisitReader(rows, timetable).Read() : new PositionReader(rows, timetable!).Read())
            .OrderBy(trip => trip.Date).ThenBy(trip => trip.Id, StringComparer.Ordinal).ToList();
        var leftOut = rows.NoteLeftOut();
        return trips.Any(trip => trip.Visits.Any(visit => visit.Delay(false) is not null))
            ? timetable is null || network is null ? trips : AtStations(trips, timetable, network)
            : throw table.Sheet.Error(
                null,
                $"No stop has both a scheduled and an actual time.{leftOut}",
                feed is null ? "Give a record of trips that were run." : "Give the feed that was in force on those days.");
    }

    private static List<RecordedTrip> AtStations(List<RecordedTrip> trips, FeedTimetable timetable, Network network)
    {
        var stations = trips.SelectMany(trip => trip.Visits, (_, visit) => visit.Stop).Distinct()
            .ToDictionary(stop => stop, stop => timetable.StationOf(stop, network));
        return trips.ConvertAll(trip =>
            trip with { Visits = [.. trip.Visits.Select(visit => visit with { Stop = stations[visit.Stop] })] });
    }
}
