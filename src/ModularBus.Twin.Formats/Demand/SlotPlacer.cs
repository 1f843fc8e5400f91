using ModularBus.Twin.Core;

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

    /// <summary>
    /// Whether a time is of this service day, which includes the next morning where the timetable passes midnight.
    /// </summary>
    public bool IsOfDay(When when) =>
        when.Date is null || when.Date == day.Date
        || (when.Date == day.Date.PlusDays(1) && when.Clock is not null && clocks[^1] >= Day && Place(when) is not null);

    /// <summary>The slots for a time of this service day, or null where it is outside the timetable.</summary>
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

        // With no date, 00:30 may mean 24:30.
        return Within(
            when) ?? (when.Date is null && clock < Day && clocks[^1] >= Day ? Within(when with { Clock = clock + Day }) : null);
    }

    // Each slot stands for the usual gap between slots, and a lone slot for an hour.
    private double HoursServed() => slots.Length == 1
        ? 1
        : slots.Length * slots.Zip(slots.Skip(1), (one, next) => next - one).Order()
            .ElementAt((slots.Length - 2) / 2) / (double)Hour;

    private SlotRange? Within(When when)
    {
        if (!when.IsHour)
        {
            return Nearest(when.SecondsIn(day));
        }

        var start = when.Clock!.Value + ((when.Date ?? day.Date) == day.Date ? 0 : Day);
        bool InHour(int clock) => clock >= start && clock < start + Hour;
        var (first, middle) = (Array.FindIndex(clocks, InHour), when.SecondsIn(day) + (Hour / 2));
        return first >= 0 ? new SlotRange(first, Array.FindLastIndex(clocks, InHour) - first + 1)
            : Math.Max(slots[0] - middle, middle - slots[^1]) < section.MarginMinutes * 60 ? Nearest(middle)
            : null;
    }

    // A tie goes to the later slot, which the rider can still catch.
    private SlotRange? Nearest(int seconds)
    {
        if (Math.Max(slots[0] - seconds, seconds - slots[^1]) > section.MarginMinutes * 60)
        {
            return null;
        }

        var next = Array.BinarySearch(slots, seconds) is var index && index < 0 ? ~index : index;
        var isEarlier = next == slots.Length || (next > 0 && seconds - slots[next - 1] < slots[next] - seconds);
        return new SlotRange(isEarlier ? next - 1 : next, 1);
    }
}
