using System.Numerics;
using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>A set of routes, one for each bus that runs, and a cost that no plan on them undercuts.</summary>
/// <param name="Code">The routes' places in the list, from 1, as the digits of one number.</param>
internal readonly record struct ScreenedFleet(double Bound, long Code) : IComparable<ScreenedFleet>
{
    public int CompareTo(ScreenedFleet other) => Bound != other.Bound ? Bound.CompareTo(other.Bound) : Code.CompareTo(other.Code);
}

/// <summary>Bounds every set of routes as if each bus had unlimited seats at the price of the cheapest size.</summary>
internal sealed class FleetScreen
{
    private readonly SlotProblem problem;
    private readonly Route[] routes;
    private readonly RouteSavings savings;
    private readonly double[] runningCosts;
    private readonly double roundingMargin;

    public FleetScreen(SlotProblem problem, Route[] routes, RouteSavings savings)
    {
        (this.problem, this.routes, this.savings) = (problem, routes, savings);
        var cheapest = problem.CostPerKm.Skip(1).Min();
        runningCosts = Array.ConvertAll(routes, route => route.Km * cheapest);

        // Savings are summed in single precision.
        roundingMargin = 1e-5 * problem.CostOfNoService;
    }

    /// <summary>The number of sets of up to this many routes, repeats allowed.</summary>
    public static double CountFleets(int routes, int buses) =>
        Enumerable.Range(1, buses).Aggregate(1.0, (count, bus) => count * (routes + bus) / bus);

    /// <summary>
    /// The fleets that might cost less than <paramref name="cutoff"/>, lowest bound first; null where time ran out.
    /// </summary>
    public PriorityQueue<long, ScreenedFleet>? Survivors(double cutoff, Budget budget, double untilShare)
    {
        var parts =
            budget.InParallel(routes.Length, first => budget.IsPast(untilShare) ? null : new Walk(this, cutoff).From(first));

        // Sorting millions of them would take seconds that the clock cannot end, and most are never looked at.
        return parts.Contains(null) ? null : new(parts.SelectMany(part => part!, (_, fleet) => (fleet.Code, fleet)));
    }

    /// <summary>The places in the list of a fleet's routes.</summary>
    public int[] RoutesOf(ScreenedFleet fleet)
    {
        var places = new List<int>(problem.MostBuses);
        for (var code = fleet.Code; code > 0; code /= routes.Length + 1)
        {
            places.Add((int)(code % (routes.Length + 1)) - 1);
        }

        return [.. places];
    }

    /// <summary>Adds routes in the order of the list, and keeps the best saving of each group at each depth.</summary>
    private sealed class Walk(FleetScreen screen, double cutoff)
    {
        private readonly List<ScreenedFleet> survivors = [];
        private readonly int[] chosen = new int[screen.problem.MostBuses];
        private readonly float[] best = new float[(screen.problem.MostBuses + 1) * screen.savings.Width];

        public List<ScreenedFleet> From(int first)
        {
            Extend(0, first, first + 1, screen.problem.CostOfNoService - screen.roundingMargin, 0);
            return survivors;
        }

        private void Extend(int depth, int from, int until, double cost, long code)
        {
            var (savings, count) = (screen.savings, screen.routes.Length);
            var before = MemoryMarshal.Cast<float, Vector<float>>(best.AsSpan(depth * savings.Width, savings.Width));
            var after = MemoryMarshal.Cast<float, Vector<float>>(best.AsSpan((depth + 1) * savings.Width, savings.Width));
            for (var route = from; route < until; route++)
            {
                var saved = KeepBest(before, savings.Alone(route), after);
                for (var other = 0; other < depth && savings.HasPairs; other++)
                {
                    saved = KeepBest(after, savings.Together(chosen[other], route), after);
                }

                var (paid, fleet) = (cost + screen.runningCosts[route], (code * (count + 1)) + route + 1);
                if (paid - saved < cutoff)
                {
                    survivors.Add(new ScreenedFleet(paid - saved, fleet));
                }

                if (depth + 1 < chosen.Length)
                {
                    chosen[depth] = route;
                    Extend(depth + 1, route, count, paid, fleet);
                }
            }
        }

        private static float KeepBest(
            ReadOnlySpan<Vector<float>> first, ReadOnlySpan<Vector<float>> second, Span<Vector<float>> result)
        {
            var sum = Vector<float>.Zero;
            for (var index = 0; index < result.Length; index++)
            {
                sum += result[index] = Vector.MaxNative(first[index], second[index]);
            }

            return Vector.Sum(sum);
        }
    }
}
