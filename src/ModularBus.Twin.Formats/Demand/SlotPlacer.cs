using ModularBus.Twin.Core;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>The consecutive slots that share a count evenly.</summary>
/// <param name="Factor">What the count is multiplied by, where it stands for less than all of those slots.</param>
internal readonly record struct SlotRange(int First, int Count, double Factor = 1);

/// <summary>Decides which slots a time belongs to.</summary>
internal sealed class SlotPlacer(ServiceDay day, IReadOnlyList<int> slotSeconds, DemandSection section)
{
    private const int Hour = 3600;
    private const int Day = 24 * Hour;
    private readonly int[] slots = [.. slotSeconds];
    private readonly int[] clocks = [.. slotSeconds.Select(day.ClockSeconds)];

    /// <summary>The most seconds by which a rider between two slots is moved to one of them.</summary>
    public int Reach => Math.Max(Hour, section.MarginMinutes * 60);

    /// <summary>
    /// Whether a time is of this service day. That includes the next morning where the timetable passes midnight, and a time
    /// of the day before that is written past 24:00.
    /// </summary>
    public bool IsOfDay(When when) =>
        when.Date is null || when.Date == day.Date
        || (when.Clock is { } clock
            && (when.Date == day.Date.PlusDays(1) ? TakesNextMorning(when) : when.Date == day.Date.PlusDays(-1) && clock >= Day)
            && Place(when) is not null);

    /// <summary>Whether a time lies between the first slot and the last.</summary>
    public bool IsAmongSlots(When when) => when.DepartureIn(day) is var seconds && seconds > slots[0] && seconds < slots[^1];

    /// <summary>The seconds between the time that riders asked for and their slot.</summary>
    public int Moved(When when, SlotRange range) =>
        when is { Clock: not null, IsHour: false } && (slots[range.First] - when.DepartureIn(day)) % Day is var late
            ? Math.Min(Math.Abs(late), Day - Math.Abs(late)) - when.WindowSeconds
            : 0;

    /// <summary>The slots for a time of this service day, or null where none is near.</summary>
    public SlotRange? Place(When when)
    {
        if (when.Clock is not { } clock)
        {
            return new SlotRange(0, slots.Length, section.Per switch
            {
                CountPeriod.Day => 1,
                CountPeriod.Hour => HoursServed(),
                _ => slots.Length,
            });
        }

        return Within(MeansNextMorning(when) ? when with { Clock = clock + Day } : when);
    }

    /// <summary>Whether a time with no date, such as 00:30, fits the timetable only as 24:30.</summary>
    public bool MeansNextMorning(When when) => when is { Date: null, Clock: < Day } && clocks[^1] >= Day
        && Within(when) is null && Within(when with { Clock = when.Clock + Day }) is not null;

    // Each slot stands for the usual gap between slots, and a lone slot for an hour.
    private double HoursServed() => slots.Length == 1
        ? 1
        : slots.Length * slots.Zip(slots.Skip(1), (one, next) => next - one).Order()
            .ElementAt((slots.Length - 2) / 2) / (double)Hour;

    private bool TakesNextMorning(When when) =>
        section.NextMorning && (clocks[^1] >= Day || (when.IsArrival && when.RideSeconds > when.Clock));

    private SlotRange? Within(When when)
    {
        if (!when.IsHour)
        {
            var seconds = when.DepartureIn(day);
            var next = FirstFrom(seconds);
            return when.IsArrival ? IfNear(FirstFrom(seconds + 1) - 1, seconds, when.WindowSeconds)
                : next < slots.Length && slots[next] <= seconds + when.WindowSeconds ? new SlotRange(next, 1)
                : Nearest(seconds, seconds + when.WindowSeconds);
        }

        var start = when.Clock!.Value + (Period.DaysBetween(day.Date, when.Date ?? day.Date) * Day);
        bool InHour(int clock) => clock >= start && clock < start + Hour;
        var (first, middle) = (Array.FindIndex(clocks, InHour), when.SecondsIn(day) + (Hour / 2));
        return first >= 0 ? new SlotRange(first, Array.FindLastIndex(clocks, InHour) - first + 1)
            : Math.Max(slots[0] - middle, middle - slots[^1]) < section.MarginMinutes * 60 ? Nearest(middle, middle)
            : null;
    }

    private int FirstFrom(int seconds) => Array.BinarySearch(slots, seconds) is var index && index < 0 ? ~index : index;

    // A tie goes to the later slot, which the rider can still catch.
    private SlotRange? Nearest(int start, int end)
    {
        var next = FirstFrom(start);
        var isEarlier = next == slots.Length || (next > 0 && start - slots[next - 1] < slots[next] - end);
        return isEarlier ? IfNear(next - 1, start) : IfNear(next, end);
    }

    private SlotRange? IfNear(int slot, int seconds, int window = 0)
    {
        var reach = seconds < slots[0] || seconds > slots[^1] ? section.MarginMinutes * 60 : Reach;
        return slot >= 0 && Math.Abs(slots[slot] - seconds) - window <= reach ? new SlotRange(slot, 1) : null;
    }
}
