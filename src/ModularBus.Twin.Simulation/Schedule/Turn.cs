namespace ModularBus.Twin.Simulation;

/// <summary>A party's boarding or alighting in a whole-day plan.</summary>
/// <param name="index">Its place in <see cref="Ticket.Turns"/>.</param>
/// <param name="doors">The call of each module that the party fills, with its riders there.</param>
internal sealed class Turn(Party party, int index, int seconds, (Call Call, int Riders)[] doors)
{
    public Party Party => party;

    public int Index => index;

    public bool Boards => index % 2 == 0;

    /// <summary>When it is timetabled to start.</summary>
    public int Seconds => seconds;

    /// <summary>How long it is timetabled to last.</summary>
    public int Lasts { get; } = index % 2 == 0 ? party.Group.Booking.BoardingSeconds : party.Group.Booking.AlightingSeconds;

    public (Call Call, int Riders)[] Doors => doors;

    /// <summary>Whether it waits for the turn before to end. One that takes no time may be timetabled during another.</summary>
    public bool Queues { get; set; } = true;
}
