using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Gives modules the time to couple before a link and to uncouple after it, as the service of its two nodes. A bus that runs on
/// with the very same modules needs neither.
/// </summary>
internal sealed class FormationChanges(DayProblem problem, Workbench bench)
{
    private readonly int coupleSeconds = RunningTimes.WholeSeconds(problem.Scenario.Fleet.CoupleMinutes);
    private readonly int uncoupleSeconds = RunningTimes.WholeSeconds(problem.Scenario.Fleet.UncoupleMinutes);
    private readonly Node[] nodes = bench.Nodes;
    private readonly List<int> doubted = [];

    public static bool TakeTime(DayProblem problem) => problem.Scenario.Fleet is not { CoupleMinutes: 0, UncoupleMinutes: 0 };

    /// <summary>Sets those times anew near the nodes that were relinked, from this entry of the workbench's list on.</summary>
    /// <returns>Whether the tours keep their windows.</returns>
    public bool Allow(int since)
    {
        if (coupleSeconds + uncoupleSeconds == 0)
        {
            return true;
        }

        doubted.Clear();
        for (var entry = since; entry < bench.Relinked.Count; entry++)
        {
            if (bench.Relinked[entry] is var id && nodes[id].Tour != Node.None && nodes[id].Next != Node.None)
            {
                Doubt(nodes[id].Floats ? id : LinkBefore(id));
                Doubt(LinkAfter(nodes[id].Next));
            }
        }

        for (int index = 0, touched = doubted.Count; index < touched; index++)
        {
            var id = doubted[index];
            do
            {
                Doubt(LinkBefore(nodes[id].Previous, nodes[id].Place));
                Doubt(LinkAfter(id + 1));
            }
            while ((id = nodes[id].Partner) != doubted[index]);
        }

        // Times are cut before any is lengthened, so that no window is broken on the way.
        return doubted.TrueForAll(link => Set(link, cuts: true)) && doubted.TrueForAll(link => Set(link, cuts: false));
    }

    private void Doubt(int? link)
    {
        if (link is { } id && !doubted.Contains(id))
        {
            doubted.Add(id);
        }
    }

    private bool Set(int link, bool cuts)
    {
        var coupling = LinkBefore(nodes[link].Previous, nodes[link].Place) is { } before && Continuation(before) is not null ? 0 : coupleSeconds;
        var uncoupling = Continuation(link) is null ? uncoupleSeconds : 0;
        return Set(link, 0, coupling, cuts) && Set(link, 1, uncoupling, cuts);
    }

    /// <param name="end">0 for the nodes that start the link, and 1 for those that end it.</param>
    private bool Set(int link, int end, int seconds, bool cuts)
    {
        var (id, changed) = (link, false);
        do
        {
            if (cuts ? seconds < nodes[id + end].ServiceSeconds : seconds > nodes[id + end].ServiceSeconds)
            {
                bench.SetService(id + end, seconds);
                changed = true;
            }
        }
        while ((id = nodes[id].Partner) != link);

        while (changed && bench.Retime(id + end))
        {
            changed = (id = nodes[id].Partner) != link;
        }

        return !changed;
    }

    /// <summary>The link on which all the modules of this one, and no others, run on together.</summary>
    private int? Continuation(int link)
    {
        if (LinkAfter(link + 1) is not { } onward || PartnerFinder.SizeOf(nodes, onward) != PartnerFinder.SizeOf(nodes, link))
        {
            return null;
        }

        for (var id = nodes[link].Partner; id != link; id = nodes[id].Partner)
        {
            var member = nodes[onward].Partner;
            for (var own = LinkAfter(id + 1); member != onward && member != own;)
            {
                member = nodes[member].Partner;
            }

            if (member == onward)
            {
                return null;
            }
        }

        return onward;
    }

    /// <summary>The coupled link by which a module came to the place of this node, if it came by one.</summary>
    private int? LinkBefore(int id, int? place = null)
    {
        for (place ??= nodes[id].Place; id != Node.None && nodes[id].Place == place; id = nodes[id].Previous)
        {
            if (nodes[id].Change == -Node.Coupled)
            {
                return id - 1;
            }
        }

        return null;
    }

    /// <summary>The coupled link by which a module leaves the place of this node, if it leaves by one.</summary>
    private int? LinkAfter(int id)
    {
        for (var place = nodes[id].Place; id != Node.None && nodes[id].Place == place; id = nodes[id].Next)
        {
            if (nodes[id].Floats)
            {
                return id;
            }
        }

        return null;
    }
}
