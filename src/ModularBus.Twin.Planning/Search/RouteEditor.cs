using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>Proposes routes at random, most of them near a given one. Null means that the attempt led nowhere.</summary>
internal sealed class RouteEditor(SlotProblem problem, Dice dice)
{
    private readonly Roads roads = problem.Roads;
    private readonly List<int> path = [];
    private readonly int[] placeOf = new int[problem.Roads.StationCount];

    /// <summary>Drops a few stops at one end, and walks on from there.</summary>
    public Route? Regrow(Route route)
    {
        var dropped = dice.OneIn(8) ? dice.Below(route.Calls.Length) : Math.Min(route.LinkCount, dice.Below(3));
        var atEnd = dice.OneIn(2);
        Begin(atEnd ? route.Calls.AsSpan(..^dropped) : route.Calls.AsSpan(dropped..));
        for (var steps = dropped == 0 ? 1 + dice.Below(2) : dice.Below(dropped + 2); steps > 0; steps--)
        {
            Step(atEnd);
        }

        return Finish(trimStart: atEnd);
    }

    /// <summary>Takes another way between two nearby stops.</summary>
    public Route? Detour(Route route)
    {
        var leave = dice.Below(route.LinkCount);
        var rejoin = Math.Min(route.LinkCount, leave + 1 + dice.Below(dice.OneIn(4) ? 6 : 3));
        Begin(route.Calls.AsSpan(..(leave + 1)));
        for (var steps = rejoin == leave + 1 ? 1 + dice.Below(2) : dice.Below(3); steps > 0; steps--)
        {
            Step(atEnd: true);
        }

        return GoTo(route.Calls[rejoin].Station) ? Append(route.Calls.AsSpan((rejoin + 1)..)).Finish(dice.OneIn(2)) : null;
    }

    /// <summary>Runs part of the route, or all of it, the other way.</summary>
    public Route? Reverse(Route route)
    {
        var first = dice.OneIn(3) ? 0 : dice.Below(route.LinkCount);
        var last = dice.OneIn(3) ? route.LinkCount : first + 1 + dice.Below(route.LinkCount - first);
        Begin(route.Calls.AsSpan(..first));
        for (var stop = last; stop >= first; stop--)
        {
            if (!GoTo(route.Calls[stop].Station))
            {
                return null;
            }
        }

        return last == route.LinkCount || GoTo(route.Calls[last + 1].Station)
            ? Append(route.Calls.AsSpan(Math.Min(last + 2, route.Calls.Length)..)).Finish(dice.OneIn(2))
            : null;
    }

    /// <summary>Keeps the route up to a stop, and goes on to a station by the fastest path.</summary>
    public Route? EndAt(Route route, int stop, int station)
    {
        Begin(route.Calls.AsSpan(..(stop + 1)));
        return GoTo(station) ? Finish(trimStart: true) : null;
    }

    /// <summary>Comes from a station by the fastest path, and keeps the route from a stop on.</summary>
    public Route? StartAt(Route route, int stop, int station)
    {
        Begin([]);
        return GoTo(station) && GoTo(route.Calls[stop].Station)
            ? Append(route.Calls.AsSpan((stop + 1)..)).Finish(trimStart: false)
            : null;
    }

    /// <summary>One route up to a stop, and another after its stop at the same station.</summary>
    public Route? Join(Route head, int headStop, Route tail, int tailStop)
    {
        Begin(head.Calls.AsSpan(..(headStop + 1)));
        return Append(tail.Calls.AsSpan((tailStop + 1)..)).Finish(dice.OneIn(2));
    }

    /// <summary>The fastest path between two stations, sometimes with a few stops more.</summary>
    public Route? Between(int origin, int destination)
    {
        Begin([]);
        if (!GoTo(origin) || !GoTo(destination))
        {
            return null;
        }

        var atEnd = dice.OneIn(2);
        while (!dice.OneIn(2))
        {
            Step(atEnd);
        }

        return Finish(trimStart: !atEnd);
    }

    private void Begin(ReadOnlySpan<Call> calls)
    {
        path.Clear();
        Append(calls);
    }

    private RouteEditor Append(ReadOnlySpan<Call> calls)
    {
        foreach (var call in calls)
        {
            path.Add(call.Station);
        }

        return this;
    }

    private void Step(bool atEnd)
    {
        var choices = atEnd ? roads.From[path[^1]] : roads.To[path[0]];
        for (var tries = 0; tries < 3 && choices.Length > 0; tries++)
        {
            // The shorter of two picks, since short links let a route call at more stations.
            var (road, other) = (dice.Pick(choices), dice.Pick(choices));
            road = other.Minutes < road.Minutes && dice.OneIn(2) ? other : road;
            if (!path.Contains(atEnd ? road.To : road.From))
            {
                path.Insert(atEnd ? path.Count : 0, atEnd ? road.To : road.From);
                return;
            }
        }
    }

    /// <summary>Goes on by the link, where there is one, and otherwise by the fastest path.</summary>
    private bool GoTo(int station)
    {
        if (path.Count == 0 || roads.Between(path[^1], station) >= 0)
        {
            path.Add(station);
            return true;
        }

        var (from, count) = (path[^1], path.Count);
        var previous = roads.PreviousOnFastest(from);
        for (; station != from && station >= 0; station = previous[station])
        {
            path.Add(station);
        }

        path.Reverse(count, path.Count - count);
        return station >= 0;
    }

    /// <summary>Cuts out loops, and then drops stops at one end until the route fits.</summary>
    private Route? Finish(bool trimStart)
    {
        var stations = CollectionsMarshal.AsSpan(path);
        var count = 0;
        foreach (var station in stations)
        {
            count = placeOf[station] < count && stations[placeOf[station]] == station ? placeOf[station] : count;
            placeOf[station] = count;
            stations[count++] = station;
        }

        var (kept, minutes) = (1, 0.0);
        for (; kept < count; kept++)
        {
            var link = trimStart ? count - 1 - kept : kept - 1;
            minutes += roads.All[roads.Between(stations[link], stations[link + 1])].Minutes;
            if (roads.SpareSeconds(minutes, kept + 1) < 0)
            {
                break;
            }
        }

        return roads.RouteThrough(stations.Slice(trimStart ? count - kept : 0, kept));
    }
}
