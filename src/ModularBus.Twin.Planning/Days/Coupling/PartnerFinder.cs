namespace ModularBus.Twin.Planning;

/// <summary>Two moves, each given by the node that it leaves, that could run one link as one bus.</summary>
internal readonly record struct Meeting(int One, int Other, int From, int To);

/// <summary>Finds the move of another module with which one move would save most by sharing a link.</summary>
internal sealed class PartnerFinder(DayProblem problem, Workbench bench)
{
    // Pauses are placed for the km that a tour has, so a tour with pauses keeps its way.
    private readonly float longestDetourKm = PausePlacing.IsNeeded(problem) ? 1e-5f : float.PositiveInfinity;
    private readonly Node[] nodes = bench.Nodes;
    private readonly Places places = problem.Places;
    private readonly List<(int From, int To)> links = [];

    /// <summary>The modules that leave a node together.</summary>
    public static int SizeOf(Node[] nodes, int id)
    {
        var size = 1;
        for (var other = nodes[id].Partner; nodes[id].LeavesCoupled && other != id; other = nodes[other].Partner)
        {
            size++;
        }

        return size;
    }

    public Meeting? Best(int id, Dice dice)
    {
        ref var node = ref nodes[id];
        var size = node.LeavesCoupled && !node.Floats ? problem.BusCostPerKm.Length : SizeOf(nodes, id);
        if (size == problem.BusCostPerKm.Length || node.Gap.Km == 0)
        {
            return null;
        }

        places.ListLinks(node.Place, nodes[node.Next].Place, links);
        (Meeting? Meeting, double Worth) best = (null, 0);
        foreach (var (from, to) in links)
        {
            if (Share(id, from, to) is not { } own)
            {
                continue;
            }

            var km = places.From[from][to].Km;
            for (var index = 0; index < bench.TourCount; index++)
            {
                ref var tour = ref bench.Tours[index];
                for (var other = index == node.Tour ? tour.End : bench.Seek(ref tour, own.Early);
                    other != tour.End && nodes[other].Early <= own.Late;
                    other = nodes[other].Next, bench.Work++)
                {
                    if (nodes[other].Gap.Km > 0 && Share(other, from, to) is { } their
                        && Math.Max(own.Early, their.Early) <= Math.Min(own.Late, their.Late)
                        && size + SizeOf(nodes, other) is var modules && modules <= problem.BusCostPerKm.Length
                        && own.Saves + their.Saves - (km * problem.BusCostPerKm[modules - 1]) is > 0 and var saving
                        && saving * (1 + dice.Uniform()) is var worth && worth > best.Worth && !AreCoupled(id, other))
                    {
                        best = (new Meeting(id, other, from, to), worth);
                    }
                }
            }

            bench.Work += 3 * bench.TourCount;
        }

        return best.Meeting;
    }

    /// <summary>When the move from a node could enter a link, and what it would no longer cost if others ran that link for it.</summary>
    private (int Early, int Late, float Saves)? Share(int id, int from, int to)
    {
        ref Node node = ref nodes[id], next = ref nodes[node.Next];
        var link = places.From[from][to];
        if (node.LeavesCoupled)
        {
            return node.Floats && node.Place == from && next.Place == to
                ? (node.Early + node.ServiceSeconds, node.Late + node.ServiceSeconds, link.Km * problem.BusCostPerKm[SizeOf(nodes, id) - 1])
                : null;
        }

        var (there, onward) = (places.To[from][node.Place], places.From[to][next.Place]);
        var spared = node.Gap.Km - there.Km - onward.Km;
        if (spared <= 0 || link.Km - spared > longestDetourKm)
        {
            return null;
        }

        var early = places.Arrival(node.Early + node.ServiceSeconds, there.Seconds);
        var late = places.Departure(places.Departure(next.Late, onward.Seconds), link.Seconds);
        return early <= late ? (early, late, spared * problem.CostPerKmWith(node.Load)) : null;
    }

    /// <summary>Whether the module of the second node already runs with the first.</summary>
    private bool AreCoupled(int id, int other)
    {
        for (var partner = nodes[id].Partner; nodes[id].LeavesCoupled && partner != id; partner = nodes[partner].Partner)
        {
            if (nodes[partner].Tour == nodes[other].Tour)
            {
                return true;
            }
        }

        return false;
    }
}
