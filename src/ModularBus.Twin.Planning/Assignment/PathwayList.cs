using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Lists the pathways that given routes offer.</summary>
/// <param name="delays">A timetable that connections must hold in, or null where the buses may still be timed.</param>
internal sealed class PathwayList(SlotProblem problem, Route?[] routes, int[][]? delays)
{
    private readonly ILookup<int, (int Bus, int Stop)> departures = routes
        .SelectMany((route, bus) => Enumerable.Range(0, route?.LinkCount ?? 0).Select(stop => (Bus: bus, Stop: stop)))
        .ToLookup(place => routes[place.Bus]!.Calls[place.Stop].Station);

    /// <summary>Every pathway of a group with at most this many changes that an optimal plan might use.</summary>
    public IEnumerable<Pathway> Of(int group, int mostChanges = int.MaxValue)
    {
        var changes = problem.Offers switch { OfferKind.None => 0, OfferKind.Advance => 1, _ => mostChanges };
        return departures[problem.Groups[group].Origin]
            .SelectMany(start => Continue(group, [], start.Bus, start.Stop, changes))
            .Where(IsWorthwhile);
    }

    private IEnumerable<Pathway> Continue(int group, Hop[] before, int bus, int board, int changesLeft)
    {
        var (origin, destination, _) = problem.Groups[group];
        var calls = routes[bus]!.Calls;
        var lastExit = changesLeft == 0 ? 0 : LastExit(bus, board, destination);
        for (var stop = board; stop < calls.Length && !before.Any(hop => hop.Bus == bus && hop.Board <= stop && stop <= hop.Alight); stop++)
        {
            var station = calls[stop].Station;
            if (stop == board)
            {
                continue;
            }

            if (station == destination)
            {
                yield return new Pathway(group, [.. before, new Hop(bus, board, stop)]);
            }

            if (station == destination || station == origin)
            {
                yield break;
            }

            foreach (var (onward, next) in stop <= lastExit && problem.Roads.AllowsTransfers[station] ? departures[station] : [])
            {
                if (onward != bus && Connects(new Interchange(bus, stop, onward, next)))
                {
                    foreach (var pathway in Continue(group, [.. before, new Hop(bus, board, stop)], onward, next, changesLeft - 1))
                    {
                        yield return pathway;
                    }
                }
            }
        }
    }

    /// <summary>
    /// On board, some riders always stay, until the bus reaches their destination or a stop where all would accept.
    /// </summary>
    private int LastExit(int bus, int board, int destination)
    {
        var calls = routes[bus]!.Calls;
        var last = calls.Length - 1;
        while (problem.Offers == OfferKind.Onboard && last > board && calls[last].Station != destination
            && !problem.Willingness.IsCertain(problem.Willingness.At(bus, calls[last].Station)))
        {
            last--;
        }

        return last;
    }

    private bool Connects(Interchange change)
    {
        var (feeder, onward) = (routes[change.Feeder]!, routes[change.Onward]!);
        return delays is null
            ? problem.Timing.MayConnect(feeder, change.Alight, onward, change.Board)
            : problem.Timing.Allows(
                change.UndelayedGap(routes) + delays[change.Onward][change.Board] - delays[change.Feeder][change.Alight - 1]);
    }

    // On board, a pathway that loses money may still make up the group from which others change.
    private bool IsWorthwhile(Pathway pathway) => problem.Offers == OfferKind.Onboard || pathway.Hops switch
    {
        [var feeder, _] => problem.BestAdvanceSaving(
            problem.Willingness.At(feeder.Bus, routes[feeder.Bus]!.Calls[feeder.Alight].Station), pathway.RideCost(routes)) > 0,
        _ => pathway.RideCost(routes) < problem.UnservedCost,
    };
}
