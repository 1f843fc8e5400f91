using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Puts a pick-up and its drop-off in their cheapest place. Each place is tested in constant time.</summary>
internal sealed class Insertion(DayProblem problem, Workbench bench, DutyRuleSet rules)
{
    // A place is overlooked now and then, so that equal tours are not always mended alike.
    private const int BlinkOneIn = 100;

    // What a ride's module will save by coupling is not seen here, so then a whole tour is overlooked now and then.
    private const int TourBlinkOneIn = 12;
    private const int MostRejections = 3;
    private const double Rounding = 1e-5;

    private readonly Places places = problem.Places;
    private readonly List<Place> found = [];
    private readonly int[] rejections = new int[problem.Modules];
    private Dice dice = null!;

    // No place is of use that costs as much as the bound, and none costs less than the floor: the party's own direct ride.
    private double bound;
    private double floor;

    /// <summary>Makes the insertion if one costs less than <paramref name="most"/>.</summary>
    /// <param name="notIn">A tour to pass over.</param>
    public bool Try(in Node pickup, in Node dropoff, int maxRideSeconds, double most, Dice random, int notIn = Node.None)
    {
        (dice, bound) = (random, most);
        found.Clear();
        var sawUnused = false;
        var direct = places.From[pickup.Place][dropoff.Place].Seconds;
        floor = pickup.Fee + dropoff.Fee + (pickup.CostPerSecond == 0
            ? (double)dropoff.CostPerSecond * dropoff.Opens
            : (((double)pickup.CostPerSecond + dropoff.CostPerSecond) * pickup.Opens) + (places.IsSteady ? dropoff.CostPerSecond * direct : 0));
        floor = pickup.CostPerSecond + dropoff.CostPerSecond < 0 ? double.NegativeInfinity : floor;
        for (var (seen, tour) = (0, dice.Below(bench.TourCount)); seen < bench.TourCount && bound > floor + Rounding; seen++)
        {
            tour = tour + 1 == bench.TourCount ? 0 : tour + 1;
            var isUnused = bench.IsUnused(tour);
            if (tour != notIn && !(isUnused && sawUnused) && !(problem.Couples && dice.OneIn(TourBlinkOneIn))
                && pickup.Opens >= bench.Tours[tour].ShutUntil && rules.MayTake(tour, pickup, dropoff))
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

    /// <summary>Tries each place in one tour at which the pick-up fits by itself.</summary>
    private void Search(int index, in Node pickup, in Node dropoff, int maxRideSeconds, double opening)
    {
        ref var tour = ref bench.Tours[index];
        var (nodes, end, work, ways) = (bench.Nodes, tour.End, 2, places);
        Gap[] toPickup = ways.To[pickup.Place], fromPickup = ways.From[pickup.Place];
        for (var id = bench.Seek(ref tour, pickup.Opens + pickup.ServiceSeconds); id != end; id = nodes[id].Next, work++)
        {
            ref var before = ref nodes[id];
            var ready = before.Early + before.ServiceSeconds;
            if (ready > pickup.Closes)
            {
                break;
            }

            ref var next = ref nodes[before.Next];
            var (approach, onward) = (toPickup[before.Place], fromPickup[next.Place]);
            var boards = Math.Max(pickup.Opens, ways.Arrival(ready, approach.Seconds));
            var rate = problem.CostPerKmWith(before.Load);

            // One test of all four, since each alone is a branch that the processor cannot foresee.
            if ((boards <= pickup.Closes) & (ways.Arrival(boards + pickup.ServiceSeconds, onward.Seconds) <= next.Late)
                & (opening + ((approach.Km + onward.Km - before.Gap.Km) * rate) < bound - floor) & problem.Holds(before.Load + pickup.Change)
                && !before.LeavesCoupled)
            {
                var cost = opening + pickup.Fee + dropoff.Fee + pickup.CostAt(boards) + (approach.Km * rate);
                Carry(new Place(cost, index, id, Node.None), pickup, boards, dropoff, maxRideSeconds);
            }
        }

        bench.Work += work;
    }

    /// <summary>Carries the party along from its pick-up, and tries its drop-off after each node.</summary>
    /// <param name="start">With the cost up to the pick-up.</param>
    private void Carry(Place start, in Node pickup, int boards, in Node dropoff, int maxRideSeconds)
    {
        var (nodes, ways, perKm, cost, work) = (bench.Nodes, places, problem.CostPerKm, start.Cost, 2);
        Gap[] toDropoff = ways.To[dropoff.Place], fromDropoff = ways.From[dropoff.Place];
        var (ready, after, place) = (boards + pickup.ServiceSeconds, Node.None, pickup.Place);
        var rideLeft = ways.IsSteady ? maxRideSeconds - pickup.ServiceSeconds : DutyLimits.Never;
        ref var at = ref nodes[start.AfterPickup];

        // The module is ready to leave `place` at `ready`, and `gap` leads from there to the next node.
        for (var gap = ways.From[place][nodes[at.Next].Place]; ; gap = at.Gap, work++)
        {
            ref var next = ref nodes[at.Next];
            var (last, onward, rate) = (toDropoff[place], fromDropoff[next.Place], problem.CostPerKmWith(at.Load));
            var reaches = Math.Max(next.Opens, ways.Arrival(ready, gap.Seconds));
            var alights = Math.Max(dropoff.Opens, ways.Arrival(ready, last.Seconds));
            var resumes = ways.Arrival(alights + dropoff.ServiceSeconds, onward.Seconds);
            cost -= at.Gap.Km * rate;
            var arrived = cost + dropoff.CostAt(alights);
            if ((reaches > next.Late) | (alights > dropoff.Closes) | (last.Seconds > rideLeft) | (arrived + (gap.Km * rate) >= bound))
            {
                break;
            }

            var total = arrived + (last.Km * perKm) + (onward.Km * rate);
            if ((total < bound) & (resumes <= next.Late) && !at.LeavesCoupled)
            {
                Offer(start with { Cost = problem.CountsTime ? total + Delay(at.Next, resumes) : total, AfterDropoff = after });
            }

            // Boarding after a stop at the same place that ends in time is no worse, and is tried next.
            if (next.Next == Node.None || pickup.Change >= Node.Coupled || !problem.Holds((next.Load & ~Node.Coupled) + pickup.Change)
                || (after == Node.None && gap.Seconds == 0 && next.Early + next.ServiceSeconds <= boards && !next.LeavesCoupled))
            {
                break;
            }

            cost += (gap.Km * perKm) + next.CostOfMovingTo(reaches);
            (ready, after, place) = (reaches + next.ServiceSeconds, at.Next, next.Place);
            rideLeft -= gap.Seconds + next.ServiceSeconds;
            at = ref next;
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
            cost += node.CostOfMovingTo(seconds);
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
