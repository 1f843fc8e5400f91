using ModularBus.Twin.Core;
using NodaTime;
using NodaTime.Text;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Gives the service day and its slots from the <c>timetable</c> section, and from the demand where that is silent.
/// </summary>
internal sealed class Timetable(TimetableSection section, SettingNode node)
{
    /// <summary>A Monday on which no clocks change. It is fixed, so that equal input gives equal output on any day.</summary>
    public static readonly LocalDate DefaultDate = new(2026, 1, 5);

    public DateTimeZone Zone { get; } = At(node.At("zone"), () => ParseZone(section.Zone));

    public LocalDate? GivenDate => section.Date is { } text ? At(node.At("date"), () => ParseDate(text)) : null;

    public static DateTimeZone ParseZone(string id)
    {
        var ids = DateTimeZoneProviders.Tzdb.Ids;
        if (DateTimeZoneProviders.Tzdb.GetZoneOrNull(ids.FirstOrDefault(known => known.Equals(id, StringComparison.OrdinalIgnoreCase)) ?? id) is { } zone)
        {
            return zone;
        }

        var near = ids.FirstOrDefault(known => Spelling.Fold(known.Split('/')[^1]) == Spelling.Fold(id.Split('/')[^1]))
            ?? NodaTime.TimeZones.TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(id)
            ?? Spelling.Nearest(id, ids);
        throw new InputException(
            $"{Spelling.Quote(id)} is not an IANA time zone.", near is null
                ? "Give one such as Europe/Oslo."
                : $"Did you mean {near}?");
    }

    public static LocalDate ParseDate(string text) =>
        Moment.Parse(text, DateOrder.DayFirst) is { Date: { } date, Seconds: null } moment
            && (Moment.Parse(text, DateOrder.MonthFirst) ?? moment) == moment
            ? date
            : throw new InputException($"{Spelling.Quote(text)} is not a date, or could be two.", "Write it as 2026-03-02.");

    public static string Iso(LocalDate date) => LocalDatePattern.Iso.Format(date);

    public ServiceDay Day(DemandCounts demand, Notes notes) =>
        new(GivenDate ?? demand.ChooseDay(new OptionNames("timetable"), notes) ?? DefaultDate, Zone);

    public IReadOnlyList<int> SlotSeconds(ServiceDay day, DemandCounts demand, Notes notes)
    {
        var range = ((string[])["first", "last", "everyMinutes"])
            .Select(key => node.Members.GetValueOrDefault(key))
            .Where(key => key is { Kind: not System.Text.Json.JsonValueKind.Null }).ToList();

        // Either form, given with --set, replaces the other in the file.
        var listWins = node.At("slots").IsOverride && range.TrueForAll(key => !key!.IsOverride);
        var rangeWins = !node.At("slots").IsOverride && range.Count > 0 && range.TrueForAll(key => key!.IsOverride);
        return section.Slots is null || rangeWins ? Regular(day, demand, notes)
            : range.Count == 0 || listWins ? Listed(day, section.Slots)
            : throw node.At("slots").Error(
                "The timetable has both slots and first, last or everyMinutes.", "Keep one of the two forms.");
    }

    /// <summary>The time that a key of the section holds, in seconds since the start of the day.</summary>
    public int Time(ServiceDay day, string key, string text) => Time(day, text, node.At(key));

    public static T At<T>(SettingNode place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw place.Error(error.Cause, error.Remedy);
        }
    }

    private static int Time(ServiceDay day, string text, SettingNode place) =>
        At(place, () => day.Parse(text)) is var seconds && seconds < 49 * 3600
            ? seconds
            : throw place.Error($"{text} is more than a day past midnight.", "Give a time before 48:00.");

    private List<int> Listed(ServiceDay day, IReadOnlyList<string> times)
    {
        var slots = new SortedSet<int>();
        foreach (var (index, time) in times.Index())
        {
            var place = node.At("slots").Items.ElementAtOrDefault(index) ?? node.At("slots");
            if (!slots.Add(Time(day, time, place)))
            {
                throw place.Error($"The slot {time} is listed twice.", "Keep one of them.");
            }
        }

        return [.. slots];
    }

    // Steps are in elapsed time, so a repeated hour gets its slots twice and a skipped hour gets none.
    private List<int> Regular(ServiceDay day, DemandCounts demand, Notes notes)
    {
        var step = section.EveryMinutes * 60;
        var span = demand.Span(day, step);
        int? givenLast = section.Last is null ? null : Time(day, section.Last, node.At("last"));
        var first = section.First is null
            ? Math.Min(span?.First ?? day.Parse("08:00"), givenLast ?? int.MaxValue)
            : Time(day, section.First, node.At("first"));
        var last = givenLast ?? Math.Max(first, span?.Last ?? first);
        if (last < first)
        {
            throw node.At("last").Error(
                $"The last slot, {section.Last}, is before the first, {section.First}.", "Write a time past midnight as 24:30.");
        }

        var count = ((last - first) / step) + 1;
        if (count > Limits.Slots)
        {
            throw node.At("everyMinutes").Error(
                $"The timetable has {count:N0} slots, and the limit is {Limits.Slots:N0}.", "Raise everyMinutes.");
        }

        if (section.First is null || section.Last is null)
        {
            notes.Add("The timetable has no slots, or no first and last, so it has "
                + (count == 1 ? $"one slot, at {day.Label(first)}." : $"{count} slots from {day.Label(first)}, "
                + $"every {section.EveryMinutes} minutes."));
        }

        return [.. Enumerable.Range(0, count).Select(index => first + (index * step))];
    }
}
