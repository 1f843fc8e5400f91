using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>Goes through every route whose start some module can reach.</summary>
internal static class RouteList
{
    private const int RoutesBetweenChecks = 65_536;

    /// <summary>The number of routes, or more than <paramref name="most"/> where it stopped counting.</summary>
    public static long Count(SlotProblem problem, long most, Budget budget)
    {
        var (count, late) = (0L, false);
        Walk(problem, _ =>
        {
            late = ++count % RoutesBetweenChecks == 0 && budget.IsPast(0.1);
            return count <= most && !late;
        });
        return late ? most + 1 : count;
    }

    public static Route[] Of(SlotProblem problem)
    {
        var routes = new List<Route>();
        Walk(problem, path =>
        {
            routes.Add(problem.Roads.RouteThrough(CollectionsMarshal.AsSpan(path))!);
            return true;
        });
        return [.. routes];
    }

    /// <param name="visit">Takes the stations of a route, and says whether to go on.</param>
    private static void Walk(SlotProblem problem, Func<List<int>, bool> visit)
    {
        var (roads, path, onPath) = (problem.Roads, new List<int>(), new bool[problem.Roads.StationCount]);

        bool Extend(int station, double minutes)
        {
            path.Add(station);
            onPath[station] = true;
            var goOn = path.Count == 1 || visit(path);
            foreach (ref readonly var road in roads.From[station].AsSpan())
            {
                goOn = goOn && (onPath[road.To] || roads.SpareSeconds(minutes + road.Minutes, path.Count + 1) < 0 || Extend(road.To, minutes + road.Minutes));
            }

            onPath[station] = false;
            path.RemoveAt(path.Count - 1);
            return goOn;
        }

        _ = problem.Supply.Starts.All(station => Extend(station, 0));
    }
}
