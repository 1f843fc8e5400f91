using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>
/// <c>maxRideMinutes</c>, where running times are steady. Boarding later to shorten a ride then never delays the moment at which
/// the module is next empty, so it is exact to test only the nodes between two such moments.
/// </summary>
internal sealed class LongestRide(DayProblem problem, Workbench bench) : IDutyRule
{
    private readonly DutyTiming timing = new(problem);
    private readonly List<Node> nodes = [];

    public bool IsLocal => true;

    public static IDutyRule? For(DayProblem problem, Workbench bench) =>
        !problem.IsLive && problem.Places.IsSteady && problem.LimitsRides ? new LongestRide(problem, bench) : null;

    public bool Allows(int tour, int first, int last)
    {
        while (bench.Nodes[bench.Nodes[first].Previous].Load != 0)
        {
            first = bench.Nodes[first].Previous;
        }

        while (bench.Nodes[last].Load != 0)
        {
            last = bench.Nodes[last].Next;
        }

        bench.CopyTo(nodes, first, last);
        bench.Work += nodes.Count;
        return timing.KeepRides(CollectionsMarshal.AsSpan(nodes));
    }
}
