namespace ModularBus.Twin.Simulation;

/// <summary>The seats that a plan holds for a party.</summary>
/// <param name="First">Where it boards, and how far that trip takes it.</param>
/// <param name="AskedSeconds">From when its wait counts.</param>
/// <param name="BoardSeconds">When it is timetabled to board.</param>
/// <param name="DueSeconds">The timetabled arrival at the destination.</param>
internal sealed record Ticket(Passage First, int AskedSeconds, int BoardSeconds, int DueSeconds)
{
    /// <summary>The change that is offered in advance, if any.</summary>
    public Transfer? Transfer { get; init; }

    /// <summary>In a slot, the passage after that change.</summary>
    public Passage Onward { get; init; }

    /// <summary>The room that becomes spare if the party declines that change.</summary>
    public (Passage Passage, Room Room)[] Held { get; init; } = [];

    /// <summary>In a whole-day plan, its boardings and alightings in order.</summary>
    public Turn[] Turns { get; set; } = [];
}
