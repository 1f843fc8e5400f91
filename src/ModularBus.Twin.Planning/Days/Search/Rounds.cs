using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Searches a roster one short round at a time, in zones side by side. The zones and their work are fixed by the problem alone,
/// so the result does not depend on the threads.
/// </summary>
internal sealed class Rounds(DayProblem problem, int zones, Pace pace, RandomKey key, ParallelOptions parallel)
{
    private const int FewestModulesInZone = 4;

    // Modules are short only at the peaks of the day, and further cuts would fall there or leave zones with nothing to do.
    private const int ZonesForShrinking = 2;

    private readonly Dice dice = new(key.With(-1));
    private readonly ZoneSearch[] searches = [.. Enumerable.Range(0, zones).Select(_ => new ZoneSearch(problem))];
    private readonly int[] everyRequest = [.. Enumerable.Range(0, problem.Requests.Length)];

    // Long enough that cutting and joining take a few per cent of it.
    private readonly long workInZone =
        (long)Math.Min(pace.Work / zones / 100, Math.Max(1e6, 2000.0 * problem.Requests.Length / zones)) + 1;
    private int round;

    /// <summary>The cheapest roster so far.</summary>
    public Roster Best { get; private set; } = null!;

    public long Steps => searches.Sum(search => search.Steps);

    public Roster First() => Best = searches[0].Construct(dice, pace.MustStop);

    /// <param name="tours">They must keep every rule.</param>
    public Roster Adopt(IEnumerable<Node[]> tours)
    {
        var roster = searches[0].Bench.Load(tours)
            ? Roster.Of(problem, searches[0].Bench)
            : throw new InvalidOperationException("The search was given tours that break their windows.");
        Best = Best?.OrCheaper(roster) ?? roster;
        return roster;
    }

    /// <summary>The roster without anyone who rides in these of its tours; null where what is left breaks a rule.</summary>
    public Roster? Without(Roster roster, IEnumerable<Node[]> tours)
    {
        var bench = searches[0].Bench;
        Array.ForEach(problem.Requests, bench.Forget);
        var riders = tours.SelectMany(tour => tour).Where(node => problem.IsDoor(node.Id)).Select(node => problem.RequestAt(node.Id));
        var holds = bench.Load(roster.Tours) && riders.All(bench.Remove) && searches[0].Rules.AllowRuin();
        bench.Commit();
        return holds ? Roster.Of(problem, bench) : null;
    }

    /// <param name="hot">The first heat, in mean costs of a ride. It falls by equal factors to <paramref name="cold"/>.</param>
    public Roster Anneal(Roster roster, double untilProgress, double hot, double cold)
    {
        // While modules are coupled only windows keep the rules, and those of a refused ride say nothing of its length.
        var isFixed = problem.Couples && PausePlacing.IsNeeded(problem);
        var refused = roster.Unserved
            .Where(request => isFixed || (problem.Couples && problem.Requests[request].MaxRideSeconds < DutyLimits.Never))
            .ToHashSet();
        for (var from = pace.Progress; pace.Progress < untilProgress;)
        {
            var heat = problem.RideCost * hot * Math.Pow(cold / hot, (pace.Progress - from) / (untilProgress - from));
            roster = Next(roster, new Aim(heat), isFixed ? 0 : problem.Modules, request => !refused.Contains(request));
        }

        return roster;
    }

    /// <param name="modules">The most modules that may be used.</param>
    /// <param name="wanted">Tells which of the unserved requests to try.</param>
    public Roster Next(Roster roster, Aim aim, int modules, Func<int, bool> wanted)
    {
        var parts = Cut(roster, aim.Absences is null ? zones : Math.Min(zones, ZonesForShrinking), modules - roster.Tours.Length, wanted);
        var (pieces, whole) = (new List<Node[]>[parts.Length], zones == 1 && aim.Absences is null);
        var roundKey = key.With(round++);
        Parallel.For(0, parts.Length, parallel, zone => pieces[zone] = searches[zone].Run(
            parts[zone], aim, workInZone, new Dice(roundKey.With(zone)), pace.MustStop, whole ? Best.Cost : null));
        Best = Best.OrCheaper(searches[0].Best);
        pace.Add((double)workInZone * parts.Length);

        // Where running times change by the hour, two pieces now and then miss each other by a second.
        if (searches[0].Bench.Load(Zoning.Join([.. pieces.SelectMany(zone => zone)])))
        {
            roster = Roster.Of(problem, searches[0].Bench);
        }

        Best = Best.OrCheaper(roster);
        return roster;
    }

    private Zone[] Cut(Roster roster, int count, int spareModules, Func<int, bool> wanted)
    {
        var rules = searches[0].Rules;
        if (count == 1 || !rules.AreLocal)
        {
            var groups = Math.Clamp(roster.Tours.Length / FewestModulesInZone, 1, count);
            var byModules = Zoning.ByModules(roster, groups, dice);
            return Zone.Of(problem, roster, byModules, request => wanted(request) ? dice.Below(groups) : null, spareModules, dice);
        }

        var cuts = Zoning.Cuts(problem, everyRequest, count, dice);
        int ZoneOf(int request) => cuts.Count(cut => cut <= problem.Requests[request].MidSeconds);
        var byTime = Zoning.ByTime(roster, cuts, onlyWhenEmpty: !rules.AreNone, dice);
        return Zone.Of(problem, roster, byTime, request => wanted(request) ? ZoneOf(request) : null, spareModules, dice);
    }
}
