using Google.OrTools.LinearSolver;

namespace ModularBus.Twin.Planning;

/// <summary>
/// The part of the assignment MILP that times the buses. Its variables are delays by link, in minutes to keep it well scaled.
/// </summary>
internal static class InterchangeTimes
{
    public static void Add(SlotProblem problem, AssignmentTask task, Milp milp, List<Allotment> allotments)
    {
        var (rules, routes) = (problem.Timing, task.Routes);
        var delays = Array.ConvertAll(routes, route => route is null ? [] : KeepHoldsWithinLimits(rules, route, milp));
        StartOnceModulesAreReady(problem.Supply, task, milp, delays);
        var uses = allotments.SelectMany(allotment => allotment.Pathway.Interchanges, (allotment, change) => (change, allotment));
        foreach (var riders in uses.GroupBy(use => use.change, use => use.allotment))
        {
            var (feeder, alight, onward, board) = riders.Key;
            var made = milp.Binary();
            foreach (var allotment in riders)
            {
                milp.AtMost([new(allotment.Riders), new(made, -allotment.Most)], 0);
            }

            var (arrival, departure) = (delays[feeder][alight - 1], delays[onward][board]);
            var gap = riders.Key.UndelayedGap(routes);
            KeepAheadIf(milp, made, arrival, departure, (gap - rules.MinGap) / 60.0);
            KeepAheadIf(milp, made, departure, arrival, (rules.MaxGap - gap) / 60.0);
        }
    }

    private static Variable[] KeepHoldsWithinLimits(TimingRules rules, Route route, Milp milp)
    {
        Variable[] delays =
            [.. Enumerable.Range(0, route.LinkCount).Select(link => milp.Continuous(0, rules.MostDelay(route, link) / 60.0))];
        foreach (var (before, after) in delays.Zip(delays.Skip(1)))
        {
            milp.AtLeast([new(after), new(before, -1)], 0);
            milp.AtMost([new(after), new(before, -1)], rules.MaxHold / 60.0);
        }

        milp.AtMost([new(delays[^1]), new(delays[0], -1)], route.SpareSeconds / 60.0);
        return delays;
    }

    /// <summary>Shares out the modules. It is left out where every bus can have its own by the slot time.</summary>
    private static void StartOnceModulesAreReady(ModuleSupply supply, AssignmentTask task, Milp milp, Variable[][] delays)
    {
        var running = task.Routes.Index().Where(bus => bus.Item is not null).Select(bus => (bus.Index, bus.Item!.Start)).ToList();
        if (supply.Meets([.. running.Select(bus => new ModuleNeed(bus.Start, task.Sizes[bus.Index], BySeconds: 0))]))
        {
            return;
        }

        var given = Array.ConvertAll(supply.Pools, _ => new List<Term>());
        foreach (var (bus, start) in running)
        {
            var taken = new List<Term>();
            foreach (var (index, pool) in supply.Pools.Index().Where(pool => pool.Item.Reaches(start)))
            {
                var (modules, awaited) = (new Term(milp.Integer(task.Sizes[bus])), milp.Binary());
                milp.AtMost([modules, new(awaited, -task.Sizes[bus])], 0);
                milp.AtLeast([new(delays[bus][0]), new(awaited, -pool.Waits[start] / 60.0)], 0);
                taken.Add(modules);
                given[index].Add(modules);
            }

            milp.Exactly(taken, task.Sizes[bus]);
        }

        foreach (var (pool, modules) in supply.Pools.Zip(given))
        {
            milp.AtMost(modules, pool.Modules.Length);
        }
    }

    /// <summary>Where the connection is made, one delay exceeds another by at most this many minutes.</summary>
    private static void KeepAheadIf(Milp milp, Variable made, Variable delay, Variable other, double minutes)
    {
        if (delay.Ub() > minutes)
        {
            milp.AtMost([new(delay), new(other, -1), new(made, delay.Ub() - minutes)], delay.Ub());
        }
    }
}
