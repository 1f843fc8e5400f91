namespace ModularBus.Twin.Simulation;

/// <summary>Riders who come, answer, board and fail as one: a booking of a whole-day plan, or a single rider of a slot.</summary>
/// <param name="ticket">Null where the plan holds no seat for it.</param>
internal sealed class Party(Group group, Ticket? ticket, long identity)
{
    private PartyState today;

    public Group Group => group;

    // A day is bound by memory traffic, and these copies spare it a visit to the group.
    public ScheduledSlot Slot { get; } = group.Slot;

    public int Destination { get; } = group.Booking.Destination;

    public int Riders { get; } = group.PartySize;

    public double DirectMinutes { get; } = group.DirectMinutes;

    /// <summary>Who comes after in the party's <see cref="PartyQueue"/>.</summary>
    public Party? Next { get; set; }

    public Ticket? Ticket => ticket;

    /// <summary>Whether a surge brought it, so that it is none of the scenario's bookings.</summary>
    public bool BookedLate { get; init; }

    public long Identity => identity;

    /// <summary>The number of its first rider. The others follow.</summary>
    public int Number { get; set; }

    public ref PartyState Today => ref today;
}
