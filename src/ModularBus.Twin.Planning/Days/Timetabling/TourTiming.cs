using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>Settles the times of the tours that the search has found.</summary>
internal static class TourTiming
{
    /// <summary>
    /// Adds each tour's pauses, and narrows windows until they alone keep the limits on rides, duties and work. Any timetable
    /// within those windows is then valid, so modules can wait for each other.
    /// </summary>
    /// <returns>The problem that has those windows, and ids for pauses and coupled links; and the tours.</returns>
    public static (DayProblem Problem, Node[][] Tours) Fix(DayProblem problem, IEnumerable<Node[]> tours)
    {
        var (timing, requests, nextId) = (new DutyTiming(problem), problem.Requests.ToArray(), problem.FirstSpareId);
        Node[] Fixed(Node[] tour)
        {
            List<Node> list = [.. tour];
            _ = timing.Complete(list) ?? throw new InvalidOperationException("The search made a duty that cannot be timed.");
            var nodes = CollectionsMarshal.AsSpan(list);
            PutOff(problem, nodes);
            foreach (var (from, to, most) in timing.Limits)
            {
                // Half of the room that the limit leaves goes to starting earlier.
                var opens = Math.Max(nodes[from].Opens, nodes[from].Early - ((most - nodes[to].Early + nodes[from].Early) / 2));
                (nodes[from].Opens, nodes[to].Closes) = (opens, Math.Min(nodes[to].Closes, opens + most));
                if (problem.IsDoor(nodes[from].Id) && problem.RequestOfLeg[nodes[from].Id / 2] is var index)
                {
                    var request = requests[index];
                    requests[index] = request with
                    {
                        Pickup = request.Pickup with { Opens = Math.Min(opens, request.Pickup.Closes) },
                        Dropoff = request.Dropoff with { Closes = Math.Min(request.Dropoff.Closes, Math.Min(opens, request.Pickup.Closes) + most) },
                    };
                }
            }

            nodes[^1].Fee = 0;
            foreach (ref var node in nodes[1..^1])
            {
                node.Id = node.Id == Node.None ? nextId++ : node.Id;
            }

            return [.. list];
        }

        Node[][] timed = [.. tours.Select(Fixed)];
        var pairs = ((nextId - problem.FirstSpareId) / 2) + (problem.CouplingPays ? 4 * requests.Length : 0) + 64;
        return (problem with { Requests = requests, SparePairs = pairs, Couples = true, SwapsTails = false }, timed);
    }

    /// <summary>
    /// Gives fixed tours their earliest times, which leave the most room for delays. Only the way from the depot is put off until
    /// just in time, and so is the boarding of a party that names only its arrival.
    /// </summary>
    public static Node[][] Settle(DayProblem problem, Node[][] tours)
    {
        var bench = new Workbench(problem);
        Node[][] Timed(IEnumerable<Node[]> some) => bench.Load(some)
            ? [.. Enumerable.Range(0, bench.TourCount).Select(bench.Copy)]
            : throw new InvalidOperationException("The search made duties that cannot be timed together.");

        tours = Timed(Timed(tours).Select(tour => AlightFirst(problem, tour)));
        foreach (var tour in tours)
        {
            for (var index = 1; index < tour.Length; index++)
            {
                ref var node = ref tour[index];
                node.Closes = problem.IsDoor(node.Id) && !MayBoardLater(problem, node) ? node.Early : node.Closes;
            }
        }

        tours = Timed(tours);
        foreach (var tour in tours)
        {
            var leadIn = Array.FindIndex(tour, node => problem.IsDoor(node.Id));
            for (var index = 0; index < tour.Length && leadIn >= 0; index++)
            {
                ref var node = ref tour[index];
                var isLeadIn = index < leadIn && (index == 0 || node.Change == Node.Coupled);
                node.Opens = isLeadIn || MayBoardLater(problem, node) ? node.Late : node.Opens;
            }
        }

        return Timed(tours);
    }

    /// <summary>Lets a party alight before the others at its station are served, where that does not hold the module up.</summary>
    private static Node[] AlightFirst(DayProblem problem, Node[] tour)
    {
        for (var index = 2; index < tour.Length; index++)
        {
            var (before, first, second) = (tour[index - 2], tour[index - 1], tour[index]);
            var alights = Math.Max(second.Opens, problem.Places.Arrival(before.Early + before.ServiceSeconds, before.Gap.Seconds));
            var follows = Math.Max(first.Opens, alights + second.ServiceSeconds);
            if (problem.IsDoor(first.Id) && problem.IsDoor(second.Id) && second.IsDropoff && first.Place == second.Place
                && !before.LeavesCoupled && (first.IsDropoff ? alights < first.Early : alights <= second.Early)
                && follows <= first.Closes && follows + first.ServiceSeconds <= second.Early + second.ServiceSeconds)
            {
                (tour[index - 1], tour[index]) = (second with { Early = alights, Gap = first.Gap }, first with { Early = follows, Gap = second.Gap });
                index = Math.Max(1, index - 2);
            }
        }

        return tour;
    }

    private static bool MayBoardLater(DayProblem problem, in Node node) =>
        problem.IsDoor(node.Id) && problem.RequestAt(node.Id) is { NamesOnlyArrival: true } request && request.Pickup.Id == node.Id;

    /// <summary>Moves the start of a tour, and each boarding that may be later, up to the node after it.</summary>
    private static void PutOff(DayProblem problem, Span<Node> nodes)
    {
        for (var index = nodes.Length - 2; index >= 0; index--)
        {
            ref var node = ref nodes[index];
            if (index == 0 || MayBoardLater(problem, node))
            {
                var latest = problem.Places.Departure(nodes[index + 1].Early, node.Gap.Seconds) - node.ServiceSeconds;
                node.Early = Math.Max(node.Early, Math.Min(node.Closes, latest));
            }
        }
    }
}
