using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace ModularBus.Twin.Core;

/// <summary>
/// A day of service in a time zone. Every time in a plan or a simulation is in seconds elapsed since <see cref="Start"/>,
/// so arithmetic is right across midnight and clock changes. This type converts those seconds to and from the clock.
/// </summary>
public sealed partial record ServiceDay(LocalDate Date, DateTimeZone Zone)
{
    private static readonly OffsetPattern OffsetText = OffsetPattern.CreateWithInvariantCulture("+HH:mm");

    /// <summary>The first instant of the date.</summary>
    public Instant Start => Zone.ResolveLocal(Date.AtMidnight(), NodaTime.TimeZones.Resolvers.LenientResolver).ToInstant();

    public Instant ToInstant(double seconds) => Start + Duration.FromSeconds(seconds);

    public int ToSeconds(Instant instant) => (int)Math.Floor((instant - Start).TotalSeconds);

    /// <summary>What the clock shows, in seconds after this date's 00:00. It passes 24 hours after midnight.</summary>
    public int ClockSeconds(int seconds) =>
        (int)Period.Between(Date.AtMidnight(), ToInstant(seconds).InZone(Zone).LocalDateTime, PeriodUnits.Seconds).Seconds;

    /// <summary>The hour on the clock, from 0 to 23.</summary>
    public int ClockHour(int seconds) => ToInstant(seconds).InZone(Zone).Hour;

    /// <summary>
    /// The clock time as <c>08:15:00</c>, or <c>24:30:00</c> past midnight. In the second pass through a repeated hour the
    /// UTC offset follows, as in <c>01:30:00-05:00</c>.
    /// </summary>
    public string Format(int seconds) => Format(seconds, withSeconds: true);

    /// <summary>As <see cref="Format(int)"/>, but a whole minute is written <c>08:15</c>. Slots are named this way.</summary>
    public string Label(int seconds) => Format(seconds, withSeconds: ClockSeconds(seconds) % 60 != 0);

    /// <summary>
    /// Reads a time written by <see cref="Format(int)"/> or <see cref="Label"/>. A repeated time with no offset is its first pass.
    /// </summary>
    /// <exception cref="InputException">The text is no time, or the clocks skip that time.</exception>
    public int Parse(string text)
    {
        var match = ClockText().Match(text.Trim());
        if (!match.Success)
        {
            throw new InputException($"\"{text}\" is not a time.", "Write it as 08:15 or 08:15:30, and as 24:30 past midnight.");
        }

        int Part(int group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var passes = Zone.MapLocal(Date.AtMidnight().PlusSeconds((Part(1) * 3600) + (Part(2) * 60) + Part(3)));
        if (passes.Count == 0)
        {
            throw new InputException(
                $"The clocks in {Zone.Id} skip {text} on the service day {LocalDatePattern.Iso.Format(Date)}.",
                "Use a time before or after the skipped hour.");
        }

        var offset = match.Groups[4].Value;
        foreach (var pass in (ReadOnlySpan<ZonedDateTime>)[passes.First(), passes.Last()])
        {
            if (offset.Length == 0 || offset == OffsetText.Format(pass.Offset))
            {
                return ToSeconds(pass.ToInstant());
            }
        }

        throw new InputException(
            $"The offset in \"{text}\" is not that of {Zone.Id} at that time.",
            $"Leave it out, or write {OffsetText.Format(passes.Last().Offset)}.");
    }

    private string Format(int seconds, bool withSeconds)
    {
        var clock = ClockSeconds(seconds);
        var (sign, size) = (clock < 0 ? "-" : "", Math.Abs(clock));
        var text = $"{sign}{size / 3600:00}:{size / 60 % 60:00}" + (withSeconds ? $":{size % 60:00}" : "");
        var zoned = ToInstant(seconds).InZone(Zone);
        return Zone.MapLocal(zoned.LocalDateTime).First() == zoned ? text : text + OffsetText.Format(zoned.Offset);
    }

    [GeneratedRegex(@"^([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?([+-][0-9]{2}:[0-9]{2})?$")]
    private static partial Regex ClockText();
}
