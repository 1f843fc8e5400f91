using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>The riders of one row or cell. An end is null where the network has no such station.</summary>
internal readonly record struct DemandCount(int? Origin, int? Destination, double Riders, When When)
{
    /// <summary>The line of the file, or 0.</summary>
    public int Line { get; init; }

    /// <summary>Why the row's own cells rule its riders out, as <see cref="SlotFiller"/> names reasons; or null.</summary>
    public string? Skipped { get; init; }

    /// <summary>What else the row asks for. It is read only for a whole-day plan.</summary>
    public BookingTerms? Terms { get; init; }

    /// <summary>Where its riders start and end, if the table was read without stations.</summary>
    public Doors? Doors { get; init; }

    public bool IsTrip => Skipped is null && Origin is not null && Destination is not null && Origin != Destination;
}

internal sealed record Doors(Position? From, Position? To);

/// <summary>Everything in a demand table, before it meets a timetable.</summary>
internal sealed record DemandCounts(string File, IReadOnlyList<DemandCount> All)
{
    public static DemandCounts None { get; } = new("", []);

    /// <summary>The names in the table that are no station of the network.</summary>
    public IReadOnlyCollection<string> Unknown { get; init; } = [];

    /// <summary>The day that was taken, where the table numbers or names its days and has several.</summary>
    public string? DayTaken { get; init; }

    /// <summary>Where the table numbers or names its days: each with its rows, none skipped as of another day.</summary>
    public IEnumerable<(string Day, IReadOnlyList<DemandCount> Rows)> NamedDays { get; init; } = [];

    /// <summary>Whether a row with a time is a party that travels together, rather than a count.</summary>
    public bool RowsAreParties { get; init; }

    public bool HasArrivals => All.Any(count => count.When.IsArrival);

    /// <summary>The same riders, with the fastest ride of each who gave a time of arrival.</summary>
    public DemandCounts WithRides(Network network)
    {
        int Ride(DemandCount count) =>
            (int)Math.Ceiling((60 * (network.FastestFrom(count.Origin!.Value).MinutesTo(count.Destination!.Value) ?? 0)) - 1e-6);
        DemandCount Timed(DemandCount count) =>
            count is { IsTrip: true, When.IsArrival: true }
                ? count with { When = count.When with { RideSeconds = Ride(count) } }
                : count;
        return HasArrivals ? this with { All = [.. All.Select(Timed)] } : this;
    }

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
            .AggregateBy(
                count => count.When.Date!.Value, 0.0, (riders, count) => riders + (count.Skipped is null ? count.Riders : 0))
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
            .Select(count => count.When).Distinct().Select(when => (When: when, Start: Math.Max(0, when.DepartureIn(day))))
            .ToList();
        int Before(int seconds) => seconds / stepSeconds * stepSeconds;
        int LastFor(When when, int start)
        {
            var (early, late) = (start - Before(start), Before(start) + stepSeconds - start);
            var needsNext = early > 1800 || (!when.IsArrival && early > 0 && (late <= early || late <= when.WindowSeconds));
            return when.IsHour ? Before(start + 3599) : Before(start) + (needsNext ? stepSeconds : 0);
        }

        return times.Count == 0
            ? null
            : (Before(times.Min(time => time.Start)), times.Max(time => LastFor(time.When, time.Start)));
    }
}
