namespace ModularBus.Twin.Service;

/// <summary>One module's ride with one party aboard.</summary>
internal readonly record struct ModuleRide(int Module, Order Board, Order Alight);

/// <summary>
/// One module's orders, as its reports leave them. The dispatcher takes an order that nobody reports on to go as expected, so a
/// report may show that orders it has already sent were done later than it knows. Those are timed again here.
/// </summary>
internal sealed class DutyProgress
{
    private readonly RunningDay day;
    private readonly int module;
    private readonly Dictionary<int, CallReport> reports;
    private readonly Order[] given;

    /// <param name="reports">By the position of the order that each is about.</param>
    public DutyProgress(RunningDay day, int module, Dictionary<int, CallReport> reports)
    {
        var (sent, ahead) = day.Dispatcher.OrdersOf(module);
        (this.day, this.module, this.reports, given, Sent) =
            (day, module, reports, [.. sent, .. ahead.TakeWhile(IsWithinReach)], sent.Count);
        Orders = reports.Count == 0 ? given : Retimed();
    }

    /// <summary>Those sent, and then those ahead.</summary>
    public IReadOnlyList<Order> Orders { get; }

    public int Sent { get; }

    /// <summary>The duty as calls at stations; null where it has none.</summary>
    public LiveRun? Run => field ??= Orders.Count == 0 ? null : new LiveRun(
        day.Scenario, $"module {module}", day.Scenario.SlotDuring(Orders[0].LeaveSeconds).Seconds, module, [module], [.. Stops()]);

    /// <summary>By the number of the booking. A ride from which a party was never set down is left out.</summary>
    public ILookup<int, ModuleRide> Rides => field ??= Orders.Where(order => order.IsDoor).GroupBy(order => order.Booking)
        .SelectMany(doors => doors.Zip(doors.Skip(1), (board, alight) => new ModuleRide(module, board, alight)))
        .Where(ride => (ride.Board.Kind, ride.Alight.Kind) == (OrderKind.Board, OrderKind.Alight))
        .ToLookup(ride => ride.Board.Booking);

    /// <summary>For each call, the position of the order that brings the module there; -1 for the place from which it starts.</summary>
    private List<int> Calls => field ??=
        [-1, .. Enumerable.Range(0, Orders.Count).Where(index => Orders[index].From != Orders[index].Station)];

    /// <summary>At the latest call that was reported; null where none was.</summary>
    public int? LateSeconds =>
        reports.Values.MaxBy(report => report.Order) is { } last ? last.ArriveSeconds - last.Planned.ArriveSeconds : null;

    /// <summary>The first call after the latest reported one, from 1, and the order that the module has been sent for it.</summary>
    public (int Sequence, Order Order)? NextUnreported()
    {
        var call = reports.Count == 0 ? 1 : reports.Values.Max(report => report.Sequence);
        return call < Calls.Count && Calls[call] < Sent ? (call + 1, Orders[Calls[call]]) : null;
    }

    public int OrderTo(int call) => Calls[call];

    /// <summary>How often the module has been boarded while empty, up to a call. A trip ends when it is empty again.</summary>
    public int TripAt(int call) => Enumerable.Range(0, call + 1)
        .Count(index => Run!.Stops[index].SeatsHeld > 0 && (index == 0 || Run.Stops[index - 1].SeatsHeld == 0));

    // A module that is out for the day, or cut off, keeps orders that it is never to start.
    private static bool IsWithinReach(Order order) => order.StartSeconds < DutyLimits.Never;

    private Order[] Retimed()
    {
        var orders = given.ToArray();
        var dwell = day.Scenario.Operations.DwellSecondsPerStop;

        // When the module is free, for as long as that is later than the dispatcher knows.
        var free = reports.GetValueOrDefault(-1)?.ArriveSeconds - dwell;
        foreach (var (index, order) in given.Index())
        {
            var report = reports.GetValueOrDefault(index);
            if (free is null && report is null)
            {
                continue;
            }

            var moves = order.From != order.Station;
            var leave = Math.Max(order.LeaveSeconds, (free + (moves ? dwell : 0)) ?? 0);
            var arrive = report?.ArriveSeconds ?? Math.Max(order.ArriveSeconds, moves ? Reaches(order, leave) : leave);
            var start = Math.Max(order.StartSeconds, arrive);
            var end = order.Kind == OrderKind.Wait
                ? Math.Max(order.EndSeconds, start)
                : start + order.EndSeconds - order.StartSeconds;
            orders[index] = order with
            {
                LeaveSeconds = Math.Min(leave, arrive),
                ArriveSeconds = arrive,
                StartSeconds = start,
                EndSeconds = end,
            };
            free = end > order.EndSeconds ? end : null;
        }

        return orders;
    }

    private int Reaches(Order order, int leave) => leave == order.LeaveSeconds
        ? order.ArriveSeconds
        : day.Traffic.Arrival(leave, Way.Between(day.Scenario.Network, order.From, order.Station)!.Value.Seconds);

    private IEnumerable<LiveStop> Stops()
    {
        var aboard = new Dictionary<int, int>();
        foreach (var (call, first) in Calls.Index())
        {
            var next = call + 1 < Calls.Count ? Calls[call + 1] : Orders.Count;
            var doors = Orders.Take(Math.Max(0, first)..next).Where(order => order.IsDoor).ToList();
            var (boards, alights) = (Parties(doors, OrderKind.Board), Parties(doors, OrderKind.Alight));
            alights.ForEach(party => aboard.Remove(party.Reference));
            boards.ForEach(party => aboard[party.Reference] = party.Riders);
            var depart = next < Orders.Count ? Orders[next].LeaveSeconds : Orders[^1].EndSeconds;
            var report = reports.GetValueOrDefault(first);
            var arrive = report?.ArriveSeconds
                ?? (first >= 0 ? Orders[first].ArriveSeconds : next > 0 ? Orders[0].StartSeconds : depart);
            var station = first >= 0 ? Orders[first].Station : Orders[0].From;
            yield return new LiveStop(report?.Planned ?? new Stop(station, arrive, depart), arrive, Math.Max(arrive, depart))
            {
                Sequence = call + 1,
                IsReported = report is not null,
                SeatsHeld = aboard.Values.Sum(),
                Boarding = boards.Sum(party => party.Riders),
                Alighting = alights.Sum(party => party.Riders),
                Boards = boards,
                Alights = alights,
                Incentive = doors.Where(order => order.Kind == OrderKind.Alight)
                    .Select(order => day.Dispatcher.Reservations[order.Booking]!.Change)
                    .FirstOrDefault(change => change?.Station == station)?.Incentive,
            };
        }
    }

    private List<PartyView> Parties(List<Order> doors, OrderKind kind) =>
    [
        .. from order in doors
           where order.Kind == kind
           let booking = day.Dispatcher.Reservations[order.Booking]!.Booking
           let modules = booking.ModulesIn(day.Scenario.Fleet)
           select new PartyView(
               order.Booking + 1, order.ShareOf(booking.Riders, modules), order.ShareOf(booking.Wheelchairs, modules)),
    ];
}
