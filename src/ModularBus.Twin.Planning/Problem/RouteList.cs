using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Goes through every route whose start some module can reach.</summary>
internal static class RouteList
{
    private const int Probes = 500;

    /// <summary>All the routes, or null where there are more than <paramref name="most"/>.</summary>
    public static Route[]? Of(SlotProblem problem, int most)
    {
        var count = 0;
        Walk(problem, _ => ++count <= most);
        if (count > most)
        {
            return null;
        }

        var routes = new List<Route>(count);
        Walk(problem, path =>
        {
            routes.Add(problem.Roads.RouteThrough(CollectionsMarshal.AsSpan(path))!);
            return true;
        });
        return [.. routes];
    }

    /// <summary>About how many there are, by Knuth's method: the products of the choices met on random walks.</summary>
    public static double Estimate(SlotProblem problem)
    {
        var (roads, dice, total) = (problem.Roads, new Dice(RandomKey.For(0, "route count")), 0.0);
        int[] starts = [.. problem.Supply.Starts];
        for (var probe = 0; probe < Probes; probe++)
        {
            var (station, minutes, ways) = (starts[probe * starts.Length / Probes], 0.0, (double)starts.Length);
            HashSet<int> passed = [station];
            bool Fits(Road road) => !passed.Contains(road.To) && roads.SpareSeconds(minutes + road.Minutes, passed.Count + 1) >= 0;
            while (Array.FindAll(roads.From[station], Fits) is [_, ..] choices)
            {
                var road = dice.Pick(choices);
                (station, minutes, ways) = (road.To, minutes + road.Minutes, ways * choices.Length);
                passed.Add(station);
                total += ways;
            }
        }

        return total / Probes;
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
