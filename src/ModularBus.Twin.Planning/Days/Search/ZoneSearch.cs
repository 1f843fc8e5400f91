using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>What one round of the search aims at.</summary>
/// <param name="Heat">A step that raises the cost by this much is taken with a chance of 1 in e.</param>
/// <param name="Absences">
/// While the fleet is being shrunk, how often each request has been left out. That count then stands for its penalty.
/// </param>
internal readonly record struct Aim(double Heat, int[]? Absences = null);

/// <summary>
/// Ruin and recreate on one zone, under simulated annealing (Christiaens and Vanden Berghe). Steps sweep through the day in order,
/// so that each works on the nodes that the last one left in the cache.
/// </summary>
internal sealed class ZoneSearch
{
    private const int StepsBetweenClockReadings = 32;
    private const int MostRetried = 4;
    private const int StepsForOneAbsentee = 6;
    private const int NearSeconds = 1800;

    private readonly DayProblem problem;
    private readonly Serving serving;
    private readonly Convoys convoys;
    private readonly Ruin ruin;
    private readonly List<int> unserved = [];
    private readonly List<int> retried = [];
    private readonly List<int> failed = [];
    private readonly List<(double Order, int Request)> pending = [];
    private Dice dice = null!;
    private Aim aim;

    public ZoneSearch(DayProblem problem)
    {
        (this.problem, Bench) = (problem, new Workbench(problem));
        Rules = new DutyRuleSet(problem, Bench);
        serving = new Serving(problem, Bench, Rules);
        convoys = new Convoys(problem, Bench);
        ruin = new Ruin(problem, Bench, convoys);
    }

    public Workbench Bench { get; }

    public DutyRuleSet Rules { get; }

    public long Steps { get; private set; }

    /// <summary>The cheapest state that the last search of a whole roster passed through, if it beat the cost given.</summary>
    public Roster? Best { get; private set; }

    /// <summary>Serves the requests in order of time, and takes a further module only where none has room.</summary>
    public Roster Construct(Dice random, Func<bool> mustStop)
    {
        dice = random;
        Bench.Load([]);
        for (var request = 0; request < problem.Requests.Length && (request % StepsBetweenClockReadings != 0 || !mustStop()); request++)
        {
            while (Bench.TourCount < problem.Modules && (Bench.TourCount < problem.MostLegs || !Bench.IsUnused(Bench.TourCount - problem.MostLegs)))
            {
                Bench.Add(problem.UnusedTour());
            }

            serving.Try(problem.Requests[request], double.PositiveInfinity, dice);
            Bench.Commit();
        }

        return Roster.Of(problem, Bench);
    }

    /// <param name="costToBeat">For a zone that is a whole roster, the cost below which a state is kept as <see cref="Best"/>.</param>
    /// <returns>The zone's pieces as the last step left them.</returns>
    public List<Node[]> Run(Zone zone, Aim target, long work, Dice random, Func<bool> mustStop, double? costToBeat)
    {
        (aim, dice, Best) = (target, random, null);
        ruin.Admit(zone.Requests, dice);
        convoys.Admit(zone.SpareIds, dice);
        if (!Bench.Load(zone.Tours) || zone.Requests.Count == 0)
        {
            return zone.Tours;
        }

        unserved.Clear();
        unserved.AddRange(zone.Requests.Where(request => Bench.Nodes[problem.Requests[request].Pickup.Id].Tour == Node.None));
        var (until, cursor, absentee) = (Bench.Work + work, dice.Below(zone.Requests.Count), 0);
        for (var step = 0; Bench.Work < until && (step % StepsBetweenClockReadings != 0 || !mustStop()); step++, Steps++)
        {
            int seed;
            if (aim.Absences is null || unserved.Count == 0)
            {
                seed = zone.Requests[cursor++ % zone.Requests.Count];
            }
            else
            {
                absentee = step % StepsForOneAbsentee == 0 ? dice.Pick(unserved) : absentee;
                seed = dice.OneIn(2) ? absentee : Near(zone.Requests, absentee);
            }

            if (Step(seed) && costToBeat is { } best && Bench.Cost < best && Bench.Cost + Penalties(unserved) < (Best?.Cost ?? best) - 1e-7)
            {
                Best = Roster.Of(problem, Bench);
            }
        }

        return [.. Enumerable.Range(0, Bench.TourCount).Select(Bench.Copy)];
    }

    private double Penalties(List<int> requests)
    {
        var sum = 0.0;
        foreach (var request in requests)
        {
            sum += Penalty(request);
        }

        return sum;
    }

    private double Penalty(int request) => aim.Absences is { } absences
        ? problem.RideCost * Tune.Pen * (Tune.Pen0 + absences[request])
        : problem.Requests[request].Penalty;

    private bool Step(int seed)
    {
        var start = Bench.Here;
        ChooseRetried(seed);
        var limit = start.Cost + Penalties(retried) - (aim.Heat * Math.Log(dice.Uniform()));

        // What coupling will save is known only at the end, so until then a step may cost that much more.
        var taken = ruin.Around(seed) && Rules.AllowRuin()
            && Recreate(limit + convoys.Hope()) && (!problem.Couples || convoys.Join())
            && Bench.Cost + Penalties(failed) < limit;
        if (taken)
        {
            Bench.Commit();
            foreach (var request in retried)
            {
                unserved.RemoveAt(unserved.BinarySearch(request));
            }

            foreach (var request in failed)
            {
                unserved.Insert(~unserved.BinarySearch(request), request);
            }
        }
        else
        {
            Bench.Undo(start);
        }

        if (aim.Absences is { } absences)
        {
            foreach (var request in taken ? failed : retried)
            {
                absences[request]++;
            }
        }

        Bench.Work += 20;
        return taken;
    }

    /// <summary>Serves the requests in one of several orders, and gives up as soon as the cost passes the limit.</summary>
    private bool Recreate(double limit)
    {
        pending.Clear();
        failed.Clear();
        var order = dice.Below(11);
        foreach (var request in ruin.Removed)
        {
            pending.Add((OrderOf(problem.Requests[request], order), request));
        }

        var retriedFirst = dice.OneIn(2) ? -1e9 : 0;
        foreach (var request in retried)
        {
            pending.Add((retriedFirst + OrderOf(problem.Requests[request], order), request));
        }

        // Rides that are not worth their cost alone may be so together, so some steps serve all they can.
        var servesAll = dice.OneIn(3);
        CollectionsMarshal.AsSpan(pending).Sort();
        foreach (var (_, request) in pending)
        {
            var most = Math.Min(limit - Bench.Cost, servesAll ? double.PositiveInfinity : Penalty(request));
            if (!serving.Try(problem.Requests[request], most, dice))
            {
                failed.Add(request);
                limit -= Penalty(request);
            }

            if (Bench.Cost >= limit)
            {
                return false;
            }
        }

        return true;
    }

    private double OrderOf(Request request, int order) => order switch
    {
        < 4 => dice.Uniform(),
        < 7 => -problem.Places.From[request.Pickup.Place][request.Dropoff.Place].Seconds,
        7 => dice.Uniform() - (request.Pickup.Change & ushort.MaxValue),
        8 => request.Pickup.Opens,
        9 => -request.Dropoff.Closes,
        _ => request.Pickup.Closes - request.Pickup.Opens + dice.Uniform(),
    };

    /// <summary>Picks a few unserved requests that might ride at about the time of the seed.</summary>
    private void ChooseRetried(int seed)
    {
        retried.Clear();
        if (unserved.Count == 0)
        {
            return;
        }

        var (place, around) = (unserved.BinarySearch(seed), problem.Requests[seed]);
        if (place >= 0)
        {
            retried.Add(seed);
        }

        var (from, to) = (Math.Max(0, Math.Max(place, ~place) - (2 * MostRetried)), Math.Min(unserved.Count, Math.Max(place, ~place) + (2 * MostRetried)));
        for (var (offset, first) = (0, dice.Below(to - from)); offset < to - from && retried.Count < MostRetried; offset++)
        {
            var index = unserved[from + ((first + offset) % (to - from))];
            var request = problem.Requests[index];
            if (index != seed
                && request.Pickup.Opens <= around.Dropoff.Closes + NearSeconds && around.Pickup.Opens <= request.Dropoff.Closes + NearSeconds)
            {
                retried.Add(index);
            }
        }
    }

    /// <summary>One of the requests that ride at about the time of this one, or of the few next to it.</summary>
    private int Near(List<int> requests, int request)
    {
        var (place, reach) = (requests.BinarySearch(request), Math.Max(Tune.Reach, Tune.ReachT * Bench.TourCount));
        var (from, to) = (Math.Max(0, place - reach), Math.Min(requests.Count, place + reach + 1));
        return requests[from + dice.Below(to - from)];
    }
}
