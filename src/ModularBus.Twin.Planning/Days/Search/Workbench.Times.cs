namespace ModularBus.Twin.Planning;

/// <summary>How a change spreads to the times and loads of other nodes, in its own tour and in those coupled to it.</summary>
internal sealed partial class Workbench
{
    // Modules that wait for each other put each other off without end.
    private const int MostPartnersMoved = 300;

    private readonly Stack<int> movedPartners = [];
    private bool keepsInStep;

    /// <summary>Follows up a change between two nodes, as far to either side as it is felt.</summary>
    /// <returns>Whether the tours keep their windows. If not, the change must be undone.</returns>
    private bool Propagate(int first, int last, int mostPartnersMoved = MostPartnersMoved)
    {
        var yieldedBefore = Yielded.Count;
        var holds = Forward(first, last);
        for (var index = Yielded.Count - 1; index >= yieldedBefore; index--)
        {
            RedoLate(Yielded[index]);
        }

        while (movedPartners.TryPop(out var partner))
        {
            holds = holds && --mostPartnersMoved > 0 && Forward(partner, Node.None);
        }

        if (holds)
        {
            Backward(last, first);
            while (movedPartners.TryPop(out var partner))
            {
                Backward(partner, Node.None);
            }
        }

        return holds;
    }

    private bool Forward(int first, int last)
    {
        var (nodes, cost) = (Nodes, Cost);
        ref var known = ref nodes[first];
        for (var (id, within) = (known.Next, last != Node.None); id != Node.None; id = known.Next)
        {
            ref var node = ref nodes[id];
            var early = Math.Max(node.Opens, places.Arrival(known.Early + known.ServiceSeconds, known.Gap.Seconds));
            early = keepsInStep && node.Floats ? ShareEarly(id, early) : early;
            var load = known.Load + node.Change;
            if (early > node.Closes && !TryYield(id, early))
            {
                return false;
            }

            if (early != node.Early || load != node.Load)
            {
                Write(id);
                cost += node.CostOfMovingTo(early)
                    + (node.Gap.Km * ((double)problem.CostPerKmWith(load) - problem.CostPerKmWith(node.Load)));
                (node.Early, node.Load) = (early, load);
            }
            else if (!within)
            {
                break;
            }

            within &= id != last;
            known = ref node;
        }

        Cost = cost;
        return true;
    }

    private void Backward(int last, int first)
    {
        var nodes = Nodes;
        ref var known = ref nodes[last];
        for (var (id, within) = (known.Previous, first != Node.None); id != Node.None; id = known.Previous)
        {
            ref var node = ref nodes[id];
            var late = Math.Min(node.Closes, places.Departure(known.Late, node.Gap.Seconds) - node.ServiceSeconds);
            late = keepsInStep && node.Floats ? ShareLate(id, late) : late;
            if (late != node.Late)
            {
                Write(id).Late = late;
            }
            else if (!within)
            {
                break;
            }

            within &= id != first;
            known = ref node;
        }
    }

    /// <summary>Coupled modules leave when the last of them can.</summary>
    private int ShareEarly(int id, int early)
    {
        for (var other = Nodes[id].Partner; other != id; other = Nodes[other].Partner)
        {
            ref var before = ref Nodes[Nodes[other].Previous];
            early = Math.Max(early, places.Arrival(before.Early + before.ServiceSeconds, before.Gap.Seconds));
        }

        for (var other = Nodes[id].Partner; other != id; other = Nodes[other].Partner)
        {
            if (Nodes[other].Early != early)
            {
                Write(other).Early = early;
                movedPartners.Push(other);
            }
        }

        return early;
    }

    private int ShareLate(int id, int late)
    {
        for (var other = Nodes[id].Partner; other != id; other = Nodes[other].Partner)
        {
            ref var node = ref Nodes[other];
            late = Math.Min(late, places.Departure(Nodes[node.Next].Late, node.Gap.Seconds) - node.ServiceSeconds);
        }

        for (var other = Nodes[id].Partner; other != id; other = Nodes[other].Partner)
        {
            if (Nodes[other].Late != late)
            {
                Write(other).Late = late;
                movedPartners.Push(other);
            }
        }

        return late;
    }
}
