using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The changes that the day itself makes, which cannot be turned down.</summary>
internal sealed partial class Workbench
{
    private bool yields;

    /// <summary>The nodes whose windows forced changes have widened. Their reader clears them.</summary>
    public List<int> Yielded { get; } = [];

    /// <summary>Until it is disposed, a window gives way where a change would break it. The changes are then committed.</summary>
    public Forcing Force() => new(this);

    /// <summary>Has a tour start at this place, with this load, when its module is ready there.</summary>
    public void Restart(int tour, int place, int readySeconds, int load)
    {
        var id = Change(tour).Start;
        ref var start = ref Write(id);
        var (next, service) = (start.Next, place == Places.AnyDepot ? -places.DwellSeconds : 0);
        (start.Place, start.Opens, start.Early, start.Closes) = (place, readySeconds, readySeconds, DutyLimits.Never);
        (start.Load, start.ServiceSeconds) = (load, service);
        Link(id, next);
        Propagate(id, next);
    }

    /// <summary>Takes one node out of its tour.</summary>
    public void Drop(int id)
    {
        var before = Change(Nodes[id].Tour).Finger = Nodes[id].Previous;
        Propagate(before, Cut(id));
    }

    public void SetWindow(int id, int opens, int closes)
    {
        Change(Nodes[id].Tour);
        ref var node = ref Write(id);
        (node.Opens, node.Closes) = (opens, closes);
        Propagate(node.Previous, node.Next == Node.None ? id : node.Next);
        RedoLate(id);
    }

    /// <summary>Has a node be served, at any time, where the one before it is.</summary>
    public void PullBack(int id)
    {
        Change(Nodes[id].Tour);
        ref var node = ref Write(id);
        (node.Place, node.Opens) = (Nodes[node.Previous].Place, 0);
        Link(node.Previous, id);
        Link(id, node.Next);
        Retime(id);
    }

    private bool TryYield(int id, int early)
    {
        if (yields)
        {
            Write(id).Closes = early;
            Yielded.Add(id);
        }

        return yields;
    }

    private void RedoLate(int id)
    {
        ref var node = ref Write(id);
        node.Late = node.Next == Node.None
            ? node.Closes
            : Math.Min(node.Closes, places.Departure(Nodes[node.Next].Late, node.Gap.Seconds) - node.ServiceSeconds);
        Backward(id, Node.None);
    }

    internal readonly struct Forcing : IDisposable
    {
        private readonly Workbench bench;
        private readonly bool before;

        public Forcing(Workbench bench) => (this.bench, before, bench.yields) = (bench, bench.yields, true);

        public void Dispose()
        {
            bench.yields = before;
            bench.Commit();
        }
    }
}
