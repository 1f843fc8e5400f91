using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Couples and parts modules link by link. A module that runs a link coupled has a pair of nodes for its two ends, which are
/// inserted as a ride's are. So a module may make a detour to join another, and rides are fitted around the join.
/// </summary>
internal sealed class Convoys(DayProblem problem, Workbench bench)
{
    private const int IdsTried = 64;

    // In mean costs of a ride.
    private const double UsualHope = 0.3;

    private readonly Node[] nodes = bench.Nodes;
    private readonly PartnerFinder finder = new(problem, bench);
    private readonly FormationChanges changes = new(problem, bench);
    private readonly List<int> open = [];
    private List<int> ids = [];
    private Dice dice = null!;
    private int nextId;
    private double savingLost;

    /// <summary>Takes the ids that may be used from now on. It must come before the tours are loaded.</summary>
    public void Admit(List<int> spareIds, Dice random)
    {
        (ids, dice, nextId, savingLost) = (spareIds, random, 0, 0);
        ids.ForEach(id => nodes[id].Tour = Node.None);
    }

    /// <summary>
    /// How much the joins that end this step may be hoped to save: as a rule little more than it lost, now and then much. It is
    /// asked once a step.
    /// </summary>
    public double Hope()
    {
        (var lost, savingLost) = (savingLost, 0);
        return problem.Couples ? lost + (UsualHope * problem.RideCost * ((1 / dice.Uniform()) - 1)) : 0;
    }

    /// <summary>Uncouples a module from the links that start at any of these nodes, and lets all their moves look for partners.</summary>
    /// <returns>Whether the tours keep their windows.</returns>
    public bool Part(List<int> passed)
    {
        var (before, holds) = (bench.Cost, true);
        bench.Relinked.AddRange(passed);
        foreach (var id in passed)
        {
            holds = holds && (nodes[id].Tour == Node.None || !nodes[id].Floats || Leave(id));
        }

        savingLost += Math.Max(0, bench.Cost - before);
        return holds;
    }

    /// <summary>Lets each move that this step has touched, in random order, join others for as long as that pays.</summary>
    /// <returns>Whether the tours keep their windows.</returns>
    public bool Join()
    {
        if (!changes.Allow(since: 0))
        {
            return false;
        }

        open.Clear();
        for (var seen = 0; ;)
        {
            for (; seen < bench.Relinked.Count; seen++)
            {
                if (bench.Relinked[seen] is var id && nodes[id].Gap.Km > 0 && !open.Contains(id))
                {
                    open.Add(id);
                }
            }

            if (open.Count == 0)
            {
                return true;
            }

            var pick = dice.Below(open.Count);
            (var from, open[pick]) = (open[pick], open[^1]);
            open.RemoveAt(open.Count - 1);
            if (nodes[from].Tour != Node.None && finder.Best(from, dice) is { } meeting && bench.Here is var start
                && !(Couple(meeting) && changes.Allow(start.Links) && bench.Cost < start.Cost - 1e-6))
            {
                bench.Undo(start);
            }
        }
    }

    private bool Leave(int id)
    {
        var (next, previous) = (nodes[id].Partner, id);
        while (nodes[previous].Partner != id)
        {
            previous = nodes[previous].Partner;
        }

        bench.SetPartner(previous, next);
        if (!bench.Remove(id))
        {
            return false;
        }

        return next == previous ? bench.Remove(next) : Regroup(next);
    }

    private bool Couple(Meeting meeting)
    {
        if (Enter(meeting.One, meeting.From, meeting.To) is not { } one || Enter(meeting.Other, meeting.From, meeting.To) is not { } other)
        {
            return false;
        }

        // Crossing the pointers of two rings makes them one.
        var (afterOne, afterOther) = (nodes[one].Partner, nodes[other].Partner);
        bench.SetPartner(one, afterOther);
        bench.SetPartner(other, afterOne);
        return Regroup(one);
    }

    /// <summary>The node from which the move after this one runs the link, which is made where the module is not yet coupled.</summary>
    private int? Enter(int after, int from, int to)
    {
        if (nodes[after].LeavesCoupled)
        {
            return after;
        }

        for (var tried = 0; tried < Math.Min(IdsTried, ids.Count); tried++)
        {
            if (ids[nextId = (nextId + 1) % ids.Count] is var id && nodes[id].Tour == Node.None)
            {
                var start = new Node { Id = id, Place = from, Closes = DutyLimits.Never, Change = Node.Coupled, Partner = id };
                var end = start with { Id = id + 1, Place = to, Change = -Node.Coupled };
                return bench.Insert(nodes[after].Tour, start, after, end, Node.None) ? id : null;
            }
        }

        return null;
    }

    private bool Regroup(int first)
    {
        var fee = problem.CoupledFee(PartnerFinder.SizeOf(nodes, first), nodes[first].Gap.Km);
        var id = first;
        do
        {
            bench.SetFee(id, fee);
            bench.SetService(id, nodes[first].ServiceSeconds);
            bench.Relinked.Add(id);
        }
        while ((id = nodes[id].Partner) != first);

        do
        {
            if (!bench.Retime(id))
            {
                return false;
            }
        }
        while ((id = nodes[id].Partner) != first);

        return true;
    }
}
