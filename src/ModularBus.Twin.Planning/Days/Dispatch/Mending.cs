using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Mends the plan after the day has forced a change on it. Windows first give way, so that nobody loses a seat to a delay. The
/// search then moves rides to keep as many promises as it can, and no ride is ever made later than it already is.
/// </summary>
internal sealed class Mending(LiveDay day, LiveSeating seating)
{
    private const int MostLateSeconds = 3600;
    private const int FirstLateSeconds = 225;
    private const int MostRepairsAtOnce = 3;
    private const long WorkForRepair = 20_000;
    private const long WorkForRescue = 30_000;

    private readonly Workbench bench = day.Bench;
    private readonly DayProblem problem = day.Problem;
    private readonly LiveParties parties = day.Parties;
    private readonly List<int> widened = [];
    private readonly List<int> endangered = [];
    private readonly List<int> justLost = [];

    // The requests of parties that have a promise and no seat.
    private readonly SortedSet<int> lost = [];
    private readonly int giveUpSeconds = day.Shared.Replans
        ? MostLateSeconds
        : RunningTimes.WholeSeconds(day.Problem.Scenario.Operations.MaxModuleWaitMinutes);

    /// <summary>Takes up a day that has just been put on its workbench.</summary>
    public void Start(bool repairs)
    {
        foreach (var (number, reservation) in day.State.Reservations.Index())
        {
            foreach (var request in reservation?.Standing is Standing.Offered or Standing.Promised ? parties.RequestsOf(number) : [])
            {
                var isSeated = seating.IsSeated(request);
                day.Stepper.Ruin.Allow(request, isSeated && parties.IsMovable(problem.Requests[request]));
                lost.UnionWith(isSeated ? [] : [request]);
            }
        }

        justLost.AddRange(repairs ? lost : []);
        Settle(repairs: repairs);
    }

    /// <summary>Brings all tours up to the present, and deals with what that and other forced changes have broken.</summary>
    /// <param name="only">The one tour that has changed, where the others can wait.</param>
    public void Settle(int? only = null, bool repairs = true)
    {
        using (bench.Force())
        {
            for (var tour = only ?? 0; tour < (only + 1 ?? bench.TourCount); tour++)
            {
                day.Anchor(tour);
            }

            FollowUp();
        }

        for (var tour = only ?? 0; tour < (only + 1 ?? bench.TourCount) && !day.Stepper.Rules.AreNone; tour++)
        {
            KeepRules(tour);
        }

        if (only is not null && justLost.Count + endangered.Count > 0)
        {
            Settle();
            return;
        }

        Tighten();
        Rescue([.. justLost]);
        foreach (var request in endangered.Distinct().Take(repairs ? MostRepairsAtOnce : 0))
        {
            seating.Improve(request, WorkForRepair);
        }

        endangered.Clear();
        Tighten();
    }

    /// <summary>Takes away the seats of a party that is not aboard, which the next settling tries to find again.</summary>
    public void Lose(int request)
    {
        // A second ride is found anew with the first.
        foreach (var ride in parties.RequestsOf(request / 2).Where(ride => ride >= request).Reverse())
        {
            seating.Unseat(ride);
        }

        NoteLost(request);
    }

    public void NoteLost(int request)
    {
        lost.Add(request);
        justLost.Add(request);
    }

    public void Forget(int number)
    {
        lost.ExceptWith([2 * number, (2 * number) + 1]);
        justLost.RemoveAll(request => request / 2 == number);
    }

    /// <summary>Has the next settling try all who have no seat, since there may now be room.</summary>
    public void RetryLost() => justLost.AddRange(lost);

    /// <summary>Takes a module out of all the buses that it was to join.</summary>
    public void Uncouple(int tour)
    {
        using var force = bench.Force();
        var ids = day.IdsOf(tour).Where(id => !problem.IsDoor(id)).ToList();
        var load = day.StartOf(tour).Load + ids.Sum(id => day.Nodes[id].Change);
        ids.ForEach(bench.Drop);
        day.Anchor(tour, load);
    }

    /// <summary>Deals with the windows that have given way, in order, until no more do.</summary>
    private void FollowUp()
    {
        for (var index = 0; index < bench.Yielded.Count; index++)
        {
            var id = bench.Yielded[index];
            var node = day.Nodes[id];
            if (node.Tour == Node.None)
            {
                continue;
            }

            var isNew = !widened.Contains(id);
            widened.AddRange(isNew ? [id] : []);
            if (!problem.IsDoor(id))
            {
                if (!bench.IsEnd(id) && node.Early - node.Opens > giveUpSeconds)
                {
                    Uncouple(node.Tour);
                }

                continue;
            }

            var request = problem.RequestOfLeg[id / 2];
            if (node.Early - Promised(id) > giveUpSeconds && seating.IsWaiting(request) && MayLose(request))
            {
                Lose(request);
                continue;
            }

            if (node.Early >= DutyLimits.Never && day.Nodes[node.Previous].Gap.Seconds >= DutyLimits.Never)
            {
                // Its destination is cut off, so the party is put off on the way.
                bench.PullBack(id);
            }

            endangered.AddRange(isNew && node.Early > Promised(id) ? [request] : []);
            HoldOnward(id);
        }

        bench.Yielded.Clear();
    }

    /// <summary>A party keeps a module that has set off for it, unless its destination is cut off.</summary>
    private bool MayLose(int request) => parties.IsMovable(problem.Requests[request])
        || day.Nodes[problem.Requests[request].Dropoff.Id].Early >= DutyLimits.Never;

    /// <summary>Has the second ride of a party wait for its first, which may end as late as its window now allows.</summary>
    private void HoldOnward(int id)
    {
        var (number, leg) = parties.Owner(id);
        if (leg == 0 && id % 2 == 1 && LiveParties.HoldsChange(parties[number]))
        {
            HoldOnward(number, Math.Max(day.SecondsAt(id), Promised(id)));
        }
    }

    /// <summary>Has the second ride of a party wait for a first that ends at this time.</summary>
    public void HoldOnward(int number, int alightSeconds)
    {
        var (index, ready) = ((2 * number) + 1, alightSeconds + parties.WaitAtChange(number).Least);
        var request = problem.Requests[index];
        var opens = Math.Max(ready, parties.AsPromised(index).Pickup.Opens);
        problem.Requests[index] = request with { Pickup = request.Pickup with { Opens = opens } };
        if (day.Nodes[request.Pickup.Id] is { Tour: not Node.None } node && node.Opens != opens)
        {
            using var force = bench.Force();
            bench.SetWindow(node.Id, opens, node.Closes);
        }
    }

    /// <summary>The end of a node's window while nothing is late.</summary>
    private int Promised(int id)
    {
        if (!problem.IsDoor(id))
        {
            return bench.IsEnd(id) ? problem.Limits.ClosesSeconds : day.Nodes[id].Opens;
        }

        var request = parties.AsPromised(problem.RequestOfLeg[id / 2]);
        return request.Modules > 1 ? day.Nodes[id].Opens : id % 2 == 0 ? request.Pickup.Closes : request.Dropoff.Closes;
    }

    /// <summary>Narrows each window that gave way to what is still needed, so that no other ride can use up the rest.</summary>
    private void Tighten()
    {
        using var force = bench.Force();
        for (var index = widened.Count - 1; index >= 0; index--)
        {
            var id = widened[index];
            if (day.Nodes[id] is not { Tour: not Node.None } node)
            {
                widened.RemoveAt(index);
                continue;
            }

            var closes = Math.Max(Promised(id), day.SecondsAt(id));
            if (closes < node.Closes)
            {
                bench.SetWindow(id, node.Opens, closes);
            }

            if (problem.IsDoor(id) && problem.RequestAt(id) is var request
                && closes != (node.IsDropoff ? request.Dropoff : request.Pickup).Closes)
            {
                problem.Requests[problem.RequestOfLeg[id / 2]] = node.IsDropoff
                    ? request with { Dropoff = request.Dropoff with { Closes = closes } }
                    : request with { Pickup = request.Pickup with { Closes = closes } };
            }

            if (closes == Promised(id))
            {
                widened.RemoveAt(index);
            }
        }
    }

    /// <summary>Sheds the first ride that a tour cannot make within its breaks, range and hours, until it can make them all.</summary>
    private void KeepRules(int tour)
    {
        var module = day.State.Modules[tour];
        for (var overrun = 60; day.Timed(tour) is null && overrun < DutyLimits.Never;)
        {
            List<int> waiting =
            [
                .. day.IdsOf(tour).Where(id => problem.IsDoor(id) && !day.Nodes[id].IsDropoff)
                    .Select(id => problem.RequestOfLeg[id / 2]).Where(seating.IsWaiting),
            ];
            var (fits, fails) = (-1, waiting.Count);
            while (fails - fits > 1)
            {
                var kept = Math.Max(0, (fits + fails) / 2);
                (fits, fails) = FitsWithout(tour, waiting[kept..]) ? (kept, fails) : (fits, kept);
            }

            if (fits >= 0)
            {
                Lose(waiting[fits]);
                continue;
            }

            if (module.SoFar.StartSeconds is null || (!day.IdsOf(tour).Any() && problem.Limits.Depots.Contains(module.Station!.Value)))
            {
                return;
            }

            // Those aboard are delivered, and the module gets home, though it overruns its limits.
            var (start, rested, km) = module.SoFar;
            (module.SoFar, overrun) = (new DutySoFar(start + overrun, rested + overrun, km - (overrun / 120f)), 2 * overrun);
            using var force = bench.Force();
            day.Anchor(tour);
        }
    }

    private bool FitsWithout(int tour, List<int> requests)
    {
        var start = bench.Here;
        var fits = requests.TrueForAll(request => bench.Remove(problem.Requests[request]))
            && day.Stepper.Rules.Allow(tour, bench.Tours[tour].Start, bench.Tours[tour].End);
        bench.Undo(start);
        return fits;
    }

    /// <summary>Finds seats for parties that have lost theirs: first for those on their way, and each as little late as may be.</summary>
    private void Rescue(List<int> requests)
    {
        justLost.Clear();
        if (!day.Shared.Replans)
        {
            return;
        }

        foreach (var first in requests.Distinct()
            .OrderBy(request => (parties[request / 2].BoardSeconds is null, parties.AsPromised(request).Pickup.Opens)))
        {
            var rides = parties.RequestsOf(first / 2).Where(ride => ride >= first).ToList();
            if (lost.Contains(first) && !rides.TrueForAll(Reseat) && first % 2 == 0 && rides.Count > 1)
            {
                rides.ForEach(seating.Unseat);
                parties[first / 2] = parties[first / 2] with { Change = null };
                lost.UnionWith([first]);
                Reseat(first);
            }
        }
    }

    private bool Reseat(int index)
    {
        var (promised, opens) = (parties.AsPromised(index), problem.Requests[index].Pickup.Opens);
        var direct = problem.Places.From[promised.Pickup.Place][promised.Dropoff.Place].Seconds;
        for (var late = 0; late <= MostLateSeconds && direct < DutyLimits.Never; late = Math.Max(FirstLateSeconds, 2 * late))
        {
            var boardsBy = Math.Max(opens, promised.Pickup.Closes) + late;
            var arrivesBy = problem.Places.Arrival(boardsBy - late + promised.Pickup.ServiceSeconds, direct);
            problem.Requests[index] = promised with
            {
                Pickup = promised.Pickup with { Opens = Math.Max(opens, promised.Modules > 1 ? day.Now : 0), Closes = boardsBy },
                Dropoff = promised.Dropoff with { Closes = Math.Max(arrivesBy, promised.Dropoff.Closes) + late },
            };
            if (boardsBy >= day.Now && seating.Seat(index, 2 * promised.Penalty, late == 0 ? WorkForRescue : WorkForRescue / 4))
            {
                lost.Remove(index);
                for (var id = promised.Pickup.Id; id < promised.Pickup.Id + (2 * promised.Legs); id++)
                {
                    widened.AddRange(widened.Contains(id) ? [] : [id]);
                }

                Tighten();
                HoldOnward(promised.Dropoff.Id);
                return true;
            }
        }

        return false;
    }
}
