using Google.OrTools.LinearSolver;

namespace ModularBus.Twin.Planning;

/// <summary>The linear program of the route relaxation, on the columns found so far. Fractions of a bus may run.</summary>
internal sealed class RouteMaster : IDisposable
{
    private readonly Milp program = new(MilpKind.Relaxed);
    private readonly Constraint[] demand;
    private readonly Constraint[] seats;
    private readonly Constraint buses;
    private readonly Constraint modules;
    private readonly bool hasTransfers;

    public RouteMaster(SlotProblem problem, bool hasTransfers)
    {
        this.hasTransfers = hasTransfers;
        program.AddCost(problem.CostOfNoService);
        demand = Array.ConvertAll(problem.Groups, group => program.AtMost([], group.Riders));
        seats = Array.ConvertAll(problem.Roads.All, _ => program.AtMost([], 0));
        (buses, modules) = (program.AtMost([], problem.MostBuses), program.AtMost([], problem.Supply.Count));
    }

    /// <summary>The entries of the matrix, as a measure of the work of one solve.</summary>
    public long Size { get; private set; }

    public void Add(LoadedBus bus) => Add(bus.Cost,
    [
        (buses, 1),
        (modules, bus.Modules),
        .. bus.Riders.Select(carried => (demand[carried.Group], carried.Riders)),
        .. hasTransfers ? bus.Path.Zip(bus.SpareSeats, (road, spare) => (seats[road.Index], -spare)) : [],
    ]);

    public void Add(TransferPath path) =>
        Add(-path.Saving, [(demand[path.Group], 1), .. path.Roads.Select(road => (seats[road], 1))]);

    /// <summary>The optimum and its dual prices, or null where time ran out.</summary>
    public (double Cost, Prices Prices)? Solve(Budget budget, double untilShare)
    {
        static double Price(Constraint row) => Math.Max(0, -row.DualValue());
        return program.Solve(budget, untilShare) is { HasSolution: true, Bound: > double.NegativeInfinity and var cost }
            ? (cost, new Prices(Array.ConvertAll(demand, Price), Array.ConvertAll(seats, Price), Price(buses), Price(modules)))
            : null;
    }

    public void Dispose() => program.Dispose();

    private void Add(double cost, (Constraint Row, int Factor)[] entries)
    {
        var column = program.Continuous(0, double.PositiveInfinity);
        program.AddCost(column, cost);
        Array.ForEach(entries, entry => entry.Row.SetCoefficient(column, entry.Factor));
        Size += entries.Length;
    }
}
