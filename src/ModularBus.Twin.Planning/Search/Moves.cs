using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The random changes that the search tries: to routes, sizes, times and seats.</summary>
internal sealed class Moves
{
    private readonly SlotProblem problem;
    private readonly SearchState state;
    private readonly Dice dice;
    private readonly Repair repair;
    private readonly RouteEditor editor;
    private readonly Retiming retiming;
    private readonly TransferFinder transfers;
    private readonly Foresight foresight;
    private readonly Redrawing? redrawing;
    private readonly Move[] wheel;
    private double hopeless;

    public Moves(SlotProblem problem, SearchState state, Dice dice, Repair repair, RouteTable? table)
    {
        (this.problem, this.state, this.dice, this.repair) = (problem, state, dice, repair);
        editor = new RouteEditor(problem, dice);
        retiming = new Retiming(problem.Timing, problem.Supply, dice);
        transfers = new TransferFinder(problem, state, onTime: false);
        redrawing = table is null ? null : new Redrawing(problem, state, table, dice);
        foresight = new Foresight(problem, state);

        // Each is tried in proportion to its weight. Small changes of route weigh most, since most are turned down at little cost.
        (Move Move, int Weight)[] weighted =
        [
            (RegrowEnd, 140),
            (TakeDetour, table is null ? 140 : 60),
            (ReversePart, 32),
            (ReachOut, 44),
            (SwapTails, 10),
            (Resize, 10),
            (StartAfresh, 3),
            (Withdraw, 1),
            (Reseat, 10),
            (SwapNumbers, problem.BusesDiffer ? 4 : 0),
            (Retime, problem.Timing.Synchronize ? 12 : 0),
            (RetryUnserved, problem.Offers == OfferKind.None ? 0 : 5),
            (RedrawOne, table is null ? 0 : 20),
            (RedrawTwo, table is null || problem.BusCount < 2 ? 0 : 14),
            (GoBack, problem.Earlier is null ? 0 : 20),
        ];
        wheel = [.. weighted.SelectMany(entry => Enumerable.Repeat(entry.Move, entry.Weight))];
    }

    /// <summary>A change that starts from one running bus.</summary>
    private delegate void Move(int bus, Working working);

    private int FreeModules => problem.Supply.Count - state.ModulesUsed;

    /// <summary>Makes one change, or none where the attempt leads nowhere. The repair then seats the riders.</summary>
    /// <param name="acceptable">The cost at or below which the change will be kept.</param>
    public void MakeOne(double acceptable)
    {
        hopeless = acceptable + repair.Hope;
        var bus = dice.Below(problem.BusCount);
        if (state.Buses[bus].Working is { } working)
        {
            dice.Pick(wheel)(bus, working);
        }
        else if (problem.Earlier?.Routes[bus] is not null && dice.OneIn(2))
        {
            RunEarlierRoute(bus);
        }
        else
        {
            Start(bus);
        }
    }

    private void RegrowEnd(int bus, Working working) => Consider(bus, editor.Regrow(working.Route));

    private void TakeDetour(int bus, Working working) => Consider(bus, editor.Detour(working.Route));

    private void ReversePart(int bus, Working working) => Consider(bus, editor.Reverse(working.Route));

    private void StartAfresh(int bus, Working working) => Start(bus);

    private void Withdraw(int bus, Working working) => repair.Assign(bus, null);

    private void Reseat(int bus, Working working) => repair.Reseat(bus);

    private void RetryUnserved(int bus, Working working) => repair.Retry(UnservedGroup());

    private void RedrawOne(int bus, Working working) => Redraw([bus]);

    private void RedrawTwo(int bus, Working working) =>
        Redraw([bus, (bus + 1 + dice.Below(problem.BusCount - 1)) % problem.BusCount]);

    private void Redraw(ReadOnlySpan<int> buses)
    {
        redrawing!.Draw(buses);
        var routes = new List<Route?>(buses.Length);
        foreach (var bus in buses)
        {
            routes.Add(redrawing.RouteOf(bus));
        }

        foreach (var bus in buses)
        {
            // The route most like its own, so that it keeps as many of its riders and connections as it can.
            var own = state.Buses[bus];
            var route = routes.MaxBy(own.LinksSharedWith);
            routes.Remove(route);
            if (route is null)
            {
                repair.Assign(bus, null);
            }
            else if (!route.HasStopsOf(own.Working?.Route))
            {
                // It may try one module more, which the repair takes off again if it stays empty.
                var had = own.Working?.Modules ?? 0;
                var modules = Math.Min(Math.Min(problem.LargestBus, had + FreeModules), Math.Max(1, had) + dice.Below(2));
                repair.Assign(bus, modules == 0 ? null : retiming.Onto(route, modules, own));
                repair.Overhaul();
            }
        }
    }

    private void GoBack(int bus, Working working)
    {
        if (!working.Route.HasStopsOf(problem.Earlier!.Routes[bus]))
        {
            RunEarlierRoute(bus);
        }
    }

    private void RunEarlierRoute(int bus)
    {
        var (route, modules) = (problem.Earlier!.Routes[bus], problem.Earlier.SizeOf(bus));
        repair.Assign(bus, route is null ? null : retiming.Onto(route, modules, state.Buses[bus]));
    }

    /// <summary>A group at random, with unserved riders where a few tries find one.</summary>
    private int UnservedGroup()
    {
        var group = dice.Below(problem.Groups.Length);
        for (var tries = 0; tries < 8 && state.Unserved[group] == 0; tries++)
        {
            group = dice.Below(problem.Groups.Length);
        }

        return group;
    }

    /// <summary>Mostly the size that the bus has; 0 where no module is left for it.</summary>
    private int SizeFor(int bus)
    {
        var modules = state.Buses[bus].Working?.Modules ?? 0;
        return modules == 0 || dice.OneIn(12) ? Math.Min(modules + FreeModules, 1 + dice.Below(problem.LargestBus)) : modules;
    }

    /// <summary>Gives a running bus another route, unless that is plainly worse.</summary>
    private void Consider(int bus, Route? route)
    {
        if (route is not null && !route.HasStopsOf(state.Buses[bus].Working!.Route)
            && SizeFor(bus) is var modules && foresight.CostAfter(bus, route, modules) <= hopeless)
        {
            repair.Assign(bus, retiming.Onto(route, modules, state.Buses[bus]));
        }
    }

    private void Reroute(int bus, Route? route)
    {
        if (route is not null)
        {
            var modules = SizeFor(bus);
            repair.Assign(bus, modules == 0 ? null : retiming.Onto(route, modules, state.Buses[bus]));
        }
    }

    /// <summary>A new route for one group, or a pair of routes that relay it.</summary>
    private void Start(int bus)
    {
        var (origin, destination, _) = problem.Groups[UnservedGroup()];
        if (state.Buses[bus].Working is null && FreeModules == 0)
        {
            TakeModule(bus);
        }

        var other = dice.Below(problem.BusCount);
        if (problem.Offers == OfferKind.None || other == bus || !dice.OneIn(3))
        {
            Reroute(bus, editor.Between(origin, destination));
            return;
        }

        var previous = problem.Roads.PreviousOnFastest(origin);
        var station = previous[destination];
        while (previous[station] >= 0 && previous[station] != origin && !dice.OneIn(3))
        {
            station = previous[station];
        }

        Reroute(bus, editor.Between(origin, station));
        Reroute(other, editor.Between(station, destination));
    }

    /// <summary>Turns one end of a route towards the other station of a group that it half serves.</summary>
    private void ReachOut(int bus, Working working)
    {
        var route = working.Route;
        var stop = dice.Below(route.Calls.Length);
        var atEnd = dice.OneIn(2);
        var groups = (atEnd ? problem.GroupsFrom : problem.GroupsTo)[route.Calls[stop].Station];
        if (groups.Length > 0)
        {
            var (origin, destination, _) = problem.Groups[dice.Pick(groups)];
            Consider(bus, atEnd
                ? editor.EndAt(route, Math.Max(stop, route.LinkCount - dice.Below(4)), destination)
                : editor.StartAt(route, Math.Min(stop, dice.Below(4)), origin));
        }
    }

    private void SwapTails(int bus, Working working)
    {
        var route = working.Route;
        var stop = dice.Below(route.Calls.Length);
        var station = route.Calls[stop].Station;
        var (other, seen) = (-1, 0);
        foreach (var calling in state.Calling.At(station, station))
        {
            other = calling != bus && dice.OneIn(++seen) ? calling : other;
        }

        if (other >= 0 && state.Buses[other] is { Working.Route: var second, StopAt: var stops })
        {
            var (mine, theirs) =
                (editor.Join(route, stop, second, stops[station]), editor.Join(second, stops[station], route, stop));
            if (theirs is null)
            {
                repair.Assign(other, null);
            }

            Reroute(bus, mine);
            Reroute(other, theirs);
        }
    }

    private void Resize(int bus, Working working)
    {
        var modules = 1 + dice.Below(problem.LargestBus);
        if (modules > working.Modules + FreeModules)
        {
            TakeModule(bus);
        }

        modules = Math.Min(modules, working.Modules + FreeModules);
        if (modules != working.Modules)
        {
            repair.Assign(bus, working with { Modules = modules });
        }
    }

    private void TakeModule(int bus)
    {
        var other = dice.Below(problem.BusCount);
        if (other != bus && state.Buses[other].Working is { } working)
        {
            repair.Assign(other, working.Modules > 1 ? working with { Modules = working.Modules - 1 } : null);
        }
    }

    private void SwapNumbers(int bus, Working working)
    {
        var other = dice.Below(problem.BusCount);
        var theirs = state.Buses[other].Working;
        repair.Assign(other, working);
        repair.Assign(bus, theirs);
    }

    /// <summary>Moves one of two buses in time, so that they just make a connection that an unserved group could use.</summary>
    private void Retime(int bus, Working working)
    {
        var group = UnservedGroup();
        if (state.Unserved[group] > 0 && transfers.Best(group) is { Feeder: var feeder, Onward: var onward })
        {
            var gap = state.Pricing.Gap(feeder, onward);
            var missing = gap < problem.Timing.MinGap ? problem.Timing.MinGap - gap : Math.Min(0, problem.Timing.MaxGap - gap);
            var (moved, link, seconds) = dice.OneIn(2)
                ? (onward.Bus, onward.Board, missing)
                : (feeder.Bus, feeder.Alight - 1, -missing);
            repair.Assign(moved, retiming.Shifted(state.Buses[moved].Working!, link, seconds));
            repair.Retry(group);
        }
    }
}
