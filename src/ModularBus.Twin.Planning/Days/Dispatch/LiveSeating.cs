using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Gives requests seats during the day, rearranges the rides not yet begun, and takes seats away.</summary>
internal sealed class LiveSeating(LiveDay day)
{
    // Heats, in mean costs of a ride.
    private const double HeatToMakeRoom = 0.5;
    private const double HeatToImprove = 0.1;
    private const int NodesAround = 6;

    private readonly Workbench bench = day.Bench;
    private readonly DayProblem problem = day.Problem;

    public bool IsSeated(int request) => problem.Requests[request].Dropoff.Id is var id
        && (day.Nodes[id].Tour != Node.None || day.Parties.Sent(id) is not null);

    /// <summary>
    /// Serves a request in its cheapest place. Where there is none, or only in a further module, it first tries to make room.
    /// </summary>
    /// <param name="worth">The most that it may cost, beside that of a further module.</param>
    public bool Seat(int index, double worth, long work)
    {
        var (request, mayOpen) = (problem.Requests[index], problem.ModuleCost > 0 && HasTours(unused: true) && HasTours(unused: false));
        var most = mayOpen ? Math.Min(worth, problem.ModuleCost) : worth + problem.ModuleCost;
        var seated = Insert(request, most) || (day.Shared.Replans && MakeRoom(index, most, work))
            || (mayOpen && Insert(request, worth + (request.Legs * problem.ModuleCost)));
        day.Stepper.Ruin.Allow(index, seated);
        day.KeepSpareModules();
        return seated;
    }

    /// <summary>Looks for a cheaper plan near a request.</summary>
    /// <returns>Whether anything changed.</returns>
    public bool Improve(int around, long work)
    {
        var (cost, until) = (bench.Cost, bench.Work + work);
        while (day.Shared.Replans && bench.Work < until)
        {
            var heat = HeatToImprove * day.Parties.RideCost * (until - bench.Work) / work;
            day.Stepper.Step(SeedNear(around), new Aim(heat, Wanted: 0), day.Dice);
        }

        day.KeepSpareModules();
        return Math.Abs(bench.Cost - cost) > 1e-6;
    }

    /// <summary>Takes away the seats of a request whose party is not aboard, even from modules that have set off for it.</summary>
    public void Unseat(int index)
    {
        var request = problem.Requests[index];
        using var force = bench.Force();
        for (var id = request.Pickup.Id; id < request.Pickup.Id + (2 * request.Legs); id += 2)
        {
            if (day.Nodes[id].Tour != Node.None)
            {
                bench.Remove(id);
            }
            else if (day.Parties.Sent(id) is var (module, position) && day.Nodes[id + 1] is { Tour: not Node.None } dropoff)
            {
                var order = module.Sent[position];
                var ends = Math.Max(order.ArriveSeconds, Math.Min(order.EndSeconds, day.Now));
                module.Sent[position] = new Order(
                    OrderKind.Wait, order.From, order.Station, order.LeaveSeconds, order.ArriveSeconds, ends, ends);
                module.IdleSeconds = ends;
                day.Parties.NoteSent(id, null);
                bench.Drop(id + 1);
                day.Anchor(dropoff.Tour, day.StartOf(dropoff.Tour).Load + dropoff.Change);
            }
        }

        if (index % 2 == 0 && day.Parties[index / 2] is { BoardSeconds: not null, Stranded: null } reservation)
        {
            day.Parties[index / 2] = reservation with { BoardSeconds = null };
        }

        day.Stepper.Ruin.Allow(index, false);
    }

    /// <summary>Whether the party of a request has yet to leave the station at which it boards.</summary>
    public bool IsWaiting(int index)
    {
        var request = problem.Requests[index];
        return Enumerable.Range(0, request.Legs).All(leg =>
            day.Parties.Sent(request.Pickup.Id + (2 * leg)) is not var (module, position) || position == module.Sent.Count - 1);
    }

    private bool HasTours(bool unused) => Enumerable.Range(0, bench.TourCount).Any(tour => bench.IsUnused(tour) == unused);

    private bool Insert(Request request, double most)
    {
        var seated = day.Stepper.Serving.Try(request, most, day.Dice);
        bench.Commit();
        return seated;
    }

    private bool MakeRoom(int request, double worth, long work)
    {
        var (unserved, until) = (day.Stepper.Unserved, bench.Work + work);
        unserved.Add(request);
        while (unserved.Count > 0 && bench.Work < until)
        {
            var aim = new Aim(HeatToMakeRoom * day.Parties.RideCost, Wanted: worth);
            day.Stepper.Step(SeedNear(request), aim, day.Dice);
        }

        return !unserved.Remove(request);
    }

    /// <summary>The request itself, or one that some module serves at about its time.</summary>
    private int SeedNear(int request)
    {
        var (stop, dice) = (problem.Requests[request].Pickup, day.Dice);
        ref var tour = ref bench.Tours[dice.Below(bench.TourCount)];
        var id = bench.Seek(ref tour, stop.Opens);
        for (var steps = dice.Below(2 * NodesAround) - NodesAround; steps != 0; steps -= Math.Sign(steps))
        {
            var further = steps < 0 ? day.Nodes[id].Previous : day.Nodes[id].Next;
            id = further == Node.None || bench.IsEnd(further) ? id : further;
        }

        return problem.IsDoor(id) && !dice.OneIn(4) ? problem.RequestOfLeg[id / 2] : request;
    }
}
