using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>The riders of one booking: one party in a whole-day plan, and in a slot as many parties as riders.</summary>
internal sealed class Group
{
    private readonly RandomKey identity;

    /// <param name="position">Its place in <see cref="GeneralPlan.Bookings"/>.</param>
    /// <param name="firstNumber">The number of its first rider.</param>
    public Group(GeneralPlan plan, int position, ScheduledSlot slot, int firstNumber)
    {
        (Booking, Position, Slot, FirstNumber) = (plan.Bookings[position], position, slot, firstNumber);
        if (plan.Horizon == Horizon.Day)
        {
            var promise = plan.Promises[position];
            (Promise, PartySize, Room) =
                (promise, Booking.Riders, new(Booking.SeatsIn(plan.Scenario.Fleet), Booking.Wheelchairs));
            (FromSeconds, AskedSeconds) = (promise.BoardFrom, promise.AskedSeconds ?? int.MaxValue);
            DirectMinutes = (promise.DirectSeconds ?? 0) / 60.0;
            identity = identity.With(Booking.Id);
        }
        else
        {
            (PartySize, Room, FromSeconds, AskedSeconds) = (1, new(1), slot.Seconds, slot.Seconds);
            DirectMinutes =
                (plan.Scenario.Network.FastestFrom(Booking.Origin).MinutesTo(Booking.Destination) ?? 0) * slot.Times.Factor;
            identity = identity.With(slot.Seconds).With(Booking.Origin).With(Booking.Destination);
        }
    }

    public Booking Booking { get; }

    public int Position { get; }

    public ScheduledSlot Slot { get; }

    public int FirstNumber { get; }

    /// <summary>Null in a slot, which promises no times.</summary>
    public Promise? Promise { get; }

    public int PartySize { get; }

    public int Parties => Booking.Riders / PartySize;

    /// <summary>What one party takes up.</summary>
    public Room Room { get; }

    /// <summary>When its riders can first board.</summary>
    public int FromSeconds { get; }

    /// <summary>From when their wait counts; never, for those who name only their arrival.</summary>
    public int AskedSeconds { get; }

    public double DirectMinutes { get; }

    /// <summary>Those for whom the plan holds seats: the first of the group.</summary>
    public List<Party> Seated { get; } = [];

    public int RidersUnseated => Booking.Riders - (Seated.Count * PartySize);

    /// <summary>Names a party for random draws. It owes nothing to the plan, so that two plans meet the same riders.</summary>
    public long Identity(int index) => (long)identity.With(index).Bits;

    public Party Seat(Ticket ticket)
    {
        Seated.Add(new Party(this, ticket, Identity(Seated.Count)) { Number = FirstNumber + (Seated.Count * PartySize) });
        return Seated[^1];
    }
}
