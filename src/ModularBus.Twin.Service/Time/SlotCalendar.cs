using System.Collections.Concurrent;

namespace ModularBus.Twin.Service;

/// <summary>One slot of one service day.</summary>
/// <param name="Seconds">The time since the start of that day.</param>
internal readonly record struct SlotKey(LocalDate Date, int Seconds);

/// <summary>
/// The scenario's timetable, repeated every day by the clock. On the days when clocks change, a skipped time has no slot,
/// and a repeated time has one, on its first pass.
/// </summary>
internal sealed class SlotCalendar(Scenario scenario, ServiceSettings settings)
{
    // A service day may run until 49:00.
    private const int DaysOfOverlap = 2;
    private const int MostDaysKept = 1000;

    private readonly ConcurrentDictionary<LocalDate, (Instant Start, SlotKey[] Slots)> days = [];

    public DateTimeZone Zone => scenario.Day.Zone;

    public ServiceDay Day(LocalDate date) => new(date, Zone);

    public IReadOnlyList<SlotKey> SlotsOn(LocalDate date) => Layout(date).Slots;

    /// <summary>Such as <c>08:15</c>.</summary>
    public string Label(SlotKey slot) => Day(slot.Date).Label(slot.Seconds);

    /// <summary>Such as <c>2026-03-02 08:15</c>.</summary>
    public string Name(SlotKey slot) => $"{Columns.Text(slot.Date)} {Label(slot)}";

    public Instant Departs(SlotKey slot) => Layout(slot.Date).Start + Duration.FromSeconds(slot.Seconds);

    public Instant Closes(SlotKey slot) => Departs(slot) - Duration.FromMinutes(settings.CutOffMinutes);

    public Instant PlanDue(SlotKey slot) => Departs(slot) - Duration.FromMinutes(settings.PlanDueMinutes);

    public Instant DecisionDue(SlotKey slot) => Departs(slot) - Duration.FromMinutes(settings.DecisionDueMinutes);

    /// <summary>An instant as the API writes it: to the second, with the zone's offset.</summary>
    public DateTimeOffset Show(Instant instant) =>
        Instant.FromUnixTimeSeconds(instant.ToUnixTimeSeconds()).InZone(Zone).ToDateTimeOffset();

    /// <summary>The date on the calendar, or an earlier one whose buses may still be running.</summary>
    public LocalDate Today(Instant now)
    {
        var date = now.InZone(Zone).Date;
        var longestTrip = Duration.FromMinutes(scenario.Fleet.MaxRouteMinutes + scenario.Transfers.MaxStartDelayMinutes);
        return SlotsOn(date.PlusDays(-1)) is [.., var last] && now < Departs(last) + longestTrip
            && (SlotsOn(date) is not [var first, ..] || now < Departs(first))
            ? date.PlusDays(-1)
            : date;
    }

    /// <summary>The slots that depart in a span of time, ends included, day by day.</summary>
    public IEnumerable<SlotKey> Between(Instant from, Instant until)
    {
        var last = until.InZone(Zone).Date;
        for (var date = from.InZone(Zone).Date.PlusDays(-DaysOfOverlap); date <= last; date = date.PlusDays(1))
        {
            var (start, slots) = Layout(date);
            var (least, most) = ((from - start).TotalSeconds, (until - start).TotalSeconds);
            foreach (var slot in slots)
            {
                if (slot.Seconds >= least && slot.Seconds <= most)
                {
                    yield return slot;
                }
            }
        }
    }

    /// <summary>The slots whose cut-off is still to come, over the next few days, in order of time.</summary>
    public IEnumerable<SlotKey> Upcoming(Instant now) =>
        Between(now, now + Duration.FromMinutes(settings.CutOffMinutes) + Duration.FromDays(3))
            .Where(slot => Closes(slot) > now).OrderBy(Departs);

    /// <summary>The riders whom the scenario's demand puts in the slot at this time of day.</summary>
    public IReadOnlyList<RiderGroup> DemandOf(SlotKey slot)
    {
        var clock = Day(slot.Date).ClockSeconds(slot.Seconds);
        var own = slot.Date == scenario.Day.Date
            ? scenario.FindSlot(slot.Seconds)
            : scenario.Slots.FirstOrDefault(each => scenario.Day.ClockSeconds(each.Seconds) == clock);
        return own?.Groups ?? [];
    }

    private (Instant Start, SlotKey[] Slots) Layout(LocalDate date)
    {
        if (days.TryGetValue(date, out var known))
        {
            return known;
        }

        if (days.Count > MostDaysKept)
        {
            days.Clear();
        }

        var day = Day(date);
        var seconds = date == scenario.Day.Date
            ? scenario.Slots.Select(slot => slot.Seconds)
            : from slot in scenario.Slots
              let passes = Zone.MapLocal(date.AtMidnight().PlusSeconds(scenario.Day.ClockSeconds(slot.Seconds)))
              where passes.Count > 0
              select day.ToSeconds(passes.First().ToInstant());
        return days[date] = (day.Start, [.. seconds.Distinct().Order().Select(each => new SlotKey(date, each))]);
    }
}
