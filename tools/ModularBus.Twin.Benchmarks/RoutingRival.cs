using Google.OrTools.ConstraintSolver;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Benchmarks;

/// <summary>
/// OR-Tools' routing solver on a day with one depot, windows, seats and a cost for each module and km: local cheapest insertion,
/// since the parallel one does not finish in time, and then guided local search. It uses one core.
/// </summary>
internal static class RoutingRival
{
    private const double CostUnits = 10_000;

    /// <returns>Null where it has no plan by then.</returns>
    public static (double Cost, int Modules, int Unserved)? Solve(Scenario scenario, TimeSpan limit)
    {
        var (fleet, bookings, traffic) = (scenario.Fleet, scenario.Bookings, new TrafficClock(scenario));
        int[] stations = [new DutyLimits(scenario).Depots[0], .. bookings.SelectMany(booking => new[] { booking.Origin, booking.Destination })];
        var ways = stations.Distinct().ToDictionary(
            from => from, from => stations.Select(to => from == to ? default : Way.Between(scenario.Network, from, to)!.Value).ToArray());
        long[][] Matrix(Func<Way, double> value) =>
            [.. stations.Select(from => Array.ConvertAll(ways[from], way => (long)Math.Round(value(way))))];

        using var manager = new RoutingIndexManager(stations.Length, fleet.Modules, 0);
        using var routing = new RoutingModel(manager);
        routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(Matrix(way => way.Km * fleet.CostPerKm[0] * CostUnits)));
        routing.SetFixedCostOfAllVehicles((long)(fleet.CostPerModuleDay * CostUnits));
        routing.AddDimension(routing.RegisterTransitMatrix(Matrix(way => way.Minutes * 60)), 200_000, 200_000, false, "time");
        long[] loads = [0, .. bookings.SelectMany(booking => new long[] { booking.Riders, -booking.Riders })];
        routing.AddDimension(routing.RegisterUnaryTransitVector(loads), 0, fleet.SeatsPerModule, true, "seats");
        var (time, solver) = (routing.GetMutableDimension("time"), routing.solver());
        foreach (var (index, booking) in bookings.Index())
        {
            var (pickup, dropoff) = (manager.NodeToIndex((2 * index) + 1), manager.NodeToIndex((2 * index) + 2));
            var promise = Promise.Of(scenario, traffic, booking);
            routing.AddPickupAndDelivery(pickup, dropoff);
            solver.Add(solver.MakeEquality(routing.VehicleVar(pickup), routing.VehicleVar(dropoff)));
            solver.Add(solver.MakeLessOrEqual(time.CumulVar(pickup), time.CumulVar(dropoff)));
            time.CumulVar(pickup).SetRange(promise.BoardFrom, promise.BoardBy);
            time.CumulVar(dropoff).SetRange(promise.BoardFrom, promise.ArriveBy);
            routing.AddDisjunction([pickup], (long)(booking.Riders * scenario.Costs.UnservedRider * CostUnits));
            routing.AddDisjunction([dropoff], 0);
        }

        var search = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        search.FirstSolutionStrategy = FirstSolutionStrategy.Types.Value.LocalCheapestInsertion;
        search.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        search.TimeLimit = Google.Protobuf.WellKnownTypes.Duration.FromTimeSpan(limit);
        if (routing.SolveWithParameters(search) is not { } found)
        {
            return null;
        }

        bool IsLeftOut(int index) => manager.NodeToIndex((2 * index) + 1) is var pickup && found.Value(routing.NextVar(pickup)) == pickup;
        return (
            found.ObjectiveValue() / CostUnits,
            Enumerable.Range(0, fleet.Modules).Count(module => routing.IsVehicleUsed(found, module)),
            bookings.Where((_, index) => IsLeftOut(index)).Sum(booking => booking.Riders));
    }
}
