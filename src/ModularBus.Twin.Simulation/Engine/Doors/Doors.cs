using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>When parties get on and off at a stop, and how long that keeps the bus there.</summary>
internal abstract class Doors(SimulatedDay day)
{
    protected SimulatedDay Day => day;

    protected int DwellSeconds { get; } = day.Scenario.Operations.DwellSecondsPerStop;

    protected double SecondsPerRider { get; } = day.Scenario.Operations.DwellSecondsPerRider;

    protected int MaxRiderWaitSeconds { get; } = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxRiderWaitMinutes);

    protected int MaxConnectionWaitSeconds { get; } = RunningTimes.WholeSeconds(day.Scenario.Operations.MaxConnectionWaitMinutes);

    /// <summary>Has a party wait for a passage, with no turn of its own.</summary>
    public static void Await(Party party, Passage passage)
    {
        party.Today.Leave = passage.Leave;
        passage.Board.Today.Waiting.Add(party);
    }

    /// <summary>Has the first bus of a ticket expect its party. A driver cannot tell a late party from a no-show.</summary>
    public abstract void Expect(Party party, Ticket ticket);

    /// <summary>Begins a call. This leads in time to <see cref="Buses.Stand"/> or <see cref="Buses.End"/>.</summary>
    public abstract void Open(Call call);

    /// <summary>Goes on with a call that asked to be woken now.</summary>
    /// <param name="givesUp">Whether all who could still come in this second have come.</param>
    public virtual void Resume(Trip trip, bool givesUp)
    {
    }

    /// <summary>Until when riders keep a bus that could otherwise leave.</summary>
    public abstract int HeldUntil(Call call);

    /// <summary>Ends a call as the bus leaves.</summary>
    public abstract void Close(Call call);

    /// <summary>When the riders of a trip that has just ended here have left it.</summary>
    public virtual int DoneSeconds(Call call) => day.Now;

    /// <summary>
    /// Puts everyone off a trip that goes no further than this call, and tells those who wait for it further on.
    /// </summary>
    public abstract void Abandon(Call call);

    /// <summary>Tells the buses that expect a party that it has lost the rest of its ticket.</summary>
    public virtual void Dismiss(Party party)
    {
    }

    protected static void CloseFrom(Call call)
    {
        foreach (var later in call.Trip.Calls.AsSpan(call.Index))
        {
            later.Today.Closed = true;
        }
    }

    protected int SecondsFor(int riders) => (int)Math.Min(Math.Ceiling(SecondsPerRider * riders), EventQueue.HorizonSeconds);

    /// <summary>Fails a party that was not at the stop when its bus left.</summary>
    protected void LeaveBehind(Party party, Call call) =>
        day.Recovery.Fail(party, party.Today.Transfer is null ? RiderOutcome.NoShow : RiderOutcome.MissedConnection, call);

    /// <summary>Fails a party that has left its feeder for a call that is already closed.</summary>
    protected void Miss(Party party, Call onward)
    {
        var came = onward.Index < onward.Trip.Today.CallsReached - (onward.Trip.Today.Phase == TripPhase.Ended ? 1 : 0);
        day.Recovery.Fail(party, came ? RiderOutcome.MissedConnection : RiderOutcome.Stranded, onward);
    }
}
