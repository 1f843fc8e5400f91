using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>Puts a pick-up and its drop-off in their cheapest place. Each place is tested in constant time.</summary>
internal sealed class Insertion(DayProblem problem, Workbench bench, DutyRuleSet rules)
{
    // A place is overlooked now and then, so that equal tours are not always mended alike.
    private const int BlinkOneIn = 100;
    private const int MostRejections = 3;

    private readonly Places places = problem.Places;
    private readonly List<Place> found = [];
    private readonly int[] rejections = new int[problem.Modules];
    private Dice dice = null!;
    private double bound;

    /// <summary>Makes the insertion if one costs less than <paramref name="most"/>.</summary>
    /// <param name="notIn">A tour to pass over.</param>
    public bool Try(in Node pickup, in Node dropoff, int maxRideSeconds, double most, Dice random, int notIn = Node.None)
    {
        (dice, bound) = (random, most);
        found.Clear();
        var sawUnused = false;
        for (var tour = 0; tour < bench.TourCount; tour++)
        {
            var isUnused = bench.IsUnused(tour);
            if (tour != notIn && !(isUnused && sawUnused) && !(problem.Couples && dice.OneIn(Tune.TourBlink))
                && rules.MayTake(tour, pickup, dropoff))
            {
                Search(tour, pickup, dropoff, maxRideSeconds, isUnused ? problem.ModuleCost : 0);
                sawUnused |= isUnused;
            }

            rejections[tour] = 0;
        }

        var start = bench.Here;
        while (TakeCheapest() is { } place)
        {
            if (bench.Insert(place.Tour, pickup, place.AfterPickup, dropoff, place.AfterDropoff)
                && rules.Allow(place.Tour, pickup.Id, dropoff.Id))
            {
                return true;
            }

            bench.Undo(start);
            if (!rules.AreLocal && ++rejections[place.Tour] == MostRejections)
            {
                found.RemoveAll(other => other.Tour == place.Tour);
            }
        }

        return false;
    }

    private Place? TakeCheapest()
    {
        var all = CollectionsMarshal.AsSpan(found);
        if (all.IsEmpty)
        {
            return null;
        }

        var best = 0;
        for (var index = 1; index < all.Length; index++)
        {
            best = all[index].Cost < all[best].Cost ? index : best;
        }

        (var place, all[best]) = (all[best], all[^1]);
        found.RemoveAt(all.Length - 1);
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int index, in Node pickup, in Node dropoff, int maxRideSeconds, double opening)
    {
        ref var tour = ref bench.Tours[index];
        var (nodes, end, work, perKm) = (bench.Nodes, tour.End, 3, problem.CostPerKm);
        Gap[] toPickup = places.To[pickup.Place], fromPickup = places.From[pickup.Place], toDropoff = places.To[dropoff.Place];
        for (var id = bench.Seek(ref tour, pickup.Opens + pickup.ServiceSeconds); id != end; id = nodes[id].Next, work++)
        {
            ref var before = ref nodes[id];
            if (before.Early + before.ServiceSeconds > pickup.Closes)
            {
                break;
            }

            var approach = toPickup[before.Place];
            var boards = Math.Max(pickup.Opens, places.Arrival(before.Early + before.ServiceSeconds, approach.Seconds));
            if (boards > pickup.Closes || before.LeavesCoupled || !problem.Holds(before.Load + pickup.Change))
            {
                continue;
            }

            // From here on the party rides along. It is ready to leave each node at `ready`, and `gap` leads from there onward.
            ref var at = ref before;
            var cost = opening + pickup.Fee + dropoff.Fee + ((double)pickup.CostPerSecond * boards)
                + (approach.Km * problem.CostPerKmWith(before.Load));
            var (ready, aboard, after, place) = (boards + pickup.ServiceSeconds, pickup.ServiceSeconds, Node.None, pickup.Place);
            for (var gap = fromPickup[nodes[before.Next].Place]; ; gap = at.Gap, work++)
            {
                ref var next = ref nodes[at.Next];
                var reaches = Math.Max(next.Opens, places.Arrival(ready, gap.Seconds));
                var last = toDropoff[place];
                var alights = Math.Max(dropoff.Opens, places.Arrival(ready, last.Seconds));
                if (reaches > next.Late || alights > dropoff.Closes || (aboard + last.Seconds > maxRideSeconds && places.IsSteady))
                {
                    break;
                }

                var (rate, arrival) = (problem.CostPerKmWith(at.Load), (double)dropoff.CostPerSecond * alights);
                cost -= at.Gap.Km * rate;
                if (cost + (gap.Km * rate) + arrival >= bound)
                {
                    break;
                }

                var onward = places.From[dropoff.Place][next.Place];
                var total = cost + (last.Km * perKm) + (onward.Km * rate) + arrival;
                if (total < bound && !at.LeavesCoupled
                    && places.Arrival(alights + dropoff.ServiceSeconds, onward.Seconds) is var resumes && resumes <= next.Late)
                {
                    Offer(new Place(problem.CountsTime ? total + Delay(at.Next, resumes) : total, index, id, after));
                }

                if (at.Next == end || pickup.Change >= Node.Coupled || !problem.Holds((next.Load & ~Node.Coupled) + pickup.Change))
                {
                    break;
                }

                cost += (gap.Km * perKm) + ((double)next.CostPerSecond * (reaches - next.Early));
                (ready, after, place) = (reaches + next.ServiceSeconds, at.Next, next.Place);
                aboard += gap.Seconds + next.ServiceSeconds;
                at = ref next;
            }
        }

        bench.Work += work;
    }

    /// <summary>What it costs the riders further on if a node is reached only at this time.</summary>
    private double Delay(int id, int seconds)
    {
        var cost = 0.0;
        for (; id != Node.None && seconds > bench.Nodes[id].Early; bench.Work++)
        {
            ref var node = ref bench.Nodes[id];
            cost += (double)node.CostPerSecond * (seconds - node.Early);
            (id, seconds) = (node.Next, places.Arrival(seconds + node.ServiceSeconds, node.Gap.Seconds));
        }

        return cost;
    }

    private void Offer(Place place)
    {
        if (place.Cost < bound && !dice.OneIn(BlinkOneIn))
        {
            found.Add(place);

            // Where a rule may yet turn a place down, dearer ones are still of use.
            bound = rules.AreNone ? place.Cost : bound;
        }
    }

    private readonly record struct Place(double Cost, int Tour, int AfterPickup, int AfterDropoff);
}
