using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>What the readers of visits and of positions share: the rows, their dates and times, and what is left out.</summary>
/// <param name="zone">That of the local clock; null to take times as they are written.</param>
internal sealed class RecordRows(Table table, DateTimeZone? zone, CancellationToken cancellation)
{
    private const int Day = 86_400;

    // Where a table has no service dates, a day ends at this time of the night.
    private const int NightSeconds = 3 * 3600;

    private readonly Dictionary<string, MomentColumn> moments = [];
    private readonly Dictionary<(LocalDate? Date, string Trip), Offset> offsets = [];
    private readonly OrderedDictionary<(string Noun, string Which), LeftOut> leftOut = [];
    private readonly Dictionary<string, string> names = [];
    private bool sawUtc;

    public Table Table => table;

    public IEnumerable<Row> All => table.Rows.Select((row, index) =>
    {
        cancellation.ThrowIfCancellationRequested();
        return index < RecordFile.MostRows
            ? row
            : throw table.Error(row, $"There are more than {RecordFile.MostRows:N0} rows.", "Keep fewer days or routes.");
    });

    /// <summary>The cell, or nothing for a missing value. Equal cells share one string.</summary>
    public string Name(Row row, Field field) => row[table.ColumnOf(field)] is var cell && Row.IsNull(cell) ? ""
        : names.TryGetValue(cell, out var known) ? known : names[cell] = cell;

    public double? Number(Row row, NumberColumn column, Field field) =>
        Row.IsNull(row[table.ColumnOf(field)]) ? null : column.Read(row);

    /// <summary>Null for a missing value.</summary>
    public Moment? Time(Row row, Field field) => Read(row, field) switch
    {
        // A spreadsheet drops the time of midnight, but a column of dates alone is a mistake.
        { Seconds: null } date when table.Column(table.ColumnOf(field)).Mostly(cell => !cell.Contains(':') && cell.Length <= 10
            && Moment.Parse(cell, DateOrder.DayFirst)?.Seconds is null) => throw table.Error(
            row, $"{Spelling.Quote(table.Text(row, field))} has no time of day.", "Write it as 2026-03-02 08:15:00."),
        var moment => moment,
    };

    /// <summary>The row's service date, or else the one in which this time falls; null where neither is known.</summary>
    public LocalDate? DateOf(Row row, Moment? time)
    {
        if (Read(row, RecordColumns.Date) is { } given)
        {
            return given.Date ?? throw table.Error(
                row, $"{Spelling.Quote(table.Text(row, RecordColumns.Date))} is not a date.", "Write it as 2026-03-02.");
        }

        if (time is not { Date: { } date } moment || !IsReal(date))
        {
            return null;
        }

        var clock = date.AtMidnight().PlusSeconds(moment.Seconds ?? 0);
        clock = zone is not null && moment.Offset is { } offset ? clock.WithOffset(offset).InZone(zone).LocalDateTime : clock;
        return clock.PlusSeconds(-NightSeconds).Date;
    }

    /// <summary>
    /// Seconds since 00:00 of the service date. All times of a trip are put on the clock of the first that is read, so that a
    /// change of the clocks does not lengthen it.
    /// </summary>
    /// <param name="near">A time within half a day of it, which places one that has no date of its own.</param>
    public int Seconds(Row row, Moment time, (LocalDate? Date, string Trip) trip, int? near = null)
    {
        // Exports that have only a time of day write it on 1900-01-01, and on 1900-01-02 after midnight.
        var isDated = time.Date is { } own && IsReal(own) && trip.Date is not null;
        var days = isDated ? Period.DaysBetween(trip.Date!.Value, time.Date!.Value)
            : time.Date is { } dummy && !IsReal(dummy) ? dummy.DayOfYear - 1
            : 0;
        if (days is < -1 or > 3)
        {
            throw table.Error(
                row,
                $"A time on {time.Date:uuuu-MM-dd} cannot belong to the service day"
                    + $"{(isDated ? $" {trip.Date:uuuu-MM-dd}" : "")}.",
                "Correct the date, or remove the row.");
        }

        var seconds = (days * Day) + (time.Seconds ?? 0);
        if (time.Offset is { } written)
        {
            if (!offsets.TryGetValue(trip, out var local))
            {
                offsets[trip] = local = zone is not null && trip.Date is { } date
                    ? zone.GetUtcOffset(date.AtMidnight().PlusSeconds(seconds).WithOffset(written).ToInstant())
                    : written;
                sawUtc |= written == Offset.Zero && (zone is null || trip.Date is null);
            }

            seconds += local.Seconds - written.Seconds;
        }

        return isDated || near is null ? seconds : Nearest(seconds, near.Value);
    }

    /// <summary>How far the trip's clock is ahead of the count in a feed, which starts 12 hours before noon.</summary>
    public int AheadOfFeed((LocalDate? Date, string Trip) trip, int feedSeconds)
    {
        if (zone is null || trip.Date is not { } date)
        {
            return 0;
        }

        var noon = zone.AtLeniently(date.At(LocalTime.Noon));
        var clock = offsets.TryGetValue(trip, out var local) ? local : noon.PlusSeconds(feedSeconds - (Day / 2)).Offset;
        return clock.Seconds - noon.Offset.Seconds;
    }

    /// <summary>The same time of day, on the day that brings it nearest to another time.</summary>
    public static int Nearest(int seconds, int near) => seconds + (Day * (int)Math.Round((near - seconds) / (double)Day));

    public void LeaveOut(int line, string noun, string which)
    {
        leftOut.TryAdd((noun, which), new LeftOut());
        leftOut[(noun, which)].Add(line);
    }

    /// <summary>Tells the user what was left out or assumed, and returns the first as sentences.</summary>
    public string NoteLeftOut()
    {
        var (name, notes) = (table.Sheet.Name, table.Sheet.Notes);
        var kinds = leftOut.Select(kind =>
            $"{Spelling.Count(kind.Value.Count, kind.Key.Noun)} {kind.Key.Which}, "
                + $"the first on line {kind.Value.FirstLine}.").ToList();
        kinds.ForEach(kind => notes.Add($"{name}: left out {kind}"));
        notes.AddIf(
            sawUtc,
            $"{name}: the times are marked as UTC, and their hours are taken as local all the same. If they are truly UTC, add "
                + "--zone with the local zone, such as America/New_York.");
        return string.Concat(kinds.Select(kind => $" Left out {kind}"));
    }

    private static bool IsReal(LocalDate date) => date.Year > 1904;

    private Moment? Read(Row row, Field field) => !table.Has(field) || Row.IsNull(row[table.ColumnOf(field)])
        ? null
        : (moments.TryGetValue(field.Name, out var column) ? column : moments[field.Name] = table.Moments(field)).Read(row);
}
