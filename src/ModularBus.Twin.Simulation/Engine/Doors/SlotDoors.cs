namespace ModularBus.Twin.Simulation;

/// <summary>The doors of a slot's bus: all its riders alight as it arrives, and board as it leaves.</summary>
internal sealed class SlotDoors(SimulatedDay day) : Doors(day)
{
    public override void Expect(Party party, Ticket ticket)
    {
        if (party.Today.ReadySeconds > ticket.BoardSeconds)
        {
            HoldFor(ticket.First.Board, Math.Min(party.Today.ReadySeconds, ticket.BoardSeconds + MaxRiderWaitSeconds));
        }

        if (party.Today.Outcome is null)
        {
            Await(party, ticket.First);
        }
    }

    public override void Open(Call call)
    {
        ref var trip = ref call.Trip.Today;
        if (call.Index == 0)
        {
            Day.Buses.Stand(call, trip.CoupledSeconds + SecondsFor(call.Today.Waiting.Count));
            return;
        }

        var load = trip.Load;
        MakeOffers(call);
        Alight(call);
        StopFeeding(call);
        if (call.Index == trip.BreaksBefore || call.IsLast)
        {
            Day.Buses.End(call, call.Index == trip.BreaksBefore ? BusEnding.BrokeDown : BusEnding.Completed);
        }
        else
        {
            Day.Buses.Stand(call, Day.Now + DwellSeconds + SecondsFor(load - trip.Load + call.Today.Waiting.Count));
        }
    }

    public override int HeldUntil(Call call) =>
        Math.Max(call.Today.HoldUntilSeconds, call.Today.FeedersAwaited > 0 ? ConnectionDeadline(call) : 0);

    /// <summary>Boards riders with planned seats, in the order they joined the queue, and then those with spare seats.</summary>
    public override void Close(Call call)
    {
        call.Today.Closed = true;
        PartyQueue onSpareSeats = default;
        foreach (var rider in call.Today.Waiting.Drain())
        {
            if (rider.Today.OnSpareSeat)
            {
                onSpareSeats.Add(rider);
            }
            else
            {
                Board(rider, call);
            }
        }

        foreach (var rider in onSpareSeats.Drain())
        {
            Board(rider, call);
        }
    }

    public override void Abandon(Call call)
    {
        CloseFrom(call);
        foreach (var later in call.Trip.Calls.AsSpan(call.Index))
        {
            foreach (var rider in later.Today.Alighting.Drain())
            {
                rider.Today.Transfer = null;
                call.Trip.Today.Load--;
                Day.Platforms.Strand(rider, call, Day.Now);
            }

            foreach (var rider in later.Today.Waiting.Drain())
            {
                Day.Recovery.Fail(rider, RiderOutcome.Stranded, later);
            }
        }

        foreach (var unreached in call.Trip.Calls.AsSpan(call.Index + 1))
        {
            StopFeeding(unreached);
        }
    }

    private static void HoldFor(Call call, int seconds) =>
        call.Today.HoldUntilSeconds = Math.Max(call.Today.HoldUntilSeconds, seconds);

    private int ConnectionDeadline(Call call) => call.DepartSeconds + MaxConnectionWaitSeconds;

    /// <summary>
    /// Asks all of each group aboard. Volunteers change while onward seats last, and the rest keep their seats.
    /// </summary>
    private void MakeOffers(Call call)
    {
        foreach (var transfer in call.OffersOnBoard)
        {
            ref var aboard = ref call.Towards(transfer.Planned.Destination).Today.Alighting;
            var changed = 0;
            foreach (var rider in aboard.Drain())
            {
                if (rider.Group == transfer.Group && !rider.Today.OnSpareSeat)
                {
                    rider.Today.Transfer = transfer;
                    if (Day.Offers.Ask(rider, transfer, Day.Now) && changed < transfer.OnwardSeats.Count)
                    {
                        call.Trip.Today.Load--;
                        Change(rider, transfer, transfer.OnwardSeats[changed++]);
                        continue;
                    }
                }

                aboard.Add(rider);
            }
        }
    }

    private void Alight(Call call)
    {
        call.Trip.Today.Load -= call.Today.Alighting.Count;
        foreach (var rider in call.Today.Alighting.Drain())
        {
            if (call.Station == rider.Destination)
            {
                // With offers on board, the bus that brings a rider in need not be the one on the ticket.
                rider.Today.DueSeconds = rider.Today.OnSpareSeat ? rider.Today.DueSeconds : call.ArriveSeconds;
                Day.Platforms.Deliver(rider, call, Day.Now);
            }
            else if (rider.Ticket is { Transfer: { } transfer } ticket)
            {
                Change(rider, transfer, ticket.Onward);
            }
            else
            {
                Day.Platforms.Strand(rider, call, Day.Now);
            }
        }
    }

    private void Change(Party rider, Transfer transfer, Passage onward)
    {
        Day.Platforms.Change(rider, transfer, transfer.At, Day.Now);
        if (onward.Board.Today.Closed)
        {
            Miss(rider, onward.Board);
            return;
        }

        if (rider.Today.ReadySeconds <= ConnectionDeadline(onward.Board))
        {
            HoldFor(onward.Board, rider.Today.ReadySeconds);
        }

        Await(rider, onward);
    }

    private void Board(Party rider, Call call)
    {
        ref var trip = ref call.Trip.Today;
        if (rider.Today.ReadySeconds > Day.Now)
        {
            LeaveBehind(rider, call);
        }
        else if (trip.Load == trip.Seats)
        {
            Day.Recovery.Fail(rider, RiderOutcome.DeniedBoarding, call);
        }
        else
        {
            Day.Platforms.Board(rider, call, Day.Now);
            trip.Load++;
            rider.Today.Leave!.Today.Alighting.Add(rider);
        }
    }

    /// <summary>Tells the buses that wait for this call that it has brought all the riders it will.</summary>
    private void StopFeeding(Call call)
    {
        foreach (var onward in call.Feeds)
        {
            if (--onward.Today.FeedersAwaited == 0 && onward.Index == onward.Trip.Today.CallsReached - 1)
            {
                Day.Buses.StopHolding(onward.Trip);
            }
        }
    }
}
