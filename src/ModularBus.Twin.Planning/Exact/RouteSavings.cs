using System.Numerics;
using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// The most that each group can save on one route, and by an advance transfer between two, with unlimited seats.
/// </summary>
internal sealed class RouteSavings
{
    private readonly SlotProblem problem;
    private readonly Route[] routes;
    private readonly int[][] stops;
    private readonly float[][] alone;
    private readonly float[][] together;

    /// <param name="stops">For each route, the places of the stations on it.</param>
    /// <param name="untilShare">Once this share of a time limit is past, the tables are left unfinished.</param>
    public RouteSavings(SlotProblem problem, Route[] routes, int[][] stops, Budget budget, double untilShare)
    {
        (this.problem, this.routes, this.stops) = (problem, routes, stops);

        // A fixed multiple, so that the tables are laid out alike on every processor.
        Width = (problem.Groups.Length + 15) / 16 * 16;
        float[][] Tabulate(Func<int, float[]> row) =>
            budget.InParallel(routes.Length, route => budget.IsPast(untilShare) ? [] : row(route));
        alone = Tabulate(OnOneRoute);
        together = NeedsPairs(problem) ? Tabulate(WithLaterRoutes) : [];
    }

    /// <summary>The number of groups, padded to whole vectors.</summary>
    public int Width { get; }

    public bool HasPairs => together.Length > 0;

    public static bool NeedsPairs(SlotProblem problem) => problem.Offers == OfferKind.Advance && problem.MostBuses > 1;

    public ReadOnlySpan<Vector<float>> Alone(int route) => MemoryMarshal.Cast<float, Vector<float>>(alone[route]);

    /// <param name="second">Not before <paramref name="first"/> in the list.</param>
    public ReadOnlySpan<Vector<float>> Together(int first, int second) =>
        MemoryMarshal.Cast<float, Vector<float>>(together[first].AsSpan((second - first) * Width, Width));

    private float[] OnOneRoute(int index)
    {
        var (route, savings) = (routes[index], new float[Width]);
        for (var board = 0; board < route.LinkCount; board++)
        {
            foreach (var group in problem.GroupsFrom[route.Calls[board].Station])
            {
                savings[group] =
                    (float)(problem.Groups[group].Riders * Math.Max(0, PerRider(route, board, problem.Groups[group])));
            }
        }

        return savings;
    }

    /// <summary>On board, those who may change are taken to find the fastest path from there on.</summary>
    private double PerRider(Route route, int board, RiderGroup group)
    {
        const double Stranded = -1e18;
        var saving = Stranded;
        for (var stop = route.LinkCount; stop > board; stop--)
        {
            var (station, arrived) = (route.Calls[stop].Station, problem.UnservedCost - route.RideCost(board, stop));
            if (station == group.Destination)
            {
                saving = arrived;
            }
            else if (problem.Offers == OfferKind.Onboard && problem.Roads.AllowsTransfers[station]
                && problem.LeastRideCost(station, group.Destination) is var rest && double.IsFinite(rest))
            {
                var staying = saving;
                var shares = problem.Willingness.LargestShares(
                    Math.Min(group.Riders, problem.MostSeats), problem.Willingness.HighestAt(station));
                saving = shares.Select((share, level) => ((1 - share) * staying) + (share * (arrived - rest - problem.IncentiveCosts[level]))).Append(staying).Max();
            }
        }

        return saving;
    }

    private float[] WithLaterRoutes(int first)
    {
        var savings = new float[(routes.Length - first) * Width];
        for (var second = first; second < routes.Length; second++)
        {
            var row = savings.AsSpan((second - first) * Width, Width);
            AddTransfers(first, second, row);
            AddTransfers(second, first, row);
        }

        return savings;
    }

    private void AddTransfers(int from, int to, Span<float> savings)
    {
        var (feeder, onward) = (routes[from], routes[to]);
        for (var alight = 1; alight <= feeder.LinkCount; alight++)
        {
            var station = feeder.Calls[alight].Station;
            var change = stops[to][station];
            if (change < 0 || change == onward.LinkCount || !problem.Roads.AllowsTransfers[station]
                || !problem.Timing.MayConnect(feeder, alight, onward, change))
            {
                continue;
            }

            var willingness = problem.Willingness.HighestAt(station);
            for (var board = 0; board < alight; board++)
            {
                foreach (var group in problem.GroupsFrom[feeder.Calls[board].Station])
                {
                    if (stops[to][problem.Groups[group].Destination] is var end && end > change)
                    {
                        var saving =
                            problem.BestAdvanceSaving(willingness, feeder.RideCost(board, alight) + onward.RideCost(change, end));
                        savings[group] = Math.Max(savings[group], (float)(problem.Groups[group].Riders * saving));
                    }
                }
            }
        }
    }
}
