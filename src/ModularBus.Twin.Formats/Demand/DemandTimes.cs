using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>Reads when each row's riders travel, from its times, date and hour, and puts it on the clock of one zone.</summary>
internal sealed partial class DemandTimes(Table table, DateTimeZone zone, TimeNumbers? numbers)
{
    private readonly ClockColumn times = new(table, DemandFields.Time, zone, numbers);
    private readonly ClockColumn earliest = new(table, DemandFields.Earliest, zone, numbers);
    private readonly ClockColumn latest = new(table, DemandFields.Latest, zone, numbers);
    private readonly ClockColumn arrivals = new(table, DemandFields.ArriveBy, zone, numbers);
    private readonly ClockColumn afters = new(table, DemandFields.ArriveAfter, zone, numbers);
    private readonly ClockColumn ends = new(table, DemandFields.EndTime, zone, numbers);
    private readonly ClockColumn booked = new(table, DemandFields.BookedAt, zone, numbers);
    private readonly ClockColumn dates = new(table, DemandFields.Date, zone, TimeNumbers.Clock);
    private readonly MomentColumn hours = table.Moments(DemandFields.Hour);
    private readonly int hourColumn = table.ColumnOf(DemandFields.Hour);
    private readonly int minuteColumn = table.ColumnOf(DemandFields.Minute);
    private readonly int typeColumn = table.ColumnOf(DemandFields.TimeType);
    private readonly bool hasYear = table.Has(DemandFields.Year);
    private bool datesDisagree;

    /// <summary>Whether some row had no time but its earliest or its latest.</summary>
    public bool UsedWindows { get; private set; }

    /// <summary>Whether some row had no time but that of its arrival.</summary>
    public bool UsedArrivals { get; private set; }

    /// <summary>Whether the time is spelled as a missing value.</summary>
    public bool IsNull(Row row) => times.IsNull(row) || dates.IsNull(row);

    public When Read(Row row)
    {
        var day = DayOf(row);
        var when = FromTime(row, day);
        if (when.Clock is not null)
        {
            return typeColumn >= 0 && ColumnLooks.MeansArrival(row[typeColumn]) ? when with { IsArrival = true } : when;
        }

        var (first, last) = (At(row, earliest, day?.Date), At(row, latest, day?.Date));
        if ((first ?? last) is { } start)
        {
            UsedWindows = true;
            var length = first is null || last is null
                ? start.WindowSeconds
                : ClockColumn.Between(start.Clock!.Value, last.Value.Clock!.Value);
            return start with { WindowSeconds = length };
        }

        var by = At(row, arrivals, day?.Date) ?? At(row, ends, day?.Date) ?? At(row, afters, day?.Date);
        UsedArrivals |= by is not null;
        return by is null ? when : by.Value with { IsArrival = true };
    }

    /// <summary>Each time that the row gives. The end of a trip counts only in a row with no other time.</summary>
    public BookingTerms Terms(Row row, When asked)
    {
        var day = DayOf(row);
        var date = day?.Date ?? asked.Date;
        var (first, last, after, by) =
            (At(row, earliest, date), At(row, latest, date), At(row, afters, date), At(row, arrivals, date));
        var isOwn = times.Read(row, day?.Date) is not null || row[hourColumn].Length > 0 || day?.Seconds is not null;
        var terms = isOwn || (first ?? last ?? by ?? after) is null ? BookingTerms.Of(asked) : new();
        return terms with
        {
            Earliest = first ?? terms.Earliest,
            Latest = last?.WindowEnd ?? (first?.WindowSeconds > 0 ? first.Value.WindowEnd : terms.Latest),
            ArriveAfter = after ?? (by?.WindowSeconds > 0 ? by : terms.ArriveAfter),
            ArriveBy = by?.WindowEnd ?? terms.ArriveBy,
        };
    }

    /// <summary>When the row was booked. A bare clock time has no date, and so is of the service day.</summary>
    public When? BookedAt(Row row) => !booked.IsNull(row) && booked.Read(row, null) is { } moment
        ? OnClock(row, moment.Date, moment.Seconds ?? 0, moment.Offset)
        : null;

    private Moment? DayOf(Row row)
    {
        if (!hasYear)
        {
            return dates.Read(row, null);
        }

        var parts = ((Field[])[DemandFields.Year, DemandFields.Month, DemandFields.Day])
            .Select(field => StationFinder.WithoutPointZero(table.Text(row, field))).ToList();
        return (Moment.Parse(string.Join('-', parts), DateOrder.DayFirst)
            ?? Moment.Parse($"{parts[2]} {parts[1]} {parts[0]}", DateOrder.DayFirst)) is { Date: not null } date
            ? date
            : throw table.Error(row, $"{Spelling.Quote(string.Join(' ', parts))} is no year, month and day.", "Correct it.");
    }

    private When FromTime(Row row, Moment? day)
    {
        var time = times.Read(row, day?.Date);
        var isHour = time?.Seconds is null && row[hourColumn].Length > 0;
        var clock = isHour ? HourIn(row) : time?.Seconds is null && day?.Seconds is not null ? day : time;
        var date = clock?.Date ?? time?.Date ?? day?.Date;
        if (!datesDisagree && day?.Date is { } other && date != other && date != other.PlusDays(1))
        {
            datesDisagree = true;
            table.Sheet.Notes.Add($"{table.Sheet.Name}, line {row.Line}: the time has another date than the column "
                + $"{Spelling.Quote(table.HeadingOf(DemandFields.Date))}. In such rows, the time's own date was taken.");
        }

        // A spreadsheet writes midnight as a date alone.
        if ((clock?.Seconds ?? (time?.Date is null ? null : 0)) is not { } seconds)
        {
            return new When(date, null);
        }

        if (isHour && row[minuteColumn].Length > 0)
        {
            (isHour, seconds) = (false, seconds + (60 * MinuteIn(row)));
        }

        var when = OnClock(row, date, seconds, clock?.Offset) with { IsHour = isHour, WindowSeconds = times.WindowSeconds };
        return date is null || isHour || clock?.Offset is not null
            ? when
            : when with { IsSecondPass = IsSecondPass(row, date.Value.AtMidnight().PlusSeconds(seconds)) };
    }

    private When? At(Row row, ClockColumn column, LocalDate? date) =>
        !column.IsNull(row) && column.Read(row, date) is { Seconds: { } seconds } moment
            ? OnClock(row, moment.Date ?? date, seconds, moment.Offset) with { WindowSeconds = column.WindowSeconds }
            : null;

    private When OnClock(Row row, LocalDate? date, int seconds, Offset? given)
    {
        if (given is not { } offset)
        {
            return new When(date, seconds);
        }

        if (date is null)
        {
            return WithOffset(row, seconds, offset);
        }

        var zoned = date.Value.AtMidnight().PlusSeconds(seconds).WithOffset(offset).InZone(zone);
        var isSecond = zone.MapLocal(zoned.LocalDateTime).First() != zoned;
        return new When(zoned.Date, (int)(zoned.TickOfDay / NodaConstants.TicksPerSecond), IsSecondPass: isSecond);
    }

    private int MinuteIn(Row row) =>
        byte.TryParse(StationFinder.WithoutPointZero(row[minuteColumn]), out var minute) && minute < 60
            ? minute
            : throw table.Error(row, $"{Spelling.Quote(row[minuteColumn])} is not a minute.", "Count minutes from 0 to 59.");

    private When WithOffset(Row row, int seconds, Offset offset) => throw table.Error(
        row, $"The time {seconds / 3600:00}:{seconds / 60 % 60:00} has the offset {offset} and no date.",
        "Add the date, or give the local time alone.");

    private Moment? HourIn(Row row) => WholeHour().Match(row[hourColumn]) is { Success: true } match
        ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) is < 48 and var hour
            ? new Moment(null, hour * 3600, null)
            : throw table.Error(
                row,
                $"{Spelling.Quote(row[hourColumn])} is not an hour.",
                "Count hours from 0 to 23, and on from 24 past midnight.")
        : hours.Read(row);

    private bool IsSecondPass(Row row, LocalDateTime local)
    {
        var passes = zone.MapLocal(local);
        if (passes.Count == 0)
        {
            table.Sheet.Notes.Add($"{table.Sheet.Name}: some times on {Timetable.Iso(local.Date)} are in the hour that the "
                + $"clocks of {zone.Id} skip. "
                + "They were moved forward with the clocks.");
        }

        if (passes.Count < 2)
        {
            return false;
        }

        table.Sheet.Notes.Add($"{table.Sheet.Name}: some times on {Timetable.Iso(local.Date)} are in the hour that the clocks "
            + $"of {zone.Id} repeat, and "
            + "have no offset. Each was put in the first pass, unless its end and duration, or the order of the rows, "
            + "show the second.");
        return PassByDuration(row, passes.First(), passes.Last()) ?? PassByOrder(local);
    }

    private bool? PassByDuration(Row row, ZonedDateTime first, ZonedDateTime second)
    {
        if (!double.TryParse(row[table.ColumnOf(DemandFields.Duration)], CultureInfo.InvariantCulture, out var duration)
            || ends.IsNull(row) || ends.Read(row, null) is not { Date: { } date, Seconds: { } seconds })
        {
            return null;
        }

        var end = date.AtMidnight().PlusSeconds(seconds);
        bool Fits(ZonedDateTime start) => duration is >= 0 and < 1e7
            && Math.Abs(Period.Between(start.PlusSeconds((long)duration).LocalDateTime, end, PeriodUnits.Seconds).Seconds) <= 120;
        return Fits(first) == Fits(second) ? null : Fits(second);
    }

    // In a log kept in order of time, the clock is seen to go back.
    private bool PassByOrder(LocalDateTime local)
    {
        inOrder ??= IsInOrderOfTime();
        clockWentBack = latestRepeated.Date == local.Date && (clockWentBack || local < latestRepeated);
        latestRepeated = local;
        return inOrder.Value && clockWentBack;
    }

    private bool IsInOrderOfTime()
    {
        var order = new ClockColumn(table, DemandFields.Time, zone, numbers);
        var stamps = table.Rows.Where(row => !order.IsNull(row)).Select(row => order.Read(row, null))
            .Select(moment => (moment?.Date, moment?.Seconds ?? 0));
        var (previous, stepsBack) = (default((LocalDate?, int)), 0);
        foreach (var stamp in stamps)
        {
            stepsBack += stamp.CompareTo(previous) < 0 ? 1 : 0;
            previous = stamp;
        }

        return stepsBack <= 1;
    }

    private bool? inOrder;
    private bool clockWentBack;
    private LocalDateTime latestRepeated;

    [GeneratedRegex(@"^([0-9]{1,2})(?:\.0|(?::00)?\s*[-–~]\s*[0-9]{1,2}(?::[0-9]{2})?)?$")]
    private static partial Regex WholeHour();
}
