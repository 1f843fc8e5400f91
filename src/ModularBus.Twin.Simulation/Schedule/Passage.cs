namespace ModularBus.Twin.Simulation;

/// <summary>Seats, and places for wheelchairs.</summary>
internal readonly record struct Room(int Seats, int Wheelchairs = 0)
{
    public static Room operator +(Room left, Room right) => new(left.Seats + right.Seats, left.Wheelchairs + right.Wheelchairs);

    public static Room operator -(Room room) => new(-room.Seats, -room.Wheelchairs);

    public bool Holds(Room other) => Seats >= other.Seats && Wheelchairs >= other.Wheelchairs;
}

/// <summary>The stretch between two calls of one trip.</summary>
internal readonly record struct Passage(Call Board, Call Leave)
{
    // The calls at which its ways start.
    private ReadOnlySpan<Call> Ways => Board.Trip.Calls.AsSpan(Board.Index..Leave.Index);

    public bool HasSpare(Room room)
    {
        foreach (var call in Ways)
        {
            if (!call.Today.Spare.Holds(room))
            {
                return false;
            }
        }

        return true;
    }

    public void AddSpare(Room room)
    {
        foreach (var call in Ways)
        {
            call.Today.Spare += room;
        }
    }
}
