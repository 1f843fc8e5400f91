using System.Numerics;
using Google.OrTools.LinearSolver;

namespace ModularBus.Twin.Planning;

/// <summary>The route and size of one bus in the paper's MILP.</summary>
internal sealed class PublishedBus
{
    private readonly SlotProblem problem;
    private readonly Milp milp;
    private readonly Variable unused;
    private readonly Variable[] ends;
    private readonly Variable[] sizes;

    public PublishedBus(SlotProblem problem, Milp milp, int bus)
    {
        (this.problem, this.milp, Index) = (problem, milp, bus);
        var (stations, k) = (Enumerable.Range(1, problem.Roads.StationCount), bus + 1);
        unused = milp.Binary($"x_s_t_{k}");
        Starts = [.. stations.Select(j => milp.Binary($"x_s_{j}_{k}"))];
        ends = [.. stations.Select(i => milp.Binary($"x_{i}_t_{k}"))];
        Runs = [.. problem.Roads.All.Select(road => milp.Binary($"x_{road.From + 1}_{road.To + 1}_{k}"))];
        sizes = [.. Enumerable.Range(1, problem.LargestBus).Select(p => milp.Binary($"y_{p}_{k}"))];

        RunOnePath();
        ForbidSubtours();
        ChooseOneSize();
        KeepRouteWithinTime();
        PayForDistanceAtChosenSize();
    }

    public int Index { get; }

    /// <summary>By station, whether the route starts there.</summary>
    public Variable[] Starts { get; }

    /// <summary>By road, whether the bus runs it.</summary>
    public Variable[] Runs { get; }

    /// <summary>The number of modules, times a factor.</summary>
    public IEnumerable<Term> Modules(double factor) => sizes.Select((size, index) => new Term(size, (index + 1) * factor));

    public (Route? Route, int Size) Solution()
    {
        var path = new List<int>();
        for (var station = Array.FindIndex(Starts, IsSet); station >= 0;)
        {
            path.Add(station);
            station = problem.Roads.From[station].Where(road => IsSet(Runs[road.Index]))
                .Select(road => road.To)
                .FirstOrDefault(-1);
        }

        return (problem.Roads.RouteThrough([.. path]), Array.FindIndex(sizes, IsSet) + 1);
    }

    private static bool IsSet(Variable variable) => variable.SolutionValue() > 0.5;

    /// <summary>(1)-(3). An unused bus goes straight from the start depot to the end depot.</summary>
    private void RunOnePath()
    {
        milp.Exactly(Term.Sum([unused, .. Starts]), 1, equation: 1);
        milp.Exactly(Term.Sum([unused, .. ends]), 1, equation: 2);
        for (var station = 0; station < Starts.Length; station++)
        {
            var arriving = problem.Roads.To[station].Select(road => Runs[road.Index]).Append(Starts[station]);
            var leaving = problem.Roads.From[station].Select(road => Runs[road.Index]).Append(ends[station]);
            milp.Exactly([.. Term.Sum(arriving), .. Term.Sum(leaving, -1)], 0, equation: 3);
        }
    }

    /// <summary>(4), also for the set of all stations, since a ring through them all would visit its first one twice.</summary>
    private void ForbidSubtours()
    {
        for (var set = 1u; set < 1u << Starts.Length; set++)
        {
            if (BitOperations.PopCount(set) is > 1 and var count)
            {
                var inside = problem.Roads.All.Where(road => ((set >> road.From) & (set >> road.To) & 1) == 1);
                milp.AtMost(inside.Select(road => new Term(Runs[road.Index])), count - 1, equation: 4);
            }
        }
    }

    /// <summary>(10). An unused bus takes no module.</summary>
    private void ChooseOneSize() => milp.Exactly(Term.Sum([unused, .. sizes]), 1, equation: 10);

    /// <summary>(16), with the scheduled dwell between one link and the next.</summary>
    private void KeepRouteWithinTime()
    {
        var dwell = problem.Scenario.Operations.DwellSecondsPerStop / 60.0;
        milp.AtMost(
            problem.Roads.All.Select(road => new Term(Runs[road.Index], road.Minutes + dwell)),
            problem.Scenario.Fleet.MaxRouteMinutes + dwell,
            equation: 16);
    }

    /// <summary>(37)-(40).</summary>
    private void PayForDistanceAtChosenSize()
    {
        var longest = problem.Roads.From.Sum(roads => roads.Select(road => road.Km).DefaultIfEmpty().Max());
        foreach (var (index, size) in sizes.Index())
        {
            var (rate, cost) =
                (problem.CostPerKm[index + 1], milp.Continuous(0, double.PositiveInfinity, $"C_{Index + 1}_{index + 1}"));
            var distance = problem.Roads.All.Select(road => new Term(Runs[road.Index], rate * road.Km));
            milp.EqualOnlyIf(size, cost, [.. distance], rate * longest, firstEquation: 38);
            milp.AddCost(cost, 1);
        }
    }
}
