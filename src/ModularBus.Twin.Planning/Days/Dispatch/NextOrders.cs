using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Reads a module's orders off its tour. A module sets off only shortly before it must, since until then its rides can still go
/// to another, and others to it.
/// </summary>
internal sealed class NextOrders(LiveDay day)
{
    private const int NodesLookedAtForSlack = 24;

    private readonly DayProblem problem = day.Problem;
    private readonly Places places = day.Problem.Places;
    private readonly WaitingPlaces waitingPlaces = new(day);
    private readonly (int Version, Upcoming? Next)[] known = new (int, Upcoming?)[day.Problem.Modules];

    // How early it aims to be: a little if all goes as timetabled, and else enough for nearly any slow road.
    private readonly (int Seconds, double Share) spare =
        day.Problem.Scenario.Operations is { Traffic: { LinkSd: 0, SharedSd: 0, Factor: 1 }, Incidents: [] } ? (0, 0) : (180, 0.6);

    /// <summary>A module's next order, with the node that it stands for and the time at which it must be sent.</summary>
    public Upcoming? Of(int tour)
    {
        ref var own = ref known[tour];
        if (own.Version != day.Bench.Tours[tour].Version)
        {
            own = (day.Bench.Tours[tour].Version, Find(tour));
        }

        return own.Next;
    }

    /// <summary>All the orders that a module can expect.</summary>
    public List<Order> Ahead(int tour)
    {
        var nodes = (day.Stepper.Rules.AreNone ? null : day.Timed(tour)) ?? day.Bench.Copy(tour);
        var (orders, before) = (new List<Order>(nodes.Count), nodes[0]);
        for (var index = 1; index < nodes.Count && !IsOver(tour, before, nodes, index); index++)
        {
            var order = Between(before, nodes, index, out _);
            orders.Add(order);
            before = nodes[index] with { Early = order.StartSeconds, ServiceSeconds = order.EndSeconds - order.StartSeconds };
            index += order.Kind == OrderKind.Pause ? 1 : 0;
        }

        return orders;
    }

    /// <summary>Until when a module may wait to start an order, and keep its other promises.</summary>
    public int WaitUntil(int tour, in Order order)
    {
        var operations = problem.Scenario.Operations;
        if (order.Kind != OrderKind.Couple)
        {
            return order.StartSeconds + RunningTimes.WholeSeconds(operations.MaxModuleWaitMinutes);
        }

        var (slack, waits, before) = (int.MaxValue, 0, day.StartOf(tour));
        foreach (var node in day.IdsOf(tour).Take(NodesLookedAtForSlack).Select(id => day.Nodes[id]))
        {
            waits += node.Early - places.Arrival(before.Early + before.ServiceSeconds, before.Gap.Seconds);
            slack = problem.IsDoor(node.Id) ? Math.Min(slack, waits + node.Closes - node.Early) : slack;
            before = node;
        }

        var longest = order.NotBeforeSeconds + RunningTimes.WholeSeconds(operations.MaxCouplingWaitMinutes) - order.StartSeconds;
        return order.StartSeconds + Math.Max(0, Math.Min(slack, longest));
    }

    private Upcoming? Find(int tour)
    {
        var nodes = day.Timed(tour) ?? day.Bench.Copy(tour);
        var isLast = nodes[1].Place == Places.AnyDepot;
        if (isLast && waitingPlaces.For(tour) is { } place)
        {
            var arrival = places.Arrival(nodes[0].Early, places.From[nodes[0].Place][place].Seconds);
            var wait = Between(nodes[0], [nodes[0], new Node { Id = Node.None, Place = place, Early = arrival }], 1, out var now);
            return new Upcoming(wait with { Kind = OrderKind.Wait }, Node.None, now);
        }

        if (IsOver(tour, nodes[0], nodes, 1))
        {
            return null;
        }

        var order = Between(nodes[0], nodes, 1, out var due);
        return new Upcoming(order, nodes[1].Id, due);
    }

    /// <summary>Whether nothing is left but a way home that the module need not, or cannot, take.</summary>
    private bool IsOver(int tour, in Node before, IReadOnlyList<Node> nodes, int index) =>
        nodes[index].Place == Places.AnyDepot && (before.Place == Places.AnyDepot || places.Depots.Contains(before.Place)
            || places.From[before.Place][Places.AnyDepot].Seconds >= DutyLimits.Never
            || (index == 1 && day.State.Modules[tour].SoFar.StartSeconds is null) || before.Early >= DutyLimits.Never);

    private Order Between(in Node before, IReadOnlyList<Node> nodes, int index, out int dueSeconds)
    {
        var (node, dwell, free) = (nodes[index], places.DwellSeconds, before.Early + before.ServiceSeconds);
        var from = before.Place == Places.AnyDepot ? places.DepotBefore(node.Place) : before.Place;
        var to = node.Place == Places.AnyDepot ? places.DepotAfter(from) : node.Place;
        var gap = places.From[from][to].Seconds;
        var start = Math.Max(StartOf(nodes, index), gap == 0 ? free : places.Arrival(free, gap));
        dueSeconds = gap == 0 ? start
            : node.Place == Places.AnyDepot ? HomeSeconds(before, node, gap)
            : before.LeavesCoupled ? free
            : Math.Max(free, places.Departure(start, gap) - Spare(gap));
        var (leave, arrive) = gap == 0 ? (start, start) : (dueSeconds + dwell, places.Arrival(dueSeconds, gap));
        start = node.Place == Places.AnyDepot ? arrive : start;

        // No dwell comes before the first move of a duty.
        dueSeconds = before.Place == Places.AnyDepot ? leave : dueSeconds;
        var kind = node.Id == Node.None && node.Place != Places.AnyDepot ? OrderKind.Pause : OrderKind.ReturnToDepot;

        // A break may have to last longer than its least, so that the next one is not due too soon.
        var restsUntil = kind == OrderKind.Pause && index + 1 < nodes.Count ? nodes[index + 1].Early : 0;
        var end = Math.Max(start + node.ServiceSeconds, restsUntil);
        var order = new Order(kind, places.Stations[from], places.Stations[to], leave, arrive, start, end);
        if (problem.IsDoor(node.Id))
        {
            var ((booking, leg), request) = (day.Parties.Owner(node.Id), problem.RequestAt(node.Id));
            var isHeldBack = !node.IsDropoff && (start > day.Nodes[node.Id].Early || request.MaxRideSeconds < DutyLimits.Never);
            var fills = request.Modules > 1 && !node.IsDropoff;
            return order with
            {
                Kind = node.IsDropoff ? OrderKind.Alight : OrderKind.Board,
                NotBeforeSeconds = isHeldBack ? start : Math.Min(start, node.Opens),
                Booking = booking,
                Leg = leg,
                Convoy = fills ? int.MaxValue - booking : 0,
                ConvoyModules = fills ? request.Modules : 0,
            };
        }

        return node.Id == Node.None ? order : order with
        {
            Kind = day.CouplingAt(node.Id).Kind,
            NotBeforeSeconds = node.Opens,
            Convoy = day.CouplingAt(node.Id).Convoy,
            ConvoyModules = day.CouplingAt(node.Id).ConvoyModules,
        };
    }

    private int Spare(int gapSeconds) => spare.Seconds + (int)(spare.Share * gapSeconds);

    /// <summary>A party that names only its arrival boards no sooner than its module needs.</summary>
    private int StartOf(IReadOnlyList<Node> nodes, int index)
    {
        var node = nodes[index];
        if (!problem.IsDoor(node.Id) || node.IsDropoff || !problem.RequestAt(node.Id).NamesOnlyArrival)
        {
            return node.Early;
        }

        var latest = places.Departure(nodes[index + 1].Early, node.Gap.Seconds) - node.ServiceSeconds - Spare(node.Gap.Seconds);
        return Math.Max(node.Early, Math.Min(node.Closes, latest));
    }

    /// <summary>An idle module stays out while bookings may come, but is home within its limits.</summary>
    private int HomeSeconds(in Node before, in Node end, int gapSeconds)
    {
        var free = before.Early + before.ServiceSeconds;
        var latest = Math.Min(day.Shared.OpenUntilSeconds, places.Departure(end.Late, gapSeconds) - Spare(gapSeconds));
        return Math.Max(free, latest);
    }
}

/// <param name="Id">That of its node; <see cref="Node.None"/> for an order that has none on the workbench.</param>
internal readonly record struct Upcoming(Order Order, int Id, int DueSeconds);
