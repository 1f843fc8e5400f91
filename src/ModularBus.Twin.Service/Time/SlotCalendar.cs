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

    public DateTimeOffset Show(ServiceDay day, int seconds) => Show(day.ToInstant(seconds));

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

    /// <summary>The instant that a rider asks for.</summary>
    /// <param name="date">The service day of a time that has no date; by default, today.</param>
    /// <exception cref="InputException">It cannot be read, or is too far ahead.</exception>
    public Instant Asked(string time, string? date, Instant now)
    {
        if (date is not null && TimeText.HasDate(time))
        {
            throw new InputException("Both date and time give a date.", "Leave one of the two out.");
        }

        var today = now.InZone(Zone).Date;
        var wanted = TimeText.Moment(time, Day(date is null ? today : TimeText.Date(date)));
        if (date is null && wanted >= Day(today.PlusDays(1)).Start)
        {
            // After midnight, 24:30 still belongs to the service day that is running.
            wanted = TimeText.Moment(time, Day(Today(now)));
        }

        var last = today.PlusDays(settings.BookingDays);
        return wanted.InZone(Zone).Date <= last
            ? wanted
            : throw new InputException($"{Refusal.Quote(time)} is too far ahead.", $"Book up to {Columns.Text(last)}.");
    }

    /// <summary>A time near an instant. Just after midnight, one with no date may be yesterday's, as 23:58 or 24:05 is.</summary>
    public Instant Near(string time, Instant near)
    {
        var date = near.InZone(Zone).Date;
        var today = TimeText.Moment(time, Day(date));
        return today - near > Duration.FromHours(23) ? TimeText.Moment(time, Day(date.PlusDays(-1))) : today;
    }

    /// <summary>When something that starts at an instant is to end; null where no end is given.</summary>
    /// <exception cref="InputException">It is not within a day after the start.</exception>
    public Instant? EndOf(string? until, Instant from)
    {
        var end = until is null ? (Instant?)null : Near(until, from);
        return end <= from || end > from + Duration.FromDays(1)
            ? throw new InputException(
                $"until is {Refusal.Quote(until!)}, which is not in the 24 hours after {Show(from):yyyy-MM-dd HH:mm:ss}.",
                "Give a later time, as 24:30 past midnight, or leave it out for the rest of the day.")
            : end;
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
