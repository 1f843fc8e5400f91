using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Makes a booking of each row for a whole-day plan, or counts its riders as skipped with the reason.</summary>
internal sealed class BookingList(Scenario scenario, DemandCounts demand, IReadOnlyList<int> slotSeconds, DemandSection section)
{
    private const int Day = 24 * 3600;
    private const int LongestOvernight = 6 * 3600;
    private const string OrSlots = "or plan counts of riders with --set planning.horizon=slot.";

    private readonly SlotPlacer placer = new(scenario.Day, slotSeconds, section);
    private readonly Scenario empty = scenario with { Slots = [.. slotSeconds.Select(seconds => new Slot(seconds, []))] };

    private readonly TrafficClock traffic = new(scenario);

    public Scenario Fill(Notes notes)
    {
        var (rows, skipped) = (new List<DemandCount>(), new Dictionary<string, double>());
        foreach (var count in demand.All.Where(count => count.Riders > 0))
        {
            if (SlotFiller.ReasonToSkip(count, placer.IsOfDay(count.When)) is { } reason)
            {
                skipped[reason] = skipped.GetValueOrDefault(reason) + count.Riders;
                continue;
            }

            rows.Add(rows.Count < Limits.Bookings ? count : throw Error(
                count, $"The day has more than {Limits.Bookings:N0} bookings, which is the limit.",
                $"Keep to a smaller area, {OrSlots}"));
        }

        var (bookings, lines) = (new List<Booking>(), new Dictionary<string, int>());
        foreach (var row in rows)
        {
            bookings.Add(BookingOf(row, bookings.Count));
            if (!lines.TryAdd(bookings[^1].Id, row.Line))
            {
                throw Error(
                    row, $"The id {Spelling.Quote(bookings[^1].Id)} is already on line {lines[bookings[^1].Id]}.",
                    "Give each booking its own id, or remove the row if it is a copy.");
            }
        }

        SlotFiller.RequireWithinLimits(rows.Sum(row => row.Riders), 0, demand.File);
        SlotFiller.NoteEmptyDay(rows.Count == 0 && skipped.ContainsKey(SlotFiller.AnotherDay), demand, scenario.Day, notes);
        var bySlot =
            bookings.ToLookup(booking => booking.SlotSeconds, one => new RiderGroup(one.Origin, one.Destination, one.Riders));
        return scenario with
        {
            Bookings = bookings,
            Slots = [.. slotSeconds.Select(seconds => new Slot(seconds, WholeRiders.Merge(bySlot[seconds])))],
            Skipped = SlotFiller.InOrder(skipped),
        };
    }

    private Booking BookingOf(DemandCount row, int position)
    {
        if (row.When is { Clock: null } or { IsHour: true })
        {
            throw Error(
                row,
                $"The riders have {(row.When.IsHour ? "an hour" : "no time")}, and a whole-day plan needs a time for each "
                    + "booking.",
                $"Give a time, earliest, latest, arriveAfter or arriveBy, {OrSlots}");
        }

        if (!double.IsInteger(row.Riders) || row.Riders > Limits.RidersPerSlot)
        {
            throw Error(row, $"A booking cannot have {row.Riders} riders.", $"Give each party as a whole number, {OrSlots}");
        }

        var terms = row.Terms ?? BookingTerms.Of(row.When);
        var id = terms.Id.Length > 0 ? terms.Id : $"line {(row.Line > 0 ? row.Line : position + 2)}";
        var booking = WithTimes(new Booking(id, row.Origin!.Value, row.Destination!.Value, (int)row.Riders, 0), row, terms) with
        {
            MaxRideMinutes = terms.MaxRideMinutes,
            BoardingSeconds = terms.BoardingSeconds,
            AlightingSeconds = terms.AlightingSeconds,
            Wheelchairs = terms.Wheelchairs,
        };
        return (TimeFault(booking) ?? DayRules.PartyFault(booking, scenario.Fleet)) is var (cause, remedy)
            ? throw Error(row, cause, remedy)
            : booking with { BookedSeconds = BookedSeconds(booking, row, terms) };
    }

    private int? BookedSeconds(Booking booking, DemandCount row, BookingTerms terms)
    {
        if (terms.BookedAt is null && section.BookedMinutesAhead is null)
        {
            return null;
        }

        var promise = Promise.Of(scenario, traffic, booking);
        if (terms.BookedAt is not { } booked)
        {
            return Math.Max(0, promise.BoardFrom - RunningTimes.WholeSeconds(section.BookedMinutesAhead!.Value));
        }

        return booked.Date < scenario.Day.Date ? null
            : !(booked.Date > scenario.Day.Date.PlusDays(4)) && booked.SecondsIn(scenario.Day) is var seconds && seconds <= promise.BoardBy
                ? seconds
                : throw Error(
                    row,
                    $"The party books after {scenario.Day.Label(promise.BoardBy)}, when it must have boarded.",
                    "Correct bookedAt, and give its date if it is of an earlier day. To read no such column, name none for it: "
                    + "demand.columns=bookedAt=");
    }

    private Booking WithTimes(Booking booking, DemandCount row, BookingTerms terms)
    {
        var shift = placer.MeansNextMorning(row.When) ? Day : 0;
        int? Seconds(When? when) =>
            when is { } given ? (given with { Clock = given.Clock + shift }).SecondsIn(scenario.Day) : null;
        var start = Seconds(terms.Earliest ?? terms.Time ?? terms.Latest ?? terms.ArriveAfter);

        // After 23:50, 00:10 is on the next morning.
        int? Later(When? when) =>
            Seconds(when) is { } seconds && seconds + Day - start <= LongestOvernight && seconds + Day >= start
            ? Seconds(when!.Value with { Clock = when.Value.Clock + Day })
            : Seconds(when);
        var (time, earliest, latest, by) =
            (Later(terms.Time), Seconds(terms.Earliest), Later(terms.Latest), Later(terms.ArriveBy));
        var after = terms.ArriveAfter?.Clock == 0 ? Seconds(terms.ArriveAfter) : Later(terms.ArriveAfter);
        return booking with
        {
            TimeSeconds = time,
            EarliestSeconds = earliest ?? (section.EarlyMinutes > 0 && time is { } asked
                ? Math.Max(0, asked - RunningTimes.WholeSeconds(section.EarlyMinutes))
                : null),
            LatestSeconds = latest,
            ArriveAfterSeconds = after,
            ArriveBySeconds = by,
            SlotSeconds = empty.SlotDuring(time ?? ((int?[])[earliest, latest, after, by]).Min()!.Value).Seconds,
        };
    }

    private (string Cause, string Remedy)? TimeFault(Booking booking)
    {
        const string Remedy = "Correct one of the two. Write a time past midnight as 24:30.";
        string At(int? seconds) => scenario.Day.Label(seconds!.Value);
        var (from, by) = (booking.EarliestSeconds ?? booking.TimeSeconds, booking.ArriveBySeconds);
        return booking.LatestSeconds < from
                ? ($"The window for boarding closes at {At(booking.LatestSeconds)}, before it opens at {At(from)}.", Remedy)
            : by < booking.ArriveAfterSeconds
                ? ($"The window for arriving closes at {At(by)}, before it opens at {At(booking.ArriveAfterSeconds)}.", Remedy)
            : by < from ? ($"The party is to arrive by {At(by)}, before it may board at {At(from)}.", Remedy)
            : ((int?[])[from, booking.TimeSeconds, booking.LatestSeconds, booking.ArriveAfterSeconds, by])
                .Any(seconds => seconds is < 0 or > 101 * 3600)
                ? ("A time is before the service day, or past 99:59 of it.", "Check the row's dates.")
            : null;
    }

    private InputException Error(DemandCount row, string cause, string remedy) =>
        new(cause, remedy, demand.File, row.Line > 0 ? row.Line : null);
}
