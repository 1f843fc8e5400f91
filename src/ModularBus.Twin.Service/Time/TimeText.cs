using System.Text.RegularExpressions;
using NodaTime.Text;

namespace ModularBus.Twin.Service;

/// <summary>Reads the dates and times that callers write.</summary>
internal static partial class TimeText
{
    private const int FirstYear = 1970;
    private const int LastYear = 2999;

    /// <exception cref="InputException">The text is no date.</exception>
    public static LocalDate Date(string text) =>
        LocalDatePattern.Iso.Parse(text) is { Success: true, Value: { Year: >= FirstYear and <= LastYear } date } ? date
        : throw new InputException(
            $"{Refusal.Quote(text)} is not a date from {FirstYear} to {LastYear}.", "Write it as 2026-03-02.");

    /// <summary>Whether the text starts with a date, as opposed to being a time of day alone.</summary>
    public static bool HasDate(string text) => DateAndTime().IsMatch(text.Trim());

    /// <summary>A date and time in ISO 8601, which is local where it has no offset; or a time on the given service day.</summary>
    /// <exception cref="InputException">The text is neither, or the clocks skip that time.</exception>
    public static Instant Moment(string text, ServiceDay day)
    {
        var match = DateAndTime().Match(text.Trim());
        if (!match.Success)
        {
            return text.Length <= 20 && !text.Any(char.IsLetter) ? day.ToInstant(day.Parse(text)) : throw Unreadable(text);
        }

        var dated = day with { Date = Date(match.Groups["date"].Value) };
        var (time, offset) = (match.Groups["time"].Value, match.Groups["offset"].Value.ToUpperInvariant());
        if (offset.Length == 0)
        {
            return dated.ToInstant(dated.Parse(time));
        }

        var utc = dated with { Zone = DateTimeZone.Utc };
        return OffsetPattern.GeneralInvariantWithZ.Parse(
            offset.Length == 5 ? offset.Insert(3, ":") : offset) is { Success: true } parsed
            ? utc.ToInstant(utc.Parse(time) - parsed.Value.Seconds)
            : throw Unreadable(text);
    }

    private static InputException Unreadable(string text) =>
        new(
            $"{Refusal.Quote(text)} is not a time.",
            "Write it as 08:15, as 2026-03-02T08:15, or with an offset as 2026-03-02T08:15:00+09:00.");

    [GeneratedRegex(@"^(?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})[Tt ](?<time>[0-9]{2}:[0-9]{2}(:[0-9]{2})?)(\.[0-9]+)?(?<offset>[Zz]|[+-][0-9]{2}(:?[0-9]{2})?)?$")]
    private static partial Regex DateAndTime();
}
