namespace ModularBus.Twin.Simulation;

/// <summary>How a turn stands, which follows from the states of its party and its calls.</summary>
internal static class TurnProgress
{
    public static Turn NextTurn(this Party party) => party.Ticket!.Turns[party.Today.TurnsTaken];

    /// <summary>Whether it is the next thing that its party means to do.</summary>
    public static bool IsNext(this Turn turn) => turn.Party.Today.FollowsTurns && turn.Party.Today.TurnsTaken == turn.Index;

    /// <summary>Whether a module that comes to the turn has anyone to wait for.</summary>
    public static bool CanStillCome(this Turn turn) =>
        turn.Boards ? turn.Party.Today.FollowsTurns && turn.ClosedDoor() is null : turn.IsNext();

    /// <summary>Whether a module has come to this turn, and to no later one.</summary>
    public static bool IsAt(this Call call, Turn turn) =>
        call.Trip.Today.Phase == TripPhase.TakingTurns && call.Trip.At == call
        && call.Today.TurnsDone < call.Turns.Length && call.Turns[call.Today.TurnsDone] == turn;

    /// <summary>A call of the turn that its module has left or will never make, if there is one.</summary>
    public static Call? ClosedDoor(this Turn turn)
    {
        foreach (var (call, _) in turn.Doors)
        {
            if (call.Today.Closed)
            {
                return call;
            }
        }

        return null;
    }
}
