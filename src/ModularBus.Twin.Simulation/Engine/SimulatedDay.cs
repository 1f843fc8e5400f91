using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>What a random value is drawn for. The numbers are part of every seeded result: add new ones at the end.</summary>
internal enum Purpose
{
    Tastes,
    Answer,
    Turnout,
    Lateness,
    LinkTraffic,
    SharedTraffic,
    Wear,
    Breakdown,
    Surge,
}

/// <summary>The event loop of one day, and the parts that it drives. It can be run again and again.</summary>
internal sealed class SimulatedDay
{
    private readonly RandomKey root;
    private readonly Breakdowns breakdowns;
    private readonly RandomKey[] keys = new RandomKey[Enum.GetValues<Purpose>().Length];

    /// <param name="dispatcher">Gives each day the dispatcher whose orders the modules follow; null for the timetable.</param>
    public SimulatedDay(Schedule schedule, long seed, Journal? journal, Func<IDispatcher>? dispatcher = null)
    {
        (Scenario, Schedule, Journal) = (schedule.Plan.Scenario, schedule, journal);
        root = RandomKey.For(seed, "simulation");
        Events = new EventQueue(schedule.Trips);
        Traffic = new Traffic(this);
        Buses = new Buses(this);
        Doors = schedule.WholeDay ? new TurnDoors(this) : new SlotDoors(this);
        Depot = new Depot(this);
        Bookings = new Bookings(this);
        Offers = new Offers(this);
        Platforms = new Platforms(this);
        SpareSeats = new SpareSeats(this);
        Recovery = new Recovery(this);
        breakdowns = new Breakdowns(this);
        Dispatched = dispatcher is null ? null : new DispatchedDay(this, dispatcher);
    }

    public Scenario Scenario { get; }

    public Schedule Schedule { get; }

    public Journal? Journal { get; }

    public EventQueue Events { get; }

    public LatenessHistogram Lateness { get; } = new();

    public Traffic Traffic { get; }

    public Buses Buses { get; }

    public Doors Doors { get; }

    public Depot Depot { get; }

    public Bookings Bookings { get; }

    public Offers Offers { get; }

    public Platforms Platforms { get; }

    public SpareSeats SpareSeats { get; }

    public Recovery Recovery { get; }

    public DispatchedDay? Dispatched { get; }

    public int Now => Events.Now;

    /// <summary>The root of today's random values for one purpose.</summary>
    public RandomKey Key(Purpose purpose) => keys[(int)purpose];

    public void Run(int replication)
    {
        Reset(replication);
        breakdowns.Draw();
        if (Dispatched is null)
        {
            FollowTimetable();
        }
        else
        {
            Dispatched.Run();
        }

        Accounts.Close(Scenario, Schedule);
    }

    /// <summary>The totals of the day just run.</summary>
    public Replication Totals(int replication) =>
        new(replication, new(Schedule.Tally.All.ToArray()), Lateness.Percentile95Minutes());

    private void FollowTimetable()
    {
        Bookings.Take();
        Depot.StartDay();

        // Each bus that falls due queues the next, which keeps the queue as short as the number of buses on the road.
        var due = 0;
        QueueDue(due);
        while (Events.Next(out var kind) is { } trip)
        {
            trip.Slot.Tally[Measure.Events]++;
            switch (kind)
            {
                case EventKind.Arrive:
                    Buses.Arrive(trip);
                    break;
                case EventKind.TakeTurn or EventKind.StopAwaitingRiders:
                    Doors.Resume(trip, givesUp: kind == EventKind.StopAwaitingRiders);
                    break;
                case EventKind.FallDue:
                    QueueDue(++due);
                    Depot.FallDue(trip);
                    break;
                case EventKind.StopAwaitingModules:
                    Depot.StopAwaiting(trip);
                    break;
                case EventKind.TryToLeave:
                    Buses.TryToLeave(trip);
                    break;
            }
        }
    }

    private void Reset(int replication)
    {
        for (var purpose = 0; purpose < keys.Length; purpose++)
        {
            keys[purpose] = root.With(replication).With(purpose);
        }

        Array.Clear(Schedule.Ledger.Values);
        Events.Reset();
        Lateness.Clear();
        Traffic.Reset();
        Recovery.StartDay();
        foreach (var trip in Schedule.Trips)
        {
            trip.Reset();
        }
    }

    private void QueueDue(int index)
    {
        if (index < Schedule.Trips.Length)
        {
            Events.Add(Schedule.Trips[index].DueSeconds, EventKind.FallDue, Schedule.Trips[index]);
        }
    }
}
