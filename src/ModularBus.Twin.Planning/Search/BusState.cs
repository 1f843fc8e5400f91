namespace ModularBus.Twin.Planning;

/// <summary>One bus in the search, with the seats held on it.</summary>
internal sealed class BusState
{
    private readonly int seatsPerModule;
    private readonly int[] load;
    private int seats;

    public BusState(SlotProblem problem)
    {
        seatsPerModule = problem.SeatsPerModule;
        load = new int[problem.Roads.StationCount];
        StopAt = new int[problem.Roads.StationCount];
        Array.Fill(StopAt, -1);
    }

    /// <summary>Null while the bus does not run.</summary>
    public Working? Working { get; private set; }

    public Call[] Calls { get; private set; } = [];

    /// <summary>By station, its place on the route or -1.</summary>
    public int[] StopAt { get; }

    public List<Party> Parties { get; } = [];

    public void Assign(Working? working)
    {
        foreach (var call in Calls)
        {
            StopAt[call.Station] = -1;
        }

        (Working, Calls, seats) = (working, working?.Route.Calls ?? [], (working?.Modules ?? 0) * seatsPerModule);
        for (var stop = 0; stop < Calls.Length; stop++)
        {
            StopAt[Calls[stop].Station] = stop;
        }
    }

    public double RideCost(int board, int alight) => Calls[alight].RideCost - Calls[board].RideCost;

    public int LinksSharedWith(Route? route)
    {
        var (shared, calls) = (0, route?.Calls ?? []);
        for (var stop = 1; stop < calls.Length; stop++)
        {
            shared += StopAt[calls[stop - 1].Station] is >= 0 and var from && StopAt[calls[stop].Station] == from + 1 ? 1 : 0;
        }

        return shared;
    }

    /// <summary>The free seats on one link; negative where it is overloaded.</summary>
    public int RoomOn(int link) => seats - load[link];

    /// <summary>The seats that are free all the way between two stops.</summary>
    public int Room(int board, int alight)
    {
        var most = 0;
        foreach (var held in load.AsSpan(board, alight - board))
        {
            most = Math.Max(most, held);
        }

        return seats - most;
    }

    public void Hold(Hop hop, int riders)
    {
        foreach (ref var held in load.AsSpan(hop.Board, hop.Alight - hop.Board))
        {
            held += riders;
        }
    }

    /// <summary>Counts the load afresh from the parties, as after a change of route.</summary>
    public void Recount(int bus)
    {
        load.AsSpan(0, Calls.Length).Clear();
        foreach (var party in Parties)
        {
            if (party.Staying > 0 && party.Bus == bus)
            {
                load[party.Through.Board] += party.Staying;
                load[party.Through.Alight] -= party.Staying;
            }

            if (party.Changing > 0)
            {
                var hop = party.Bus == bus ? party.Feeder : party.Onward;
                load[hop.Board] += party.Changing;
                load[hop.Alight] -= party.Changing;
            }
        }

        for (var link = 1; link < Calls.Length; link++)
        {
            load[link] += load[link - 1];
        }
    }
}
