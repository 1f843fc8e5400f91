namespace ModularBus.Twin.Planning;

/// <summary><c>fleet.maxDutyMinutes</c>. A module may leave its depot as late as its windows allow.</summary>
internal sealed class LongestDuty(Places places, Workbench bench, int mostSeconds) : IDutyRule
{
    public bool IsLocal => false;

    public static IDutyRule? For(DayProblem problem, Workbench bench) =>
        !problem.IsLive && problem.Limits.MaxDutySeconds is { } most ? new LongestDuty(problem.Places, bench, most) : null;

    public bool MayTake(int tour, in Node pickup, in Node dropoff) =>
        dropoff.Opens - bench.Nodes[bench.Tours[tour].Start].Late <= mostSeconds
        && bench.Nodes[bench.Tours[tour].End].Early - pickup.Closes <= mostSeconds;

    /// <summary>It leaves as much later as the limit asks, and waits must then absorb that before the tour ends.</summary>
    public bool Allows(int tour, int first, int last)
    {
        var (id, seconds) = (bench.Tours[tour].Start, bench.Nodes[bench.Tours[tour].End].Early - mostSeconds);
        for (; id != Node.None && seconds <= bench.Nodes[id].Late; bench.Work++)
        {
            ref var node = ref bench.Nodes[id];
            if (seconds <= node.Early)
            {
                return true;
            }

            (id, seconds) = (node.Next, places.Arrival(seconds + node.ServiceSeconds, node.Gap.Seconds));
        }

        return false;
    }
}
