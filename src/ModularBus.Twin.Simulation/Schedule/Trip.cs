using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

internal enum TripPhase
{
    NotDue,
    AwaitingModules,
    Standing,
    Running,
    Ended,
}

/// <summary>One bus of one slot, and its state on the day.</summary>
internal sealed class Trip
{
    public Trip(Scenario scenario, SlotPlan plan, Bus bus, ScheduledSlot slot, Tally<BusCount> tally)
    {
        (Bus, Slot, Tally) = (bus, slot, tally);
        var (links, held) = (bus.LinksOn(scenario.Network), SeatsHeld.On(plan, bus));
        var seats = bus.Modules * scenario.Fleet.SeatsPerModule;
        Calls =
        [
            .. bus.Stops.Select((stop, index) =>
                index < links.Count
                    ? new Call(this, index, stop, links[index], seats - (int)held[index])
                    : new Call(this, index, stop, null, 0)),
        ];
    }

    public Bus Bus { get; }

    /// <summary>Its place in <see cref="Schedule.Trips"/>.</summary>
    public int Index { get; set; }

    public ScheduledSlot Slot { get; }

    public Tally<BusCount> Tally { get; }

    public Call[] Calls { get; }

    public Call First => Calls[0];

    public TripPhase Phase { get; set; }

    public BusEnding Ending { get; set; }

    /// <summary>The modules that have joined it, or are on their way, with the duties that they do.</summary>
    public List<(int Number, Duty Duty)> Modules { get; } = [];

    /// <summary>Modules that are still on an earlier route.</summary>
    public int ModulesAwaited { get; set; }

    /// <summary>When the last of its modules stands coupled.</summary>
    public int CoupledSeconds { get; set; }

    public int Seats { get; set; }

    public int Load { get; set; }

    public int CallsReached { get; set; }

    /// <summary>The call at which it stands, or which it last left.</summary>
    public Call At => Calls[CallsReached - 1];

    /// <summary>When its dwell and its timetable first let it leave the call at which it stands.</summary>
    public int ReadySeconds { get; set; }

    /// <summary>When it next tries to leave. A departure event at another time has been overtaken.</summary>
    public int LeaveSeconds { get; set; }

    /// <summary>Its minutes on links so far. A rider's riding time is the difference between two readings.</summary>
    public double RunMinutes { get; set; }

    /// <summary>The call that it reaches broken down today, if any.</summary>
    public Call? BreaksBefore { get; set; }

    public void Reset()
    {
        (Phase, Ending, BreaksBefore) = (TripPhase.NotDue, BusEnding.Completed, null);
        (ModulesAwaited, CoupledSeconds, Seats, Load, CallsReached, RunMinutes) = (Bus.Modules, 0, 0, 0, 0, 0);
        Modules.Clear();
        foreach (var call in Calls)
        {
            call.Reset();
        }
    }
}
