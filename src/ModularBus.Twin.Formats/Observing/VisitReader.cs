using ModularBus.Twin.Studies;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>Reads a table with a row for each visit to a stop, such as TIDES <c>stop_visits</c>.</summary>
/// <param name="timetable">Gives the scheduled times that rows lack.</param>
internal sealed class VisitReader(RecordRows rows, FeedTimetable? timetable)
{
    private const int LargestCount = 100_000;

    private readonly Dictionary<(LocalDate? Date, string Trip), List<Entry>> trips = [];
    private readonly Dictionary<string, NumberColumn> numbers = RecordColumns.Riders
        .Append(RecordColumns.Order).Append(RecordColumns.Dwell)
        .ToDictionary(field => field.Name, field => rows.Table.Numbers(field, NumberKind.Count));

    public IEnumerable<RecordedTrip> Read()
    {
        if (!rows.Table.Has(RecordColumns.Stop))
        {
            throw rows.Table.Sheet.Error(
                rows.Table.HeaderLine, "No column is headed stop.", "Add one, or name it with --columns stop=HEADING.");
        }

        foreach (var row in rows.All)
        {
            Add(row);
        }

        return trips.SelectMany(trip => trip.Key.Trip.Length == 0
            ? trip.Value.Select(entry => new RecordedTrip(trip.Key.Date, "", [entry.Visit]))
            : [new RecordedTrip(trip.Key.Date, trip.Key.Trip, InOrder(trip.Key.Trip, trip.Value))]);
    }

    private void Add(Row row)
    {
        var (dueIn, dueOut) = (rows.Time(row, RecordColumns.DueIn), rows.Time(row, RecordColumns.DueOut));
        var (arrived, departed) = (rows.Time(row, RecordColumns.Arrived), rows.Time(row, RecordColumns.Departed));
        var trip = (Date: rows.DateOf(row, dueIn ?? dueOut ?? arrived ?? departed), Trip: rows.Name(row, RecordColumns.Trip));
        var (stop, order) = (rows.Name(row, RecordColumns.Stop), Count(row, RecordColumns.Order, int.MaxValue));
        int? Seconds(Moment? time, int? near) => time is { } known ? rows.Seconds(row, known, trip, near) : null;

        // A stop that is due after midnight follows the others of its trip, whatever its clock says.
        var before = trip.Trip.Length > 0 ? trips.GetValueOrDefault(trip)?[0].Visit.DueIn : null;
        var due = Seconds(dueIn ?? dueOut, before) is { } first
            ? (first, Seconds(dueOut, first) ?? first)
            : FromFeed(row, trip, stop, Seconds(arrived ?? departed, null));
        if (due is not var (inAt, outAt))
        {
            return;
        }

        if (stop.Length == 0 || (arrived ?? departed) is null)
        {
            rows.LeaveOut(row.Line, "row", stop.Length == 0 ? "with no stop" : "with no actual time");
        }

        if (stop.Length > 0)
        {
            var (came, left, dwell) = (Seconds(arrived, inAt), Seconds(departed, outAt), Count(row, RecordColumns.Dwell));
            var counts = RecordColumns.Riders.Select(field => Count(row, field))
                .Aggregate((sum, count) => sum + count ?? sum ?? count);
            var visit = new StopVisit(stop, inAt, outAt, came ?? (left - dwell), left ?? (came + dwell), counts);
            (trips.TryGetValue(trip, out var own) ? own : trips[trip] = []).Add(new Entry(visit, order, row.Line));
        }
    }

    // A trip may call at a stop twice, and TIDES numbers its calls otherwise than the feed, so the nearest in time is meant.
    private (int In, int Out)? FromFeed(Row row, (LocalDate? Date, string Trip) trip, string stop, int? actual)
    {
        if (timetable is null || actual is null)
        {
            rows.LeaveOut(row.Line, "row", timetable is null ? "with no scheduled time" : "with no actual time");
            return null;
        }

        if (timetable.CallsOf(row, rows) is not { } calls)
        {
            return null;
        }

        var (index, ahead) = (timetable.Stops.IndexOf(stop), rows.AheadOfFeed(trip, calls[0].Depart));
        foreach (var call in calls.Where(call => call.Stop == index)
            .OrderBy(call => Math.Abs(RecordRows.Nearest(call.Arrive + ahead, actual.Value) - actual.Value)))
        {
            var shift = RecordRows.Nearest(call.Arrive + ahead, actual.Value) - call.Arrive;
            return (call.Arrive + shift, call.Depart + shift);
        }

        rows.LeaveOut(row.Line, "row", "at a stop where the feed gives that trip no time");
        return null;
    }

    private int? Count(Row row, Field field, int most = LargestCount) => rows.Number(row, numbers[field.Name], field) switch
    {
        null => null,
        >= 0 and var count when count <= most => (int)Math.Round(count),
        _ => throw rows.Table.Error(
            row,
            $"{Spelling.Quote(rows.Table.Text(row, field))} under {Spelling.Quote(rows.Table.HeadingOf(field))} is out of range.",
            $"Give a number from 0 to {most:N0}, or add --columns {field.Name}= to leave the column unread."),
    };

    private List<StopVisit> InOrder(string trip, List<Entry> entries)
    {
        var (numbered, visits, previous) =
            (entries.TrueForAll(entry => entry.Order is not null), new List<StopVisit>(), default(Entry));
        foreach (var entry in entries.OrderBy(entry => (numbered ? entry.Order : 0, entry.Visit.DueIn, entry.Visit.Arrived)))
        {
            if (entry.Visit == previous.Visit)
            {
                rows.LeaveOut(entry.Line, "row", "repeating an earlier one");
                continue;
            }

            if (!rows.Table.Has(RecordColumns.Date) && entry.Visit.Stop == previous.Visit.Stop
                && entry.Visit.DueIn == previous.Visit.DueIn
                && entry.Order == previous.Order)
            {
                throw rows.Table.Sheet.Error(
                    entry.Line,
                    $"The trip {Spelling.Quote(trip)} makes this call on line {previous.Line} too, with other actual times.",
                    "If the rows are of several days, add a column \"date\", or name it with --columns date=HEADING.");
            }

            visits.Add((previous = entry).Visit);
        }

        return visits;
    }

    private readonly record struct Entry(StopVisit Visit, int? Order, int Line);
}
