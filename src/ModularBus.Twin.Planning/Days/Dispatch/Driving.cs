using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Sends modules their orders, and takes their reports.</summary>
internal sealed class Driving(LiveDay day, NextOrders next, LiveSeating seating, Mending mending)
{
    private const double PassedOverMinutes = 3;

    private readonly DayProblem problem = day.Problem;
    private readonly Workbench bench = day.Bench;
    private readonly LiveParties parties = day.Parties;

    public Order Send(int tour)
    {
        mending.Settle(tour);
        var module = day.State.Modules[tour];
        if (next.Of(tour) is not var (order, id, due) || (order.Kind == OrderKind.ReturnToDepot && due > day.Now))
        {
            var station = module.Station ?? problem.Limits.Depots[0];
            return new Order(OrderKind.Wait, station, station, day.Now, day.Now, day.Now, day.Now);
        }

        var (places, soFar) = (problem.Places, module.SoFar);
        var km = places.From[places.Of(order.From)][places.Of(order.Station)].Km;
        soFar = soFar.StartSeconds is null ? new DutySoFar(order.LeaveSeconds, order.LeaveSeconds, 0) : soFar;
        (module.SoFar, module.Station) = (soFar with { Km = soFar.Km + km }, order.Station);
        module.Sent.Add(order);
        NoteTimes(module);
        using (bench.Force())
        {
            var load = day.StartOf(tour).Load + (id == Node.None ? 0 : day.Nodes[id].Change);
            if (id != Node.None)
            {
                bench.Drop(id);
            }

            day.Anchor(tour, load);
        }

        if (order.IsDoor)
        {
            PassDoor(module, order, id);
        }

        mending.Settle(tour);
        return module.Sent[^1] = order.Convoy > 0 ? module.Sent[^1] with { WaitUntilSeconds = next.WaitUntil(tour, order) } : module.Sent[^1];
    }

    /// <summary>Gives a module's last order other times.</summary>
    public void Retime(int tour, int? arriveSeconds, int? startSeconds, int? endSeconds)
    {
        var module = day.State.Modules[tour];
        if (module.Last is not { } order)
        {
            return;
        }

        var arrive = arriveSeconds ?? order.ArriveSeconds;
        var start = startSeconds ?? Math.Max(arrive, order.NotBeforeSeconds);
        var retimed = order with
        {
            ArriveSeconds = Math.Min(arrive, start),
            LeaveSeconds = Math.Min(order.LeaveSeconds, Math.Min(arrive, start)),
            StartSeconds = start,
            EndSeconds = endSeconds ?? (start + order.EndSeconds - order.StartSeconds),
        };
        if (retimed != order)
        {
            module.Sent[^1] = retimed;
            NoteTimes(module);
            if (order.IsDoor && parties.Sent(parties.IdOf(order)) is not null)
            {
                NoteDoorTime(retimed);
            }

            mending.Settle(tour);
        }
    }

    public void PassOver(int tour)
    {
        if (day.State.Modules[tour].Last is { Kind: OrderKind.Board } order
            && problem.RequestOfLeg[parties.IdOf(order) / 2] is var request && seating.IsWaiting(request))
        {
            mending.Lose(request);
            if (request % 2 == 1)
            {
                // The party is still on its first ride, and is not expected again at once.
                mending.HoldOnward(order.Booking, day.Now + RunningTimes.WholeSeconds(PassedOverMinutes));
            }

            mending.Settle();
        }
    }

    public void TakeOut(int number, int untilSeconds, bool brokeDown)
    {
        var tour = day.Enlist(number);
        var module = day.State.Modules[tour];
        var wasInService = module.OutUntilSeconds <= day.Now;
        module.OutUntilSeconds = untilSeconds = Math.Min(untilSeconds, DutyLimits.Never);
        module.Station ??= problem.Limits.Depots[0];
        if (brokeDown)
        {
            mending.Uncouple(tour);
            Requests(tour, node => node.IsDropoff && parties.Sent(node.Id - 1) is not null).ForEach(PutOff);
        }

        var (riding, last) = (day.StartOf(tour).Load != 0, day.IdsOf(tour).LastOrDefault(IsAboard, Node.None));
        var isFreeAt = Math.Max(untilSeconds, last == Node.None ? 0 : day.Nodes[last].Early);
        if (untilSeconds > day.Now && (day.Shared.Replans || riding))
        {
            Requests(tour, node => !node.IsDropoff && node.Early <= isFreeAt).Where(seating.IsWaiting).ToList().ForEach(mending.Lose);
        }

        if (wasInService && untilSeconds > day.Now)
        {
            CallStandby(module.Station.Value);
        }

        day.KeepSpareModules();
        mending.RetryLost();
        mending.Settle();
    }

    private bool IsAboard(int id) => problem.IsDoor(id) && day.Nodes[id].IsDropoff && parties.Sent(id - 1) is not null;

    private List<int> Requests(int tour, Func<Node, bool> where) =>
        [.. day.IdsOf(tour).Where(id => problem.IsDoor(id) && where(day.Nodes[id])).Select(id => problem.RequestOfLeg[id / 2])];

    private void CallStandby(int station)
    {
        var (fleet, operations) = (problem.Scenario.Fleet, problem.Scenario.Operations);
        var called = day.State.Modules.Count(module => module.Number > fleet.Modules);
        if (called < operations.StandbyModules)
        {
            var standby = day.State.Modules[day.Enlist(fleet.Modules + called + 1)];
            (standby.Station, standby.OutUntilSeconds) = (station, day.Now + RunningTimes.WholeSeconds(operations.StandbyMinutes));
        }
    }

    private static void NoteTimes(ModuleLog module)
    {
        var order = module.Sent[^1];
        var stands = order.Kind is OrderKind.Pause or OrderKind.Wait or OrderKind.ReturnToDepot;
        module.IdleSeconds = stands ? order.StartSeconds : order.EndSeconds;
    }

    private void PassDoor(ModuleLog module, Order order, int id)
    {
        var (request, reservation) = (problem.RequestOfLeg[id / 2], parties[order.Booking]);
        parties.NoteSent(id, module);
        day.Stepper.Ruin.Allow(request, false);
        if (reservation.Standing == Standing.Offered)
        {
            var change = LiveParties.HoldsChange(reservation) ? reservation.Change : null;
            day.State.Reservations[order.Booking] = reservation with { Standing = Standing.Promised, Change = change };
        }

        NoteDoorTime(order);
        if (order.Kind == OrderKind.Alight && problem.Places.Of(order.Station) != problem.Requests[request].Dropoff.Place)
        {
            PutOff(request);
        }
    }

    /// <summary>Passes on what a door's time means for the rest of its party's journey.</summary>
    private void NoteDoorTime(Order order)
    {
        var (number, reservation, id) = (order.Booking, parties[order.Booking], parties.IdOf(order));
        var changes = LiveParties.HoldsChange(reservation) && reservation.Stranded is null;
        if (order is { Kind: OrderKind.Alight, Leg: 0 } && changes)
        {
            mending.HoldOnward(number, order.StartSeconds);
        }
        else if (order.Kind == OrderKind.Board && reservation.Stranded is null && !(changes && order.Leg == 1))
        {
            day.State.Reservations[number] = reservation = reservation with { BoardSeconds = order.StartSeconds };
            if (reservation.Promise.MaxRideSeconds is not null && !changes && problem.RequestAt(id).Modules == 1)
            {
                parties[number] = reservation;
                using var force = bench.Force();
                bench.SetWindow(id + 1, day.Nodes[id + 1].Opens, problem.RequestAt(id).Dropoff.Closes);
            }
        }
    }

    /// <summary>Lets a party off where its modules are, and finds it a new ride unless that is its destination.</summary>
    private void PutOff(int index)
    {
        var (request, number) = (problem.Requests[index], index / 2);
        if (seating.IsWaiting(index))
        {
            mending.Lose(index);
            return;
        }

        var (station, ends) = (0, day.Now);
        for (var id = request.Dropoff.Id; id < request.Dropoff.Id + (2 * request.Legs); id += 2)
        {
            if (day.Nodes[id] is { Tour: not Node.None and var tour } dropoff)
            {
                var module = day.State.Modules[tour];
                var (here, starts) = (module.Station!.Value, Math.Max(day.Now, module.Last!.Value.ArriveSeconds));
                module.Sent.Add(new Order(OrderKind.Alight, here, here, starts, starts, starts, starts + dropoff.ServiceSeconds)
                {
                    Booking = number,
                    Leg = parties.Owner(id).Leg,
                });
                parties.NoteSent(id, module);
                using var force = bench.Force();
                bench.Drop(id);
                day.Anchor(tour, day.StartOf(tour).Load + dropoff.Change);
            }

            if (parties.Sent(id) is var (carrier, position))
            {
                (station, ends) = (carrier.Sent[position].Station, Math.Max(ends, carrier.Sent[position].EndSeconds));
            }
        }

        if (station != problem.Places.Stations[request.Dropoff.Place])
        {
            foreach (var later in parties.RequestsOf(number).Where(ride => ride > index))
            {
                seating.Unseat(later);
            }

            var ready = ends + Math.Max(1, RunningTimes.WholeSeconds(problem.Scenario.Transfers.MinTransferMinutes));
            mending.Forget(number);
            if (station != parties[number].Booking.Destination)
            {
                parties.ForgetSent(number);
                parties[number] = parties[number] with { Stranded = (station, ready), Change = null };
                mending.NoteLost(2 * number);
            }
            else
            {
                parties[number] = parties[number] with { Change = null };
            }
        }
    }
}
