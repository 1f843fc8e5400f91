using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>One bus at one station, and its state on the day.</summary>
/// <param name="unheldSeats">The seats on the next link that the plan holds for nobody.</param>
internal sealed class Call(Trip trip, int index, Stop stop, Link? link, int unheldSeats)
{
    private RiderQueue waiting;
    private RiderQueue alighting;

    public Trip Trip => trip;

    public int Index => index;

    public int Station { get; } = stop.Station;

    /// <summary>As timetabled.</summary>
    public int ArriveSeconds { get; } = stop.ArriveSeconds;

    /// <summary>As timetabled.</summary>
    public int DepartSeconds { get; } = stop.DepartSeconds;

    /// <summary>The link to the next call; null at the last.</summary>
    public Link? Link => link;

    /// <summary>The state of that link.</summary>
    public Road? Road { get; set; }

    /// <summary>The calls of other buses that wait for riders from this one.</summary>
    public Call[] Feeds { get; set; } = [];

    /// <summary>How many calls feed this one.</summary>
    public int Feeders { get; set; }

    public Transfer[] OffersOnBoard { get; set; } = [];

    /// <summary>The riders who mean to board here.</summary>
    public ref RiderQueue Waiting => ref waiting;

    /// <summary>The riders aboard who mean to alight here.</summary>
    public ref RiderQueue Alighting => ref alighting;

    public int FeedersAwaited { get; set; }

    /// <summary>The bus stays until then for riders who are on their way.</summary>
    public int HoldUntilSeconds { get; set; }

    /// <summary>Seats on the next link that may still be given to a rider.</summary>
    public int SpareSeats { get; set; }

    /// <summary>Whether the bus has left, or will never come.</summary>
    public bool Closed { get; set; }

    public int ArrivedSeconds { get; set; }

    public int LeftSeconds { get; set; }

    /// <summary>The riders aboard on leaving.</summary>
    public int Load { get; set; }

    /// <summary>The later call at this station, or else the last.</summary>
    public Call Towards(int station)
    {
        var calls = trip.Calls;
        for (var later = index + 1; later < calls.Length; later++)
        {
            if (calls[later].Station == station)
            {
                return calls[later];
            }
        }

        return calls[^1];
    }

    // A day leaves both queues of riders empty.
    public void Reset() => (FeedersAwaited, HoldUntilSeconds, SpareSeats, Closed, Load) = (Feeders, 0, unheldSeats, false, 0);
}

/// <summary>A ride between two calls of one bus.</summary>
internal readonly record struct Ride(Call Board, Call Leave)
{
    /// <summary>The calls at which its links start.</summary>
    public ReadOnlySpan<Call> Links => Board.Trip.Calls.AsSpan(Board.Index..Leave.Index);

    public bool HasSpareSeat()
    {
        foreach (var call in Links)
        {
            if (call.SpareSeats <= 0)
            {
                return false;
            }
        }

        return true;
    }

    public void AddSpareSeats(int seats)
    {
        foreach (var call in Links)
        {
            call.SpareSeats += seats;
        }
    }
}
