using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>Turns tours into timed halts.</summary>
internal static class Halts
{
    /// <summary>
    /// A tour with its pauses and its earliest times, which leave the most room for delays. The module leaves its depot just in
    /// time, and a party that names only its arrival boards as late as delays nobody's arrival.
    /// </summary>
    public static Node[] Timed(DayProblem problem, Node[] tour)
    {
        var (timing, places, list) = (new DutyTiming(problem), problem.Places, new List<Node>(tour));
        if (timing.Complete(list) is null)
        {
            throw new InvalidOperationException("The search made a duty that cannot be timed.");
        }

        var nodes = CollectionsMarshal.AsSpan(list);
        for (var index = nodes.Length - 2; index >= 0; index--)
        {
            ref var node = ref nodes[index];
            if (index == 0 || (node.Id != Node.None && !node.IsDropoff && problem.Requests[problem.RequestOfLeg[node.Id / 2]].NamesOnlyArrival))
            {
                var latest = Math.Min(node.Closes, places.Departure(nodes[index + 1].Early, node.Gap.Seconds) - node.ServiceSeconds);
                node.Early = Math.Max(node.Early, latest);
            }
        }

        // Each limit now holds through the windows alone, whatever is later moved within them.
        foreach (var (from, to, most) in timing.Limits)
        {
            nodes[to].Closes = Math.Min(nodes[to].Closes, nodes[from].Early + most);
        }

        return [.. list];
    }

    /// <summary>The first halt of a timed tour. The module drives on as soon as it can, and waits where it is next needed.</summary>
    public static Halt Of(DayProblem problem, Node[] tour, int module)
    {
        var places = problem.Places;
        var first = new Halt(places.Stations[places.DepotBefore(tour[1].Place)]) { Module = module, ArriveSeconds = tour[0].Early };
        var halt = first;
        for (var index = 1; index < tour.Length; index++)
        {
            var (before, node) = (tour[index - 1], tour[index]);
            var station = places.Stations[node.Place == Places.AnyDepot ? places.DepotAfter(before.Place) : node.Place];
            var ready = before.Early + before.ServiceSeconds;
            (halt.DepartSeconds, halt.LeavesLoaded) = (ready + places.DwellSeconds, before.Load != 0);
            if (station != halt.Station)
            {
                var arrival = places.Arrival(ready, before.Gap.Seconds);
                halt = halt.Next = new Halt(station) { Module = module, ArriveSeconds = arrival, DepartSeconds = arrival };
            }

            if (node.Id != Node.None)
            {
                halt.Doors.Add(node);
            }

            halt.Pauses |= node.Id == Node.None && node.Place != Places.AnyDepot;
        }

        return first;
    }
}
