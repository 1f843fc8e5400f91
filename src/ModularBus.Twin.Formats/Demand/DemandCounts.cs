using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>The riders of one row or cell. An end is null where the network has no such station.</summary>
internal readonly record struct DemandCount(int? Origin, int? Destination, double Riders, When When)
{
    public bool IsTrip => Origin is not null && Destination is not null && Origin != Destination;
}

/// <summary>Everything in a demand table, before it meets a timetable.</summary>
internal sealed record DemandCounts(string File, IReadOnlyList<DemandCount> All)
{
    public static DemandCounts None { get; } = new("", []);

    /// <summary>The names in the table that are no station of the network.</summary>
    public IReadOnlyCollection<string> Unknown { get; init; } = [];

    /// <summary>The busiest day, told among the days found; null where the table has no dates.</summary>
    public LocalDate? ChooseDay(OptionNames options, Notes notes)
    {
        var days = Days();
        if (days.Count > 1)
        {
            notes.Add(
                $"{File} has riders on {DescribeDays()}. Took the busiest, {Timetable.Iso(days.MaxBy(day => day.Value).Key)}; "
                + $"choose another with {options.Give("date", "YYYY-MM-DD")}.");
        }

        return days.Count == 0 ? null : days.MaxBy(day => day.Value).Key;
    }

    public List<KeyValuePair<LocalDate, double>> Days() =>
    [
        .. All.Where(count => count.When.Date is not null)
            .AggregateBy(count => count.When.Date!.Value, 0.0, (riders, count) => riders + count.Riders)
            .OrderBy(day => day.Key),
    ];

    public string DescribeDays() => Spelling.Some(Days().Select(day => $"{Timetable.Iso(day.Key)} ({day.Value:N0})"), 31);

    /// <summary>
    /// The first and last of the slots, a step apart, that reach all of a day's riders; null where none has a time.
    /// </summary>
    public (int First, int Last)? Span(ServiceDay day, int stepSeconds)
    {
        var times = All.Where(
            count => count is { IsTrip: true, Riders: > 0, When.Clock: not null } && (count.When.Date ?? day.Date) == day.Date)
            .Select(count => count.When).Distinct().Select(when => (Start: when.SecondsIn(day), when.IsHour)).ToList();
        if (times.Count == 0)
        {
            return null;
        }

        var first = times.Min(time => time.Start) / stepSeconds * stepSeconds;
        var latest = times.Max(time => time.Start + (time.IsHour ? 3599 : 0));
        var last = latest / stepSeconds * stepSeconds;
        return (first, times.Exists(time => !time.IsHour && time.Start > last + 1800) ? last + stepSeconds : last);
    }
}
