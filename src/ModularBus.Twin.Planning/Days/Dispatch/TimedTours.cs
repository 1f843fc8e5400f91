using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The tours of a workbench with their pauses and times, each kept for as long as it does not change.</summary>
internal sealed class TimedTours(DayProblem problem, Stepper stepper)
{
    // Without rules the workbench's own times hold, and the next order depends on no more nodes than these.
    private const int NodesAhead = 3;

    private readonly Workbench bench = stepper.Bench;
    private readonly DutyTiming timing = new(problem);
    private readonly (int Version, List<Node>? Nodes, bool Holds)[] known = new (int, List<Node>?, bool)[problem.Modules];

    /// <summary>The whole tour or, where there are no rules, its first few nodes. Null where it breaks a rule.</summary>
    public IReadOnlyList<Node>? Of(int tour)
    {
        ref var own = ref known[tour];
        var ends = bench.Tours[tour];
        if (own.Nodes is null || own.Version != ends.Version)
        {
            var last = stepper.Rules.AreNone ? ends.Start : ends.End;
            for (var count = 1; count < NodesAhead && last != ends.End; count++)
            {
                last = bench.Nodes[last].Next;
            }

            bench.CopyTo(own.Nodes ??= [], ends.Start, last);
            // No pause can keep the limits of a module that is cut off from its depot.
            var isFree = stepper.Rules.AreNone || bench.Nodes[ends.End].Early >= DutyLimits.Never;
            (own.Version, own.Holds) = (ends.Version, isFree || timing.Complete(own.Nodes, ends.SoFar) is not null);
        }

        return own.Holds ? own.Nodes : null;
    }

    public int SecondsAt(int id)
    {
        ref var node = ref bench.Nodes[id];
        if (!stepper.Rules.AreNone && Of(node.Tour) is { } nodes)
        {
            for (var index = 1; index < nodes.Count; index++)
            {
                if (nodes[index].Id == id || index == nodes.Count - 1)
                {
                    return nodes[index].Early;
                }
            }
        }

        return node.Early;
    }
}
