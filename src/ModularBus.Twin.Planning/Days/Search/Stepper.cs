using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>What steps of the search aim at.</summary>
/// <param name="Heat">A step that raises the cost by this much is taken with a chance of 1 in e.</param>
/// <param name="Absences">
/// While the fleet is being shrunk, how often each request has been left out. That count then stands for its penalty.
/// </param>
/// <param name="Wanted">During the day, what serving the one unserved request is worth. No other may then be left out.</param>
internal readonly record struct Aim(double Heat, int[]? Absences = null, double? Wanted = null);

/// <summary>Single steps of ruin and recreate on one workbench, under simulated annealing (Christiaens and Vanden Berghe).</summary>
internal sealed class Stepper
{
    private const int MostRetried = 4;
    private const int NearSeconds = 1800;
    private const int AbsencesAtFirst = 10;
    private const double Promised = 1e12;

    private readonly DayProblem problem;
    private readonly List<int> retried = [];
    private readonly List<int> failed = [];
    private readonly List<(double Order, int Request)> pending = [];
    private Dice dice = null!;
    private Aim aim;

    public Stepper(DayProblem problem)
    {
        (this.problem, Bench) = (problem, new Workbench(problem));
        Rules = new DutyRuleSet(problem, Bench);
        Serving = new Serving(problem, Bench, Rules);
        Convoys = new Convoys(problem, Bench);
        Ruin = new Ruin(problem, Bench, Convoys);
    }

    public Workbench Bench { get; }

    public DutyRuleSet Rules { get; }

    public Serving Serving { get; }

    public Convoys Convoys { get; }

    public Ruin Ruin { get; }

    /// <summary>The requests that are in no tour and may be tried, in order.</summary>
    public List<int> Unserved { get; } = [];

    public double Penalties(List<int> requests)
    {
        var sum = 0.0;
        foreach (var request in requests)
        {
            sum += Penalty(request);
        }

        return sum;
    }

    /// <returns>Whether the step was taken.</returns>
    public bool Step(int seed, Aim target, Dice random)
    {
        (aim, dice) = (target, random);
        var start = Bench.Here;
        ChooseRetried(seed);
        var limit = start.Cost + Penalties(retried) - (aim.Heat * Math.Log(dice.Uniform()));

        // What coupling will save is known only at the end, so until then a step may cost that much more.
        var taken = Ruin.Around(seed, dice) && Rules.AllowRuin()
            && Recreate(limit + Convoys.Hope()) && (!problem.Couples || Convoys.Join())
            && Bench.Cost + Penalties(failed) < limit

            // During the day, drivers and riders see the plan, so it does not change for nothing.
            && !(aim.Wanted == 0 && Math.Abs(Bench.Cost - start.Cost) < 1e-9 && failed.Count == retried.Count);
        if (taken)
        {
            Bench.Commit();
            foreach (var request in retried)
            {
                Unserved.RemoveAt(Unserved.BinarySearch(request));
            }

            foreach (var request in failed)
            {
                Unserved.Insert(~Unserved.BinarySearch(request), request);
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

    private double Penalty(int request) =>
        aim.Absences is { } absences ? problem.RideCost * (AbsencesAtFirst + absences[request])
        : aim.Wanted is { } worth ? (retried.Contains(request) ? worth : Promised)
        : problem.Requests[request].Penalty;

    /// <summary>Serves the requests in one of several orders, and gives up as soon as the cost passes the limit.</summary>
    private bool Recreate(double limit)
    {
        pending.Clear();
        failed.Clear();
        var order = dice.Below(11);
        foreach (var request in Ruin.Removed)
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
            if (!Serving.Try(problem.Requests[request], most, dice))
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
        if (Unserved.Count == 0)
        {
            return;
        }

        var (place, around) = (Unserved.BinarySearch(seed), problem.Requests[seed]);
        if (place >= 0)
        {
            retried.Add(seed);
        }

        var middle = Math.Max(place, ~place);
        var (from, to) = (Math.Max(0, middle - (2 * MostRetried)), Math.Min(Unserved.Count, middle + (2 * MostRetried)));
        for (var (offset, first) = (0, dice.Below(to - from)); offset < to - from && retried.Count < MostRetried; offset++)
        {
            var index = Unserved[from + ((first + offset) % (to - from))];
            var request = problem.Requests[index];
            if (index != seed && request.Pickup.Opens <= around.Dropoff.Closes + NearSeconds
                && around.Pickup.Opens <= request.Dropoff.Closes + NearSeconds)
            {
                retried.Add(index);
            }
        }
    }
}
