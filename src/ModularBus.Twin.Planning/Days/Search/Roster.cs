namespace ModularBus.Twin.Planning;

/// <summary>Tours from depot to depot that keep every rule. It is never changed.</summary>
/// <param name="Tours">None is unused.</param>
/// <param name="Unserved">The requests in no tour, in order.</param>
/// <param name="Cost">With the penalties for those.</param>
internal sealed record Roster(Node[][] Tours, int[] Unserved, double Cost)
{
    public static Roster Of(DayProblem problem, Workbench bench)
    {
        Node[][] tours = [.. Enumerable.Range(0, bench.TourCount).Where(tour => !bench.IsUnused(tour)).Select(bench.Copy)];
        var served = new bool[problem.Requests.Length];
        foreach (var tour in tours)
        {
            foreach (ref var node in tour.AsSpan())
            {
                if (problem.IsDoor(node.Id))
                {
                    served[problem.RequestOfLeg[node.Id / 2]] = true;
                }
            }
        }

        int[] unserved = [.. Enumerable.Range(0, served.Length).Where(request => !served[request])];
        return new Roster(tours, unserved, bench.Cost + unserved.Sum(request => problem.Requests[request].Penalty));
    }

    public Roster OrCheaper(Roster? other) => other is not null && other.Cost < Cost - 1e-7 ? other : this;
}
