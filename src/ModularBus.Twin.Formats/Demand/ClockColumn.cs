using System.Text.RegularExpressions;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Reads a column of riders' times, which may also be windows, counts from midnight, or followed by the name of a zone.
/// </summary>
internal sealed partial class ClockColumn
{
    private const int Day = 24 * 3600;
    private const int LongestWindow = 6 * 3600;

    private readonly Table table;
    private readonly int column;
    private readonly DateTimeZone zone;
    private readonly MomentColumn moments;
    private readonly ZoneNames names;
    private readonly bool isUtc;
    private readonly Lazy<TimeNumbers> numbers;
    private readonly Lazy<bool> dashIsWindow;
    private (string Cell, Parts Parts) previous = ("", new("", 0, null));

    public ClockColumn(Table table, Field field, DateTimeZone zone, TimeNumbers? given)
    {
        (this.table, this.zone, column, names) = (table, zone, table.ColumnOf(field), new ZoneNames(table, zone));
        moments = new MomentColumn(table.Sheet, table.Rows, column, cell => Split(cell).Start);
        isUtc = Spelling.Words(table.HeadingOf(field)).Split(' ').Any(word => word is "utc" or "gmt");
        numbers = new(() => given ?? TimeNumbersGuess.Of(table, field));
        dashIsWindow = new(DashIsWindow);
    }

    /// <summary>The length of the window in the row last read, or 0.</summary>
    public int WindowSeconds { get; private set; }

    /// <summary>The seconds from one time on the clock to the next time that it shows another.</summary>
    public static int Between(int start, int end) => (((end - start) % Day) + Day) % Day;

    public static bool CouldBeWindow(string cell) => AsWindow(cell) is { Seconds: > 0 and <= LongestWindow };

    /// <summary>Whether a cell has a time of day, in any form but a plain number.</summary>
    public static bool HasTime(string cell) => TableColumn.Number(cell) is null && WithoutZone(cell).Start is var text
        && (Loosely(text)?.Seconds is not null || AsWindow(text) is not null);

    /// <summary>The moment in a text, with the day or the month first.</summary>
    public static Moment? Loosely(string text) =>
        Moment.Parse(text, DateOrder.DayFirst) ?? Moment.Parse(text, DateOrder.MonthFirst);

    public bool IsNull(Row row) => Row.IsNull(row[column]) || row[column] is "NaT" or "-";

    /// <param name="date">The row's date, where another column has it.</param>
    public Moment? Read(Row row, LocalDate? date)
    {
        var cell = row[column];
        WindowSeconds = 0;
        if (cell.Length == 0)
        {
            return null;
        }

        if (TableColumn.Number(cell) is { } count && numbers.Value != TimeNumbers.Clock)
        {
            var seconds = count * numbers.Value switch { TimeNumbers.Hours => 3600, TimeNumbers.Minutes => 60, _ => 1 };
            return seconds < 100 * 3600
                ? new Moment(null, (int)Math.Round(seconds), isUtc ? Offset.Zero : null)
                : throw table.Error(
                row,
                $"{cell} {SettingKey.Spell($"{numbers.Value}")} after midnight is past 99:59.",
                "Give the date in a column of its own, and the time from that day's midnight.");
        }

        var (moment, parts) = (moments.Read(row)!.Value, Split(cell));
        WindowSeconds = parts.WindowSeconds;
        return moment is not { Offset: null, Seconds: { } clock } ? moment
            : parts.Zone is { } name ? moment with { Offset = names.OffsetOf(row, name, moment.Date ?? date, clock) }
            : isUtc ? moment with { Offset = Offset.Zero }
            : moment;
    }

    private static Parts WithoutZone(string cell) => cell.AsSpan().ContainsAnyInRange('A', 'Z')
        && ZoneName().Match(cell) is { Success: true } match
        ? new(
            match.Groups["year"].Success
                ? $"{match.Groups["day"].Value} {match.Groups["year"].Value} {match.Groups["time"].Value}"
                : match.Groups["time"].Value,
            0,
            match.Groups["zone"].Value)
        : new(cell, 0, null);

    private static (string Start, int Seconds, bool CouldBeOffset)? AsWindow(string text)
    {
        if (Window().Match(text) is not { Success: true } match
            || Loosely(match.Groups["end"].Value) is not { Date: null, Seconds: { } end })
        {
            return null;
        }

        // In 2:00-2:10 PM, the half of the day is said once.
        var (start, half) = (match.Groups["start"].Value, match.Groups["half"].Value);
        var starts = half.Length > 0 && char.IsAsciiDigit(start[^1]) ? [start + " am", start + " pm"] : new[] { start };
        return starts.Select(one => (Text: one, Moment: Loosely(one)))
            .Where(one => one.Moment is { Seconds: not null, Offset: null })
            .Select(one => ((string Start, int Seconds, bool)?)(
                one.Text, Between(one.Moment!.Value.Seconds!.Value, end),
                Loosely(text)?.Offset?.Seconds is < 0 and >= -12 * 3600))
            .MinBy(window => window!.Value.Seconds);
    }

    private Parts Split(string cell)
    {
        if (cell != previous.Cell)
        {
            var parts = WithoutZone(cell);
            var isOffset = dashIsWindow is { IsValueCreated: true, Value: false }
                && parts.Start is [.., >= '0' and <= '9', '-', _, _, ':', _, _];
            previous = (cell, !isOffset && AsWindow(parts.Start) is { } window && (!window.CouldBeOffset || dashIsWindow.Value)
                ? parts with { Start = window.Start, WindowSeconds = window.Seconds }
                : parts);
        }

        return previous.Parts;
    }

    // 06:00-08:00 is a window, or six o'clock in California. An offset stays the same down the column, and a window moves.
    private bool DashIsWindow()
    {
        var (first, offsets) = ("", new HashSet<Offset>());
        foreach (var text in table.Rows.Select(row => WithoutZone(row[column]).Start))
        {
            if (AsWindow(text) is not { } window)
            {
                continue;
            }

            if (!window.CouldBeOffset || window.Seconds is 0 or > LongestWindow || IsoStamp().IsMatch(text))
            {
                return !window.CouldBeOffset;
            }

            first = first.Length > 0 ? first : text;
            offsets.Add(Loosely(text)!.Value.Offset!.Value);
        }

        var isWindow = offsets.Count > 2 || Loosely(first)!.Value.Date is not { } date
            || zone.GetUtcOffset(date.AtMidnight().InUtc().ToInstant() + Duration.FromHours(18)) != Loosely(first)!.Value.Offset;
        table.Sheet.Notes.AddIf(offsets.Count <= 2, $"{table.Sheet.Name}: read {Spelling.Quote(first)} as " + (isWindow
            ? "a window. If it is a time and its offset from UTC, write it as 2026-03-02T06:00-08:00."
            : $"a time with the offset of {zone.Id}. If it is a window, put spaces around the dash."));
        return isWindow;
    }

    [GeneratedRegex(
        """
        ^(?<start>.*[0-9][:.h]?[0-9]{2}(\s?[ap]m)?)\s*([-–—~〜～]|to|bis|til|à)\s*
        (?<end>[0-9]{1,2}[:.h]?[0-9]{2}(:[0-9]{2})?(\s?(?<half>[ap]m))?)(\s?uhr)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Window();

    [GeneratedRegex(
        """
        ^( (?<time>.*[0-9]:[0-9]{2}[-+:.0-9\s]*?(\s?[AaPp][Mm])?)\s?[(\[]?
           (?!UTC|GMT|UHR|[AP]M)(?<zone>[A-Z]{3,5}|[A-Z][a-z]+(/[A-Za-z_-]+)+)[)\]]?
        | (?<time>.*GMT[-+][0-9]{4})\s\((?<zone>.+)\)
        | (?<day>[A-Z][a-z]{2}\s[A-Z][a-z]{2}\s+[0-9]{1,2})\s(?<time>[0-9:]{8})\s(?<zone>[A-Z]{3,4})\s(?<year>[0-9]{4})
        )$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ZoneName();

    [GeneratedRegex(@"[0-9]T[0-9]|:[0-9]{2}:[0-9.]+-[0-9]{2}:?[0-9]{2}$")]
    private static partial Regex IsoStamp();

    private readonly record struct Parts(string Start, int WindowSeconds, string? Zone);
}
