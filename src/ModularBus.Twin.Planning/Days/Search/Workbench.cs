using System.Runtime.CompilerServices;

namespace ModularBus.Twin.Planning;

/// <summary>A module's duty, or the part of it that is being searched, as a list of linked nodes.</summary>
internal struct Tour
{
    public int Start;
    public int End;

    /// <summary>The node last looked at. The search moves through the day in order, so the next one wanted is near.</summary>
    public int Finger;

    /// <summary>During the day, it takes no further party that could board before this time.</summary>
    public int ShutUntil;

    /// <summary>During the day, what its module has done so far.</summary>
    public DutySoFar SoFar;

    /// <summary>Rises with every change, so that what was worked out from it can be kept until then.</summary>
    public int Version;
}

/// <summary>
/// Tours that one thread changes in place. A change touches only the nodes whose times or loads it alters, and can be undone at
/// the same cost, so its time does not depend on the length of the day.
/// </summary>
internal sealed partial class Workbench
{
    private readonly DayProblem problem;
    private readonly Places places;
    private readonly int firstEnd;
    private readonly List<int> swapped = [];
    private (int Index, Node Was)[] nodeLog = new (int, Node)[1024];
    private (int Index, Tour Was)[] tourLog = new (int, Tour)[256];
    private int nodesLogged;
    private int toursLogged;
    private int versions;

    public Workbench(DayProblem problem)
    {
        (this.problem, places, firstEnd) = (problem, problem.Places, problem.FirstSpareId + (2 * problem.SparePairs));
        Nodes = new Node[firstEnd + (2 * problem.Modules)];
        Tours = new Tour[problem.Modules];
    }

    /// <summary>By id, followed by the ends of the tours.</summary>
    public Node[] Nodes { get; }

    public Tour[] Tours { get; }

    public int TourCount { get; private set; }

    /// <summary>The cost of the tours, with nothing for those left unserved.</summary>
    public double Cost { get; private set; }

    /// <summary>The nodes looked at or changed so far: the measure in which budgets are kept.</summary>
    public long Work { get; set; }

    /// <summary>Where modules may couple, the nodes that have been given another next node since the last commit.</summary>
    public List<int> Relinked { get; } = [];

    public Mark Here => new(nodesLogged, toursLogged, swapped.Count, Relinked.Count, Cost);

    /// <summary>Replaces all tours.</summary>
    /// <returns>Whether they keep their windows.</returns>
    public bool Load(IEnumerable<Node[]> tours)
    {
        (TourCount, Cost, keepsInStep) = (0, 0, false);
        var holds = tours.All(tour => Add(tour));
        keepsInStep = problem.Couples;
        for (var tour = 0; keepsInStep && holds && tour < TourCount; tour++)
        {
            holds = Propagate(Tours[tour].Start, Tours[tour].End, int.MaxValue);
            Commit();
        }

        return holds;
    }

    /// <returns>Whether the tour keeps its windows.</returns>
    public bool Add(ReadOnlySpan<Node> tour)
    {
        var (index, previous) = (TourCount++, Node.None);
        var start = firstEnd + (2 * index);
        Tours[index] = new Tour { Start = start, End = start + 1, Finger = start, Version = ++versions };
        for (var position = 0; position < tour.Length; position++)
        {
            var id = position == 0 ? Tours[index].Start : position == tour.Length - 1 ? Tours[index].End : tour[position].Id;
            var node = tour[position];
            Enter(id, node with { Next = Node.None, Previous = Node.None, Early = node.Opens, Late = node.Closes }, index);
            if (previous != Node.None)
            {
                Link(previous, id);
            }

            previous = id;
        }

        var holds = Propagate(Tours[index].Start, Tours[index].End);
        Commit();
        return holds;
    }

    public Node[] Copy(int tour)
    {
        var nodes = new List<Node>();
        CopyTo(nodes, Tours[tour].Start, Tours[tour].End);
        return [.. nodes];
    }

    public void CopyTo(List<Node> nodes, int first, int last)
    {
        nodes.Clear();
        for (var id = first; id != last; id = Nodes[id].Next)
        {
            nodes.Add(Nodes[id]);
        }

        nodes.Add(Nodes[last]);
        Work += nodes.Count;
    }

    public bool IsUnused(int tour) => Nodes[Tours[tour].Start].Next == Tours[tour].End
        && Nodes[Tours[tour].Start].Place == Places.AnyDepot && Nodes[Tours[tour].End].Place == Places.AnyDepot;

    /// <summary>Whether a node is one end of a tour, and so stays where it is.</summary>
    public bool IsEnd(int id) => id >= firstEnd;

    /// <summary>Moves a tour's finger to the first node after which something can still start at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Seek(ref Tour tour, int seconds)
    {
        var (nodes, id) = (Nodes, tour.Finger);
        while (nodes[id].Late >= seconds && id != tour.Start)
        {
            id = nodes[id].Previous;
        }

        for (int next; (next = nodes[id].Next) != tour.End && nodes[next].Late < seconds;)
        {
            id = next;
        }

        return tour.Finger = id;
    }

    /// <param name="afterDropoff">The node before the drop-off; <see cref="Node.None"/> where that is the pick-up.</param>
    /// <returns>Whether the tour keeps its windows.</returns>
    public bool Insert(int tour, in Node pickup, int afterPickup, in Node dropoff, int afterDropoff)
    {
        Change(tour).Finger = afterPickup;
        Splice(tour, pickup, afterPickup);
        Splice(tour, dropoff, afterDropoff == Node.None ? pickup.Id : afterDropoff);
        return Propagate(afterPickup, Nodes[dropoff.Id].Next);
    }

    /// <summary>Takes a pick-up and its drop-off out of their tour. It must not follow a swap that is yet to be committed.</summary>
    /// <returns>Whether the tour keeps its windows, which rounding can prevent.</returns>
    public bool Remove(int pickup)
    {
        var before = Change(Nodes[pickup].Tour).Finger = Nodes[pickup].Previous;
        Cut(pickup);
        return Propagate(before, Cut(pickup + 1));
    }

    /// <summary>Takes all rides of a request out of their tours.</summary>
    public bool Remove(Request request)
    {
        var holds = true;
        for (var id = request.Pickup.Id; id < request.Pickup.Id + (2 * request.Legs) && Nodes[id].Tour != Node.None; id += 2)
        {
            holds &= Remove(id);
        }

        return holds;
    }

    /// <summary>Marks a request as in no tour, before tours are loaded that may or may not hold it.</summary>
    public void Forget(Request request)
    {
        for (var leg = 0; leg < request.Legs; leg++)
        {
            Nodes[request.Pickup.Id + (2 * leg)].Tour = Node.None;
        }
    }

    /// <summary>Gives each of two tours what follows a node of the other. Nobody may be aboard after those nodes.</summary>
    public bool SwapTails(int firstTour, int first, int secondTour, int second)
    {
        ref var one = ref Change(firstTour);
        var (oneEnd, otherEnd) = (one.End, Tours[secondTour].End);
        (one.End, one.Finger) = (otherEnd, first);
        ref var other = ref Change(secondTour);
        (other.End, other.Finger) = (oneEnd, second);
        var (afterFirst, afterSecond) = (Nodes[first].Next, Nodes[second].Next);
        Link(first, afterSecond);
        Link(second, afterFirst);
        swapped.AddRange(firstTour, secondTour);
        return Propagate(first, afterSecond) & Propagate(second, afterFirst);
    }

    public void SetFee(int id, float fee)
    {
        Cost += (double)fee - Nodes[id].Fee;
        Write(id).Fee = fee;
    }

    public void SetPartner(int id, int partner) => Write(id).Partner = partner;

    public void SetService(int id, int seconds) => Write(id).ServiceSeconds = seconds;

    /// <summary>Narrows a node's window to its part within another.</summary>
    /// <returns>Whether the tours keep their windows.</returns>
    public bool Narrow(int id, int opens, int closes)
    {
        ref var node = ref Write(id);
        (node.Opens, node.Closes) = (Math.Max(node.Opens, opens), Math.Min(node.Closes, closes));
        return Retime(id);
    }

    /// <summary>Follows up a change to a node's window, service or partners.</summary>
    /// <returns>Whether the tours keep their windows.</returns>
    public bool Retime(int id) => Propagate(Nodes[id].Previous, Nodes[id].Next);

    public void Undo(Mark mark)
    {
        while (nodesLogged > mark.Nodes)
        {
            ref var entry = ref nodeLog[--nodesLogged];
            Nodes[entry.Index] = entry.Was;
        }

        while (toursLogged > mark.Tours)
        {
            ref var entry = ref tourLog[--toursLogged];
            Tours[entry.Index] = entry.Was;
        }

        swapped.RemoveRange(mark.Swaps, swapped.Count - mark.Swaps);
        Relinked.RemoveRange(mark.Links, Relinked.Count - mark.Links);
        Cost = mark.Cost;
    }

    /// <summary>Keeps all changes. Only now do the nodes of swapped tails learn their tour, since most swaps are undone.</summary>
    public void Commit()
    {
        foreach (var tour in swapped)
        {
            for (var id = Tours[tour].Start; id != Node.None; id = Nodes[id].Next)
            {
                Nodes[id].Tour = tour;
            }
        }

        swapped.Clear();
        Relinked.Clear();
        (nodesLogged, toursLogged) = (0, 0);
    }

    /// <summary>The tours changed since the last commit, some of them more than once.</summary>
    public IEnumerable<int> ChangedTours() => tourLog.Take(toursLogged).Select(entry => entry.Index);

    private void Enter(int id, in Node node, int tour)
    {
        ref var entered = ref Write(id);
        entered = node;
        (entered.Tour, entered.Gap) = (tour, default);
        Cost += node.Fee + node.CostAt(node.Early);
    }

    private void Splice(int tour, in Node node, int after)
    {
        var next = Nodes[after].Next;
        Enter(node.Id, node, tour);
        Link(after, node.Id);
        Link(node.Id, next);
    }

    private int Cut(int id)
    {
        ref var node = ref Write(id);
        Cost -= node.Fee + node.CostAt(node.Early) + ((double)node.Gap.Km * problem.CostPerKmWith(node.Load));
        node.Tour = Node.None;
        Link(node.Previous, node.Next);
        return node.Next;
    }

    private void Link(int from, int to)
    {
        ref var next = ref Write(to);
        next.Previous = from;
        ref var node = ref Write(from);
        var gap = places.From[node.Place][next.Place];
        Cost += ((double)gap.Km - node.Gap.Km) * problem.CostPerKmWith(node.Load);
        (node.Next, node.Gap) = (to, gap);
        if (keepsInStep)
        {
            Relinked.Add(from);
        }

        if (node.Place == Places.AnyDepot)
        {
            SetFee(from, next.Place == Places.AnyDepot ? 0 : problem.ModuleCost);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Node Write(int id)
    {
        if (nodesLogged == nodeLog.Length)
        {
            Array.Resize(ref nodeLog, 2 * nodesLogged);
        }

        ref var node = ref Nodes[id];
        ref var entry = ref nodeLog[nodesLogged++];
        entry.Index = id;
        entry.Was = node;
        Work++;
        return ref node;
    }

    private ref Tour Change(int tour)
    {
        if (toursLogged == tourLog.Length)
        {
            Array.Resize(ref tourLog, 2 * toursLogged);
        }

        tourLog[toursLogged++] = (tour, Tours[tour]);
        Tours[tour].Version = ++versions;
        return ref Tours[tour];
    }

    /// <summary>A state to which changes can be undone.</summary>
    internal readonly record struct Mark(int Nodes, int Tours, int Swaps, int Links, double Cost);
}
