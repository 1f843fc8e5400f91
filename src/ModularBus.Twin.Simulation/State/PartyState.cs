namespace ModularBus.Twin.Simulation;

/// <summary>How a party's day is going.</summary>
internal struct PartyState
{
    public RiderOutcome? Outcome;

    /// <summary>Where it means to leave the bus that it is on or waiting for, unless it follows its turns.</summary>
    public Call? Leave;

    /// <summary>The transfer that it is making between two buses, or last refused on this bus.</summary>
    public Transfer? Transfer;

    /// <summary>On a dispatched day, where it last boarded or alighted.</summary>
    public int Station;

    /// <summary>When it can board.</summary>
    public int ReadySeconds;

    /// <summary>When it last left a bus, or else from when its wait counts.</summary>
    public int SinceSeconds;

    /// <summary>The arrival against which lateness counts.</summary>
    public int DueSeconds;

    /// <summary>When it first boarded.</summary>
    public int BoardSeconds;

    /// <summary>The clock of riding time when it last boarded.</summary>
    public double BoardedAtMinutes;

    /// <summary>Its riding time so far.</summary>
    public double RidingMinutes;

    /// <summary>What each of its riders has been paid.</summary>
    public double Paid;
    public int Offers;
    public int Transfers;

    /// <summary>How many times it has boarded.</summary>
    public int Rides;

    /// <summary>How many of its ticket's turns it has taken.</summary>
    public int TurnsTaken;

    /// <summary>Whether modules still expect it at those turns.</summary>
    public bool FollowsTurns;

    /// <summary>Whether the onward module gave up its turn before the feeder came.</summary>
    public bool LostTurn;

    /// <summary>Whether it has spare seats straight to the destination, in place of any in the plan.</summary>
    public bool OnSpareSeat;
    public bool Rebooked;
    public bool PromiseKept;
}
