namespace ModularBus.Twin.Simulation;

/// <summary>One rider, with a seat in the plan or else with a late booking.</summary>
internal sealed class Rider(Group group, Booking? booking, long identity)
{
    private RiderState today;

    public Group Group => group;

    public ScheduledSlot Slot { get; } = group.Slot;

    public int Destination { get; } = group.Destination;

    /// <summary>Who comes after in the rider's <see cref="RiderQueue"/>.</summary>
    public Rider? Next { get; set; }

    public Booking? Booking => booking;

    public long Identity => identity;

    public int Number { get; set; }

    public ref RiderState Today => ref today;
}

/// <summary>How a rider's day is going.</summary>
internal struct RiderState
{
    public RiderOutcome? Outcome;

    /// <summary>Where the rider means to leave the bus that they are on or waiting for.</summary>
    public Call? Leave;

    /// <summary>The transfer that the rider is making between two buses, or last refused on this bus.</summary>
    public Transfer? Transfer;

    /// <summary>When the rider can board.</summary>
    public int ReadySeconds;

    /// <summary>When the rider last left a bus, or else the slot time.</summary>
    public int SinceSeconds;

    /// <summary>The arrival against which lateness counts.</summary>
    public int DueSeconds;

    /// <summary>The bus's minutes on links when the rider boarded.</summary>
    public double BoardedAtMinutes;

    /// <summary>Whether the rider has a spare seat straight to the destination, in place of any in the plan.</summary>
    public bool OnSpareSeat;
    public bool Rebooked;
    public bool HasRidden;
    public int Offers;
    public int Transfers;
    public double Paid;
}
