using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>A limit on the time from one node of a duty to a later one, each given by its position.</summary>
internal readonly record struct TimeSpanLimit(int From, int To, int MostSeconds);

/// <summary>The part of a duty that lies before its tour.</summary>
/// <param name="StartSeconds">Null where the duty has not begun.</param>
/// <param name="RestedSeconds">When its last break ended, or else when it began.</param>
/// <param name="Km">Since the last recharge.</param>
internal readonly record struct DutySoFar(int? StartSeconds, int RestedSeconds, float Km);

/// <summary>
/// Finds the earliest times at which a row of nodes keeps its windows and its limits on rides, duty and work. Wherever a limit
/// is broken its start is put off, until none is.
/// </summary>
internal sealed class DutyTiming(DayProblem problem)
{
    // Putting one start off breaks another limit only now and then. Where it goes on, the limits contradict each other.
    private const int MostPasses = 12;

    private readonly PausePlacing pauses = new(problem);
    private readonly List<TimeSpanLimit> limits = [];

    /// <summary>The limits of the nodes last timed.</summary>
    public IReadOnlyList<TimeSpanLimit> Limits => limits;

    /// <summary>Times nodes between two moments at which a module is empty, and leaves the times in <see cref="Node.Early"/>.</summary>
    public bool KeepRides(Span<Node> nodes)
    {
        ListRides(nodes);
        return Settle(nodes);
    }

    /// <summary>Adds the pauses that a whole tour needs, and times it.</summary>
    /// <returns>The km of detours to recharge; null where no timetable was found.</returns>
    public float? Complete(List<Node> tour, DutySoFar soFar = default)
    {
        // No pause may be put into a wait that the longest duty does not leave.
        if (soFar.StartSeconds is null && tour[^1].Early - problem.Limits.MaxDutySeconds is { } start && start > tour[0].Early)
        {
            tour[0] = tour[0] with { Early = start };
        }

        if ((PausePlacing.IsNeeded(problem) ? pauses.AddTo(tour, soFar) : 0) is not { } detourKm)
        {
            return null;
        }

        var nodes = CollectionsMarshal.AsSpan(tour);
        ListRides(nodes);
        if (problem.Limits.MaxDutySeconds is { } duty)
        {
            Limit(nodes, new(0, nodes.Length - 1, duty), soFar.StartSeconds);
        }

        if (problem.Limits.BreakAfterSeconds is { } work)
        {
            var (since, rested) = (0, soFar.StartSeconds is null ? (int?)null : soFar.RestedSeconds);
            for (var index = 1; index < nodes.Length - 1; index++)
            {
                if (pauses.StartsBreak(nodes[index]))
                {
                    Limit(nodes, new(since, index, work - problem.Places.DwellSeconds), rested);
                    since = index + 1;
                }
            }

            Limit(nodes, new(since, nodes.Length - 1, work), rested);
        }

        return Settle(nodes) ? detourKm : null;
    }

    /// <param name="began">Where a limit from the first node counts from a time that is past, that time.</param>
    private void Limit(Span<Node> nodes, TimeSpanLimit limit, int? began)
    {
        if (limit.From == 0 && began is { } since)
        {
            nodes[limit.To].Late = Math.Min(nodes[limit.To].Late, since + limit.MostSeconds);
        }
        else
        {
            limits.Add(limit);
        }
    }

    private void ListRides(Span<Node> nodes)
    {
        limits.Clear();
        for (var to = 1; problem.LimitsRides && to < nodes.Length; to++)
        {
            if (nodes[to].IsDropoff && problem.IsDoor(nodes[to].Id)
                && problem.RequestAt(nodes[to].Id).MaxRideSeconds is var most and < DutyLimits.Never)
            {
                var from = to - 1;
                while (from > 0 && nodes[from].Id != nodes[to].Id - 1)
                {
                    from--;
                }

                // The window of a party that is already aboard keeps its limit.
                if (nodes[from].Id == nodes[to].Id - 1)
                {
                    limits.Add(new(from, to, most));
                }
            }
        }
    }

    private bool Settle(Span<Node> nodes)
    {
        for (var (pass, changed) = (0, 0); pass < MostPasses; pass++)
        {
            for (var index = changed; index < nodes.Length; index++)
            {
                ref var node = ref nodes[index];
                if (index > changed)
                {
                    ref var before = ref nodes[index - 1];
                    node.Early = Math.Max(node.Early, problem.Places.Arrival(before.Early + before.ServiceSeconds, before.Gap.Seconds));
                }

                if (node.Early > node.Late)
                {
                    return false;
                }
            }

            changed = nodes.Length;
            foreach (var (from, to, most) in limits)
            {
                if (nodes[to].Early - most > nodes[from].Early)
                {
                    (nodes[from].Early, changed) = (nodes[to].Early - most, Math.Min(changed, from));
                }
            }

            if (changed == nodes.Length)
            {
                return true;
            }
        }

        return false;
    }
}
