using System.Numerics;

namespace ModularBus.Twin.Planning;

/// <summary>
/// What every route saves a rider between every two stations, in small whole units, so that vector instructions can score all
/// routes in the time of a few moves. Safe to share between threads.
/// </summary>
internal sealed class RouteTable
{
    /// <summary>The units in the cost of one unserved rider.</summary>
    public const int UnitsInRider = 128;

    private const double MostValues = 3e7;

    private readonly short[]?[] savings;
    private readonly double[] leastRides;
    private readonly int stationCount;

    private RouteTable(SlotProblem problem, Route[] routes)
    {
        (Routes, stationCount, Unit) = (routes, problem.Roads.StationCount, problem.UnservedCost / UnitsInRider);
        Width = (routes.Length + Vector<short>.Count - 1) / Vector<short>.Count * Vector<short>.Count;
        savings = new short[stationCount * stationCount][];
        foreach (var (index, route) in routes.Index())
        {
            for (var alight = 1; alight < route.Calls.Length; alight++)
            {
                for (var board = 0; board < alight; board++)
                {
                    var row = savings[(route.Calls[board].Station * stationCount) + route.Calls[alight].Station] ??= new short[Width];
                    row[index] = Math.Max((short)0, Units(problem.UnservedCost - route.RideCost(board, alight)));
                }
            }
        }

        Empty = Array.ConvertAll(problem.CostPerKm, cost => Enumerable.Range(0, Width)
            .Select(index => index < routes.Length ? Units(-cost * routes[index].Km) : short.MinValue)
            .ToArray());
        Nothing = new short[Width];
        leastRides = [.. savings.Select((row, pair) => row is null ? double.PositiveInfinity : problem.LeastRideCost(pair / stationCount, pair % stationCount))];
    }

    public Route[] Routes { get; }

    /// <summary>The length of each row: the routes, and padding up to whole vectors.</summary>
    public int Width { get; }

    /// <summary>The cost of one unit.</summary>
    public double Unit { get; }

    /// <summary>By modules, the score of each route with no rider.</summary>
    public short[][] Empty { get; }

    /// <summary>The row of stations that no route joins.</summary>
    public short[] Nothing { get; }

    /// <summary>Null where the rows would take too much memory.</summary>
    public static RouteTable? Of(SlotProblem problem, Route[] routes) =>
        Math.Pow(problem.Roads.StationCount, 2) * (routes.Length + 16) <= MostValues ? new RouteTable(problem, routes) : null;

    /// <summary>By route; 0 where it does not lead from the one station to the other.</summary>
    public short[] Savings(int from, int to) => savings[(from * stationCount) + to] ?? Nothing;

    /// <summary>The cost of the fastest ride; infinite where no route leads from the one station to the other.</summary>
    public double LeastRide(int from, int to) => leastRides[(from * stationCount) + to];

    public short Units(double cost) => (short)Math.Clamp((cost / Unit) + 0.5, -16_000, 16_000);
}
