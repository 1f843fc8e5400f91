namespace ModularBus.Twin.Simulation;

/// <summary>
/// The door of a module in a whole-day plan: parties take their turns in the planned order, and none early. Those on spare seats
/// alight first. They board last, with any party that missed its turn and has come since.
/// </summary>
internal sealed class TurnDoors(SimulatedDay day) : Doors(day)
{
    public override void Expect(Party party, Ticket ticket)
    {
        party.Today.FollowsTurns = true;
        party.Today.ReadySeconds = Math.Max(party.Today.ReadySeconds, party.Group.FromSeconds);
    }

    public override void Open(Call call)
    {
        var trip = call.Trip;
        trip.Today.Phase = TripPhase.TakingTurns;
        foreach (var party in call.Today.Alighting.Drain())
        {
            Alight(party, [(call, party.Riders)], call, FreeFrom([(call, party.Riders)], Day.Now));
        }

        if (call.Index > 0 && call.Index == trip.Today.BreaksBefore)
        {
            Day.Buses.End(call, BusEnding.BrokeDown);
        }
        else
        {
            TakeTurns(call, givesUp: false);
        }
    }

    public override void Resume(Trip trip, bool givesUp)
    {
        if (trip.Today.Phase == TripPhase.TakingTurns && trip.Today.WakeSeconds == Day.Now)
        {
            TakeTurns(trip.At, givesUp);
        }
    }

    public override int HeldUntil(Call call)
    {
        foreach (var party in call.Today.Waiting.Drain())
        {
            ref var state = ref party.Today;
            if (state.ReadySeconds > Day.Now)
            {
                call.Today.Waiting.Add(party);
                continue;
            }

            ReadOnlySpan<(Call, int)> doors = state.OnSpareSeat ? [(call, party.Riders)] : party.NextTurn().Doors.AsSpan();
            Board(party, doors, FreeFrom(doors, state.ReadySeconds));
            if (state.OnSpareSeat)
            {
                state.Leave!.Today.Alighting.Add(party);
            }
        }

        return Math.Max(call.Trip.Today.ReadySeconds, Module(call).ClearSeconds);
    }

    public override void Close(Call call)
    {
        (call.Today.Closed, call.Trip.Today.Load) = (true, Module(call).Load);
        foreach (var party in call.Today.Waiting.Drain())
        {
            LeaveBehind(party, call);
        }
    }

    public override int DoneSeconds(Call call) => Math.Max(
        Math.Max(Day.Now, Module(call).ClearSeconds), call.Trip.Today.Ending == BusEnding.Completed ? call.DepartSeconds : 0);

    public override void Abandon(Call call)
    {
        var trip = call.Trip;
        foreach (var partner in trip.Partners)
        {
            // The whole bus ends here, so nobody may be rebooked onto another part of it.
            if (partner == trip || (partner.Today.Leader is { } leader && leader == trip.Today.Leader))
            {
                CloseFrom(partner.Calls[call.Index]);
            }
        }

        if (trip.Today.Ending != BusEnding.Cancelled)
        {
            PutOff(call);
        }

        foreach (var later in trip.Calls.AsSpan(call.Index))
        {
            foreach (var party in later.Today.Waiting.Drain())
            {
                Day.Recovery.Fail(party, RiderOutcome.Stranded, later);
            }

            foreach (var turn in later.Turns.AsSpan(later.Today.TurnsDone))
            {
                if (turn.Boards && turn.IsNext() && turn.Party.Today.Outcome is null)
                {
                    Day.Recovery.Fail(turn.Party, RiderOutcome.Stranded, later);
                }
                else if (turn.Boards && turn.IsNext())
                {
                    Dismiss(turn.Party);
                }

                Wake(turn);
            }
        }
    }

    public override void Dismiss(Party party)
    {
        if (party.Today.FollowsTurns)
        {
            party.Today.FollowsTurns = false;
            foreach (var turn in party.Ticket!.Turns.AsSpan(party.Today.TurnsTaken))
            {
                Wake(turn);
            }
        }
    }

    private static ref ShiftState Module(Call call) => ref call.Trip.Shift!.Today;

    /// <summary>
    /// The first time from this one at which these modules are at the stop and, for one who queues, nobody is at a door.
    /// </summary>
    private static int FreeFrom(ReadOnlySpan<(Call Call, int Riders)> doors, int seconds, bool queues = true)
    {
        foreach (var (call, _) in doors)
        {
            seconds = Math.Max(seconds, Math.Max(call.Today.ArrivedSeconds, queues ? Module(call).DoorSeconds : 0));
        }

        return Math.Min(seconds, EventQueue.HorizonSeconds);
    }

    private void TakeTurns(Call call, bool givesUp)
    {
        while (call.Today.TurnsDone < call.Turns.Length)
        {
            var turn = call.Turns[call.Today.TurnsDone];
            if (!turn.CanStillCome())
            {
                call.Today.TurnsDone++;
            }
            else if (!TryTurn(turn, call, givesUp))
            {
                return;
            }
        }

        if (!call.IsLast)
        {
            Day.Buses.Stand(call, Math.Max(call.Today.ArrivedSeconds, Module(call).ClearSeconds));
        }
        else
        {
            Day.Buses.End(call, BusEnding.Completed);
        }
    }

    /// <returns>Whether the turn is over. If not, the module is woken when it may be.</returns>
    private bool TryTurn(Turn turn, Call call, bool givesUp)
    {
        foreach (var (door, _) in turn.Doors)
        {
            // The last of a party's modules to come to the turn takes it for them all.
            if (door != call && !door.IsAt(turn))
            {
                return false;
            }
        }

        var party = turn.Party;
        var start = FreeFrom(turn.Doors, Math.Max(Day.Now, turn.Seconds), turn.Queues);
        var comes = !turn.Boards ? 0 : turn.IsNext() ? party.Today.ReadySeconds : int.MaxValue;
        var limit = Math.Max(start, turn.Seconds + (turn.Index == 0 ? MaxRiderWaitSeconds : MaxConnectionWaitSeconds));
        var (absent, at) = (comes > limit, Math.Clamp(comes, start, limit));
        if (at > Day.Now || (absent && !givesUp))
        {
            if (at > start && at != call.Trip.Today.WakeSeconds)
            {
                Day.Journal?.Note(start, TraceEventKind.Hold, call);
            }

            call.Trip.Today.WakeSeconds =
                Day.Events.Add(at, absent ? EventKind.StopAwaitingRiders : EventKind.TakeTurn, call.Trip);
            return false;
        }

        foreach (var (door, _) in turn.Doors)
        {
            door.Today.TurnsDone++;
            if (door != call)
            {
                Wake(door.Trip);
            }
        }

        if (absent)
        {
            PassOver(turn);
        }
        else if (turn.Boards)
        {
            Board(party, turn.Doors, at);
        }
        else
        {
            Alight(party, turn.Doors, call, at);
        }

        return true;
    }

    private void PassOver(Turn turn)
    {
        if (turn.Party.Today.Outcome is not null)
        {
            Dismiss(turn.Party);
        }
        else if (turn.IsNext())
        {
            turn.Doors[0].Call.Today.Waiting.Add(turn.Party);
        }
        else
        {
            turn.Party.Today.LostTurn = true;
        }
    }

    private void Board(Party party, ReadOnlySpan<(Call Call, int Riders)> doors, int seconds)
    {
        Use(doors, seconds, party.Group.Booking.BoardingSeconds, 1);
        party.Today.TurnsTaken++;
        Day.Platforms.Board(party, doors[0].Call, seconds);
    }

    /// <summary>Lets a party off wherever its module is: at its destination, at its change, or short of both.</summary>
    private void Alight(Party party, ReadOnlySpan<(Call Call, int Riders)> doors, Call call, int seconds)
    {
        ref var state = ref party.Today;
        var ends = Use(doors, seconds, party.Group.Booking.AlightingSeconds, -1);
        var change = state.FollowsTurns && state.TurnsTaken == 1 ? party.Ticket!.Transfer : null;
        (state.TurnsTaken, state.ReadySeconds) = (state.TurnsTaken + 1, ends);
        if (call.Station == change?.At.Station)
        {
            Day.Platforms.Change(party, change, call, seconds);
            GoOn(party.NextTurn());
        }
        else if (call.Station == party.Destination)
        {
            Day.Platforms.Deliver(party, call, seconds);
            Dismiss(party);
        }
        else
        {
            Day.Platforms.Strand(party, call, seconds);
        }
    }

    private void GoOn(Turn onward)
    {
        if (onward.ClosedDoor() is { } closed)
        {
            Miss(onward.Party, closed);
        }
        else if (onward.Party.Today.LostTurn)
        {
            PassOver(onward);
        }
        else
        {
            Wake(onward);
        }
    }

    /// <param name="sign">1 for boarding, and -1 for alighting.</param>
    /// <returns>When the whole party is through.</returns>
    private int Use(ReadOnlySpan<(Call Call, int Riders)> doors, int seconds, int lasts, int sign)
    {
        var through = seconds;
        foreach (var (call, riders) in doors)
        {
            ref var module = ref Module(call);
            var ends = Math.Min(seconds + lasts + SecondsFor(riders), EventQueue.HorizonSeconds);
            module.Load += sign * riders;
            module.DoorSeconds = Math.Max(module.DoorSeconds, ends);
            module.ClearSeconds = Math.Min(module.DoorSeconds + DwellSeconds, EventQueue.HorizonSeconds);
            through = Math.Max(through, ends);
        }

        return through;
    }

    /// <summary>Lets off all who are aboard, with those who were to stay for the module's next trips.</summary>
    private void PutOff(Call call)
    {
        for (var trip = call.Trip; trip is not null && (trip == call.Trip || trip.CarriesOn); trip = trip.Next)
        {
            foreach (var later in trip.Calls.AsSpan(trip == call.Trip ? call.Index : 0))
            {
                foreach (var party in later.Today.Alighting.Drain())
                {
                    Alight(party, [(call, party.Riders)], call, Math.Max(Day.Now, Module(call).DoorSeconds));
                }

                foreach (var turn in later.Turns)
                {
                    if (!turn.Boards && turn.IsNext())
                    {
                        Alight(turn.Party, turn.Doors, call, Math.Max(Day.Now, Module(call).DoorSeconds));
                    }
                }
            }
        }
    }

    private void Wake(Turn turn)
    {
        foreach (var (call, _) in turn.Doors)
        {
            if (call.IsAt(turn))
            {
                Wake(call.Trip);
            }
        }
    }

    private void Wake(Trip trip) => trip.Today.WakeSeconds = Day.Events.Add(Day.Now, EventKind.TakeTurn, trip);
}
