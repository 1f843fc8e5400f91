namespace ModularBus.Twin.Planning;

/// <summary>
/// The first half of a step. It takes strings of stops out of a few tours that pass near one place at one time, and may then let
/// two of those tours swap the rest of their day.
/// </summary>
internal sealed class Ruin(DayProblem problem, Workbench bench, Convoys convoys)
{
    private const int MostTours = 4;
    private const int LongestString = 10;
    private const int LongestStringBeforeSwap = 6;
    private const double SwapShare = 0.2;

    // While modules are being coupled, the other steps only part them and let them look for partners again.
    private const double BendShare = 0.6;

    // Chance multiplies a tour's distance, with this many seconds added, by up to so much more.
    private const int BlurSeconds = 60;
    private const double Blur = 8;
    private const int FarthestCut = 12;

    private readonly int[] admittedIn = new int[problem.Requests.Length];
    private readonly (double Distance, int Tour, int Node)[] nearest = new (double, int, int)[MostTours + 1];
    private readonly List<int> passed = [];
    private Dice dice = null!;
    private int round = 1;

    /// <summary>The requests that the last ruin took out.</summary>
    public List<int> Removed { get; } = [];

    /// <summary>Lets these requests be moved from now on, and no others. It must come before their tours are loaded.</summary>
    public void Admit(List<int> requests)
    {
        round++;
        foreach (var index in requests)
        {
            admittedIn[index] = round;
            bench.Forget(problem.Requests[index]);
        }
    }

    public void Allow(int request, bool moves) => admittedIn[request] = moves ? round : 0;

    /// <returns>Whether the tours still keep their windows.</returns>
    public bool Around(int seed, Dice random)
    {
        dice = random;
        Removed.Clear();
        var request = problem.Requests[seed];
        var swaps = problem.SwapsTails && dice.Uniform() < SwapShare;
        var movesRides = !problem.Couples || (!PausePlacing.IsNeeded(problem) && dice.Uniform() < BendShare);
        var tours = FindNearest(
            dice.OneIn(2) ? request.Pickup : request.Dropoff, Math.Max(swaps ? 2 : 1, 1 + dice.Below(MostTours)));
        var longest = swaps ? dice.Below(LongestStringBeforeSwap + 1) : LongestString;
        for (var index = 0; index < tours && longest > 0; index++)
        {
            if (!RemoveString(nearest[index].Node, 1 + dice.Below(longest), movesRides))
            {
                return false;
            }
        }

        return !swaps || tours < 2 || SwapTails(nearest[0].Tour, nearest[1 + dice.Below(tours - 1)].Tour);
    }

    /// <summary>Finds the tours that come nearest to a stop within its window, by a distance that chance blurs.</summary>
    private int FindNearest(in Node stop, int wanted)
    {
        var (nodes, ways, count) = (bench.Nodes, problem.Places.From[stop.Place], 0);
        for (var index = 0; index < bench.TourCount; index++)
        {
            ref var tour = ref bench.Tours[index];
            var (least, closest) = (int.MaxValue, Node.None);
            for (var id = bench.Seek(ref tour, stop.Opens); id != tour.End; id = nodes[id].Next, bench.Work++)
            {
                ref var node = ref nodes[id];
                var distance = ways[node.Place].Seconds + (Math.Max(0, Math.Max(stop.Opens - node.Late, node.Early - stop.Closes)) / 2);
                (least, closest) = distance < least || id == stop.Id ? (id == stop.Id ? -1 : distance, id) : (least, closest);
                if (node.Early > stop.Closes)
                {
                    break;
                }
            }

            var blurred = least < 0 ? -1 : (least + BlurSeconds) * (1 + (Blur * dice.Uniform()));
            var rank = count;
            for (; rank > 0 && nearest[rank - 1].Distance > blurred; rank--)
            {
                nearest[rank] = nearest[rank - 1];
            }

            (nearest[rank], count) = ((blurred, index, closest), Math.Min(wanted, count + 1));
            tour.Finger = closest;
        }

        return count;
    }

    private bool RemoveString(int around, int length, bool movesRides)
    {
        var (nodes, id, first) = (bench.Nodes, around, Removed.Count);
        if (nodes[id].Tour == Node.None)
        {
            return true;
        }

        for (var back = dice.Below(length); back > 0 && nodes[id].Previous != Node.None; back--)
        {
            id = nodes[id].Previous;
        }

        for (; length > 0 && id != Node.None; id = nodes[id].Next)
        {
            length -= bench.IsEnd(id) ? 0 : 1;
            if (movesRides && problem.IsDoor(id) && problem.RequestOfLeg[id / 2] is var request
                && admittedIn[request] == round && !Removed.Contains(request))
            {
                Removed.Add(request);
            }

            if (problem.Couples)
            {
                passed.Add(id);
            }
        }

        var holds = passed.Count == 0 || convoys.Part(passed);
        passed.Clear();
        for (var index = first; index < Removed.Count; index++)
        {
            holds &= bench.Remove(problem.Requests[Removed[index]]);
        }

        return holds;
    }

    /// <summary>Swaps at the first pair of empty moves near the tours' fingers at which both arrive in time.</summary>
    private bool SwapTails(int one, int other)
    {
        var nodes = bench.Nodes;
        var first = bench.Tours[one].Finger;
        if (bench.Tours[one].ShutUntil + bench.Tours[other].ShutUntil > 0)
        {
            return Removed.Count > 0;
        }

        for (var step = 0; nodes[first].Load != 0 && step < FarthestCut && nodes[first].Next != bench.Tours[one].End; step++)
        {
            first = nodes[first].Next;
        }

        ref var tour = ref bench.Tours[other];
        var afterFirst = nodes[first].Next;
        for (var second = bench.Seek(ref tour, nodes[first].Early);
            nodes[first].Load == 0 && second != tour.End && nodes[second].Early <= nodes[afterFirst].Late;
            second = nodes[second].Next, bench.Work++)
        {
            if (nodes[second].Load == 0 && Reaches(first, nodes[second].Next) && Reaches(second, afterFirst))
            {
                return bench.SwapTails(one, first, other, second);
            }
        }

        return Removed.Count > 0;
    }

    private bool Reaches(int from, int to)
    {
        ref Node start = ref bench.Nodes[from], end = ref bench.Nodes[to];
        return problem.Places.Arrival(start.Early + start.ServiceSeconds, problem.Places.From[start.Place][end.Place].Seconds) <= end.Late;
    }
}
