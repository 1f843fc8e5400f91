namespace ModularBus.Twin.Simulation;

/// <summary>
/// What a bus does next. Events of one second are handled in this order, so riders alight before any bus leaves.
/// </summary>
internal enum EventKind
{
    Arrive,
    TakeTurn,
    FallDue,
    StopAwaitingModules,
    StopAwaitingRiders,
    TryToLeave,
}

/// <summary>Coming events, ordered by time, then kind, then insertion.</summary>
internal sealed class EventQueue(Trip[] trips)
{
    /// <summary>
    /// About 17 years. No delay carries an event past it, so times cannot overflow however disruptions pile up.
    /// </summary>
    public const int HorizonSeconds = (1 << 29) - 1;

    // An event's order is one number: 29 bits of time, 4 of kind and 30 of insertion.
    private const int KindShift = 30;
    private const int TimeShift = 34;

    // It holds the trips' indices, which it moves about faster than references.
    private readonly PriorityQueue<int, long> queue = new();
    private uint inserted;

    public int Now { get; private set; }

    public void Reset() => (Now, inserted) = (0, 0);

    /// <returns>The time of the event, which is never in the past.</returns>
    public int Add(int seconds, EventKind kind, Trip trip)
    {
        seconds = Math.Clamp(seconds, Now, HorizonSeconds);
        queue.Enqueue(trip.Index, ((long)seconds << TimeShift) | ((long)kind << KindShift) | inserted++);
        return seconds;
    }

    /// <summary>Moves the clock to the next event; null when the day is over.</summary>
    public Trip? Next(out EventKind kind)
    {
        var found = queue.TryDequeue(out var index, out var order);
        kind = (EventKind)((order & ((1L << TimeShift) - 1)) >> KindShift);
        Now = found ? (int)(order >> TimeShift) : Now;
        return found ? trips[index] : null;
    }
}
