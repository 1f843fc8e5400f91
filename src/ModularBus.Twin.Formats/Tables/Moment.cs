using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>A date, a clock time or both, as written in a cell.</summary>
/// <param name="Seconds">The clock time since 00:00, which may pass 24 hours.</param>
/// <param name="Offset">From UTC, where the cell gives it.</param>
internal readonly partial record struct Moment(LocalDate? Date, int? Seconds, Offset? Offset)
{
    private const RegexOptions Loose =
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace;
    private const string Months = "jan feb mar apr may jun jul aug sep oct nov dec";

    /// <summary>Reads any usual spelling, or gives null. The order matters only to a date such as 11/6/2016.</summary>
    public static Moment? Parse(string text, DateOrder order)
    {
        if (FromNumber(text) is { } counted)
        {
            return counted;
        }

        if (DayZero().Match(text) is { Success: true } zero && TimeIn(text[zero.Length..]) is { } alone)
        {
            return alone;
        }

        var match = DateText().Match(text);
        var date = match.Success ? DateIn(match, order) : null;
        var rest = match.Success ? text[match.Length..] : text;
        return match.Success && date is null ? null
            : date is not null && rest.Length == 0 ? new Moment(date, null, null)
            : TimeIn(rest) is { } time ? time with { Date = date }
            : null;
    }

    private static int Number(Match match, string group) =>
        match.Groups[group] is { Success: true } digits ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    // Unix time in seconds or milliseconds, and a spreadsheet's count of days, which shows when a cell loses its format.
    private static Moment? FromNumber(string text)
    {
        if (text.Length < 5 || text.Contains(':')
            || !double.TryParse(
                text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        if (number is (>= 1e9 and < 2e9) or (>= 1e12 and < 2e12))
        {
            var utc = Instant.FromUnixTimeSeconds((long)(number < 1e12 ? number : number / 1000)).InUtc();
            return new Moment(utc.Date, (int)(utc.TickOfDay / NodaConstants.TicksPerSecond), NodaTime.Offset.Zero);
        }

        var seconds = (int)Math.Round(number % 1 * 86_400);
        return number is >= 30_000 and < 60_000 && text[0] != '0'
            ? new Moment(new LocalDate(1899, 12, 30).PlusDays((int)number), seconds == 0 ? null : seconds, null)
            : text is ['0', '.' or ',', ..] ? new Moment(null, seconds, null) : null;
    }

    private static LocalDate? DateIn(Match match, DateOrder order)
    {
        var (year, month, day) = (Number(match, "year"), Number(match, "month"), Number(match, "day"));
        if (match.Groups["name"].Success)
        {
            month = (Months.IndexOf(match.Groups["name"].Value, StringComparison.OrdinalIgnoreCase) + 4) / 4;
        }
        else if (match.Groups["either"].Success && order == DateOrder.MonthFirst)
        {
            (day, month) = (month, day);
        }

        year += year >= 100 ? 0 : year < 70 ? 2000 : 1900;
        return year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1
            && day <= CalendarSystem.Iso.GetDaysInMonth(year, month)
            ? new LocalDate(year, month, day)
            : null;
    }

    private static Moment? TimeIn(string text)
    {
        var match = TimeText().Match(text);
        var (hour, half) = (Number(match, "hour"), match.Groups["half"].Value.ToLowerInvariant());
        if (!match.Success || hour > (half.Length > 0 ? 12 : text.Contains(':', StringComparison.Ordinal) ? 99 : 47)
            || Number(match, "east") > 14)
        {
            return null;
        }

        hour = half.Length == 0 ? hour : (hour % 12) + (half is "p" or "午後" ? 12 : 0);
        var east = ((Number(match, "east") * 60) + Number(match, "eastMinute")) * (match.Groups["sign"].Value is "+" ? 60 : -60);
        return new Moment(
            null,
            (hour * 3600) + (Number(match, "minute") * 60) + Number(match, "second"),
            match.Groups["sign"].Success || match.Groups["utc"].Success ? NodaTime.Offset.FromSeconds(east) : null);
    }

    // Where spreadsheets, databases and data tools put a time that has no date.
    [GeneratedRegex(@"^(1899-12-3[01]|(1900|1904|1970|0001)-01-01|(30[./]12|12/30)[./]1899|0?1[./]0?1[./]19(00|04|70))[T ]")]
    private static partial Regex DayZero();

    [GeneratedRegex(
        """
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
        ( (?<year>[0-9]{4})[-/.年]\s?(?<month>[0-9]{1,2})[-/.月]\s?(?<day>[0-9]{1,2})日?
        | (?<year>(19|20)[0-9]{2})(?<month>[0-9]{2})(?<day>[0-9]{2})
        | (?<day>[0-9]{1,2})\.\s?(?<month>[0-9]{1,2})\.\s?(?<year>[0-9]{4}|[0-9]{2}(?=\s))
        | (?<either>(?<day>[0-9]{1,2})[-/](?<month>[0-9]{1,2})[-/](?<year>[0-9]{4}|[0-9]{2}))
        | (?<day>[0-9]{1,2})(st|nd|rd|th|\.)?[-/\s]?(?<name>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?,?[-/\s]?(?<year>[0-9]{4}|[0-9]{2})
        | (?<name>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?[-\s]+(?<day>[0-9]{1,2})(st|nd|rd|th)?,?[-\s]+(?<year>[0-9]{4})
        | (?<day>[0-9]{2})\.(?<month>[0-9]{2})\.(?<year>[0-9]{2})$(?<!^([01][0-9]|2[0-3]).*00)
        )(\s?\(.\))?(T|,?\s+(at\s+)?|[_:]|$|(?=[0-9]{4}([0-9]{2})?$))
        """,
        Loose)]
    private static partial Regex DateText();

    [GeneratedRegex(
        """
        ^(?<half>午前|午後)?\s?
        ( (?<hour>[0-9]{1,2})\s?[:.h時]\s?(?<minute>[0-5][0-9]|(?<=時)[0-9])分?([:.]?(?<second>[0-5][0-9])秒?([.,][0-9]+)?)?
        | (?<hour>[0-9]{1,2})(?<minute>[0-5][0-9])(?<second>[0-5][0-9])??
        | (?<hour>[0-9]{1,2})(h|時|(?=\s?[ap]))
        )\s?((?<half>[ap])\.?\s?m\.?|uhr|h)?\s?(?<utc>z|utc|gmt)?
        ((?<sign>[-+−])(?<east>[0-9]{1,2})(:?(?<eastMinute>00|30|45))?)?(\s?\[.+\]|\sutc)?$
        """,
        Loose)]
    private static partial Regex TimeText();
}
