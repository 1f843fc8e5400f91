namespace ModularBus.Twin.Simulation;

/// <summary>What is happening at a call.</summary>
internal struct CallState
{
    /// <summary>The parties that mean to board here, but for those that wait for a turn.</summary>
    public PartyQueue Waiting;

    /// <summary>The parties aboard that mean to alight here, likewise.</summary>
    public PartyQueue Alighting;

    /// <summary>The room on the next way that may still be given to a party.</summary>
    public Room Spare;
    public int FeedersAwaited;

    /// <summary>The bus stays until then for riders who are on their way.</summary>
    public int HoldUntilSeconds;

    /// <summary>How many of its turns are over.</summary>
    public int TurnsDone;
    public int ArrivedSeconds;
    public int LeftSeconds;

    /// <summary>The riders aboard on leaving.</summary>
    public int Load;

    /// <summary>Whether the bus has left, or will never come.</summary>
    public bool Closed;
}
