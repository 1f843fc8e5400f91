using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>Reads when each row's riders leave, from its time, date and hour, and puts it on the clock of one zone.</summary>
internal sealed partial class DemandTimes(Table table, DateTimeZone zone)
{
    private readonly MomentColumn times = table.Moments(DemandFields.Time);
    private readonly MomentColumn dates = table.Moments(DemandFields.Date);
    private readonly MomentColumn hours = table.Moments(DemandFields.Hour);
    private readonly MomentColumn ends = table.Moments(DemandFields.EndTime);
    private readonly int hourColumn = table.ColumnOf(DemandFields.Hour);

    /// <summary>Whether any row gave its offset from UTC.</summary>
    public bool SawOffset { get; private set; }

    public When Read(Row row)
    {
        var (time, day) = (times.Read(row), dates.Read(row));
        var isHour = time?.Seconds is null && row[hourColumn].Length > 0;
        var clock = isHour ? HourIn(row) : time?.Seconds is null && day?.Seconds is not null ? day : time;
        var date = clock?.Date ?? time?.Date ?? day?.Date;

        // A spreadsheet writes midnight as a date alone.
        if ((clock?.Seconds ?? (time?.Date is null ? null : 0)) is not { } seconds)
        {
            return new When(date, null);
        }

        if (date is null)
        {
            return clock?.Offset is { } utc ? WithOffset(row, seconds, utc) : new When(null, seconds, isHour);
        }

        var local = date.Value.AtMidnight().PlusSeconds(seconds);
        if (clock?.Offset is { } offset)
        {
            SawOffset = true;
            var zoned = local.WithOffset(offset).InZone(zone);
            var isSecond = zone.MapLocal(zoned.LocalDateTime).First() != zoned;
            return new When(zoned.Date, (int)(zoned.TickOfDay / NodaConstants.TicksPerSecond), isHour, isSecond);
        }

        return new When(date, seconds, isHour, !isHour && IsSecondPass(row, local));
    }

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
            || ends.Read(row) is not { Date: { } date, Seconds: { } seconds })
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
        var stamps = table.Rows.Select(times.Read).Select(moment => (moment?.Date, moment?.Seconds ?? 0));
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
