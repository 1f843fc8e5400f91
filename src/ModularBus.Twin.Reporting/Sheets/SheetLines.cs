using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>What is to be done at each halt of one duty, in order of time.</summary>
internal sealed class SheetLines(GeneralPlan plan, ModuleDay day)
{
    // A shorter stand is plain from the times of arriving and leaving.
    private const int LeastWaitSeconds = 120;

    private readonly Scenario scenario = plan.Scenario;
    private readonly bool wholeDay = plan.Horizon == Horizon.Day;

    public Html At(int index)
    {
        var halt = day.Halts[index];
        List<Html> lines = [];
        if (wholeDay && halt.Before is null)
        {
            lines.Add(Line("duty", "Depot out", "Start of duty"));
        }

        var free = halt.ArriveSeconds;
        var departure = (From: halt.DepartSeconds, To: halt.DepartSeconds, Line: Departure(index));
        foreach (var (from, to, line) in Tasks(index).OrderBy(task => task.From).Append(departure))
        {
            if (from - free >= LeastWaitSeconds)
            {
                lines.Add(Line("idle", "Wait", $"{Show.Duration(from - free)}, until {Clock(from)}"));
            }

            lines.Add(line);
            free = Math.Max(free, to);
        }

        // A stop with nothing to do would look like a misprint.
        return wholeDay && halt.Partners(day.Module).Any() && lines.TrueForAll(line => line.ToString().Length == 0)
            ? Line("idle", "Stay coupled", $"with {DutyWords.Modules(halt.Partners(day.Module))}")
            : Html.Join(lines);
    }

    private static Html Line(string kind, string action, Html text) =>
        Html.Of($"""<p class="{kind}"><b>{action}</b> {text}</p>""");

    private IEnumerable<(int From, int To, Html Line)> Tasks(int index)
    {
        var (halt, fleet) = (day.Halts[index], scenario.Fleet);
        var parted = halt.ArriveSeconds;
        if (halt.Parting(day.Module).Any())
        {
            parted += RunningTimes.WholeSeconds(fleet.UncoupleMinutes);
            var others = DutyWords.Modules(halt.Parting(day.Module));
            yield return (halt.ArriveSeconds, parted, Line("join", "Uncouple", $"from {others}"));
        }

        foreach (var door in halt.Doors.Where(door => !door.Boards))
        {
            var ends = door.Seconds + plan.Bookings[door.Journey.Booking].AlightingSeconds;
            yield return (door.Seconds, ends, Line("off", "Off", Html.Join(Party(halt, door), Alighting(door))));
        }

        if (halt.Pause is { } pause)
        {
            var span =
                $"{Clock(pause.StartSeconds)}–{Clock(pause.EndSeconds)}, {Show.Duration(pause.EndSeconds - pause.StartSeconds)}";
            yield return (pause.StartSeconds, pause.EndSeconds, Line("duty", DutyWords.Name(pause), span));
        }

        if (halt.Joining(day.Module).Any())
        {
            var starts = Math.Max(halt.ArriveSeconds, halt.DepartSeconds - RunningTimes.WholeSeconds(fleet.CoupleMinutes));
            var others = string.Join("; ", halt.Joining(day.Module).GroupBy(other => PartingFrom(other, index)).Select(
                part =>
                    $"with {DutyWords.Modules(part)}, as far as {Name(part.Key.Station)} ({Minute(part.Key.ArriveSeconds)})"));
            yield return (starts, halt.DepartSeconds, Line("join", "Couple", others));
        }

        foreach (var door in halt.Doors.Where(door => door.Boards))
        {
            var ends = door.Seconds + plan.Bookings[door.Journey.Booking].BoardingSeconds;
            yield return (door.Seconds, ends, Line("on", "On", Html.Join(Party(halt, door), Boarding(door))));
        }
    }

    private Halt PartingFrom(int other, int index) =>
        day.Halts.Skip(index).First(halt => halt.After?.Modules.Contains(other) != true);

    private Html Departure(int index) => day.Halts[index] switch
    {
        { After: null } => wholeDay ? Line("duty", "Depot in", "End of duty") : Html.Empty,
        { LeavesEmpty: true, Onward: { } way } => Line("idle", "Run empty", $"to {Name(way.To)}, {Show.Number(way.Km, 1)} km"),
        { After: { } run } halt when !wholeDay && !ReferenceEquals(run, halt.Before) =>
            Line("duty", $"Bus {run.Bus}", $"of slot {Clock(run.SlotSeconds)}, to {Name(run.Stops[^1].Station)}"),
        _ => Html.Empty,
    };

    private Html Party(Halt halt, DoorUse door)
    {
        var (journey, booking) = (door.Journey, plan.Bookings[door.Journey.Booking]);
        var riders = wholeDay && journey.Riders < booking.Riders
            ? $"{journey.Riders} of a party of {booking.Riders}"
            : Show.Count(journey.Riders, "rider");
        return Html.Join(
            wholeDay ? Html.Of($"<code>{booking.Id}</code> ") : Html.Empty,
            riders,
            journey.Wheelchairs > 0 ? Html.Of($", <mark>{Show.Count(journey.Wheelchairs, "wheelchair")}</mark>") : Html.Empty,
            wholeDay && door.Seconds != halt.ArriveSeconds && door.Seconds != halt.DepartSeconds
                ? $" at {Clock(door.Seconds)}"
                : "");
    }

    private Html Boarding(DoorUse door)
    {
        var (journey, booking) = (door.Journey, plan.Bookings[door.Journey.Booking]);
        var where = $" to {Name(plan[door.Ride.Alight].Station)}"
            + (door.Leg < journey.Rides.Count - 1 ? $", to change for {Name(booking.Destination)}" : "");
        var feeder = door.Leg > 0 ? journey.Rides[door.Leg - 1] : (Ride?)null;
        return Html.Join(
            where,
            wholeDay && feeder is null && plan.Promises[journey.Booking] is var promise
                ? Aside(promise.BoardBy == promise.ArriveBy && promise.AskedSeconds is null
                    ? $"pick up from {Clock(promise.BoardFrom)}"
                    : $"pick up {Clock(promise.BoardFrom)}–{Clock(promise.BoardBy)}")
                : Html.Empty,
            feeder is { } ride ? Change($"Changes from {Carrier(ride)}, due {Clock(ride.AlightSeconds)}.") : Html.Empty,
            feeder is null && journey.Rides.Count > 1 && InAdvance(booking)
                ? Change("Comes only if the offer of a change was accepted.")
                : Html.Empty);
    }

    private Html Alighting(DoorUse door)
    {
        var (journey, booking) = (door.Journey, plan.Bookings[door.Journey.Booking]);
        if (door.Leg < journey.Rides.Count - 1)
        {
            var onward = journey.Rides[door.Leg + 1];
            return Change(
                $"{(InAdvance(booking) ? "Changes" : "Ask for volunteers to change")} to {Carrier(onward)} for "
                + $"{Name(booking.Destination)}, boarding at {Clock(onward.BoardSeconds)}. "
                + (door.Ride.Incentive == 0 ? "No incentive." : $"Incentive: {Show.Short(door.Ride.Incentive)} for each rider."));
        }

        if (!wholeDay)
        {
            return $" from {Name(booking.Origin)}";
        }

        var promise = plan.Promises[journey.Booking];
        return Aside(
            (promise.ArriveFrom > 0 ? $"due {Clock(promise.ArriveFrom)}–" : "due by ") + Clock(promise.ArriveBy)
            + (booking.MaxRideMinutes is { } most ? $", at most {Show.Short(most)} min aboard" : ""));
    }

    private static Html Aside(string text) => Html.Of($" <small>{text}</small>");

    private static Html Change(string text) => Html.Of($" <em>{text}</em>");

    private bool InAdvance(Booking booking) => plan.OffersIn(plan.SlotIndex(booking.SlotSeconds)) == OfferKind.Advance;

    private string Carrier(Ride ride) => ride.Module is { } module ? $"module {module}" : $"bus {plan.Runs[ride.Board.Run].Bus}";

    private string Name(int station) => scenario.Network.Stations[station].Name;

    private string Clock(int seconds) => scenario.Day.Label(seconds);

    private string Minute(int seconds) => Show.Minute(scenario.Day, seconds);
}
