using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>Lists every route of a slot.</summary>
internal static class RouteList
{
    /// <summary>All routes whose start some module can reach, or null where there are more than <paramref name="most"/>.</summary>
    public static Route[]? Of(SlotProblem problem, int most)
    {
        var (routes, path) = (new List<Route>(), new List<int>());

        bool Visit(int station)
        {
            path.Add(station);
            var route = problem.Roads.RouteThrough(CollectionsMarshal.AsSpan(path));
            if (route is not null)
            {
                routes.Add(route);
            }

            var withinLimit = routes.Count <= most
                && ((route is null && path.Count > 1) || problem.Roads.From[station].All(road => path.Contains(road.To) || Visit(road.To)));
            path.RemoveAt(path.Count - 1);
            return withinLimit;
        }

        var starts = Enumerable.Range(0, problem.Roads.StationCount).Where(station => problem.Supply.Pools.Any(pool => pool.Reaches[station]));
        return starts.All(Visit) ? [.. routes] : null;
    }
}
