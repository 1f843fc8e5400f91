using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>One trip at one station, as planned.</summary>
internal sealed class Call(Trip trip, int index, Stop stop, bool isLast) : IStop
{
    private CallState today;

    public Trip Trip => trip;

    public int Index => index;

    public bool IsLast => isLast;

    public int Station { get; } = stop.Station;

    public int ArriveSeconds { get; } = stop.ArriveSeconds;

    public int DepartSeconds { get; } = stop.DepartSeconds;

    /// <summary>The roads to the next call.</summary>
    public Road[] Path { get; set; } = [];

    /// <summary>The room on the way to the next call that the plan holds for nobody.</summary>
    public Room Unheld { get; set; }

    /// <summary>In a slot, the calls of other buses that wait for riders from this one.</summary>
    public Call[] Feeds { get; set; } = [];

    /// <summary>How many calls feed this one.</summary>
    public int Feeders { get; set; }

    public Transfer[] OffersOnBoard { get; set; } = [];

    /// <summary>In a whole-day plan, who boards and alights here, in order.</summary>
    public Turn[] Turns { get; set; } = [];

    public ref CallState Today => ref today;

    int IStop.SlotSeconds => trip.Slot.Seconds;

    int IStop.Bus => trip.Bus;

    double IStop.RunMinutes => trip.Today.RunMinutes;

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

    public void Reset()
    {
        today = default;
        (today.FeedersAwaited, today.Spare) = (Feeders, Unheld);
    }
}
