using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>The riders of one slot, origin and destination.</summary>
/// <param name="firstNumber">The number of its first rider.</param>
internal sealed class Group(ScheduledSlot slot, RiderGroup booked, int firstNumber)
{
    public ScheduledSlot Slot => slot;

    public int Origin => booked.Origin;

    public int Destination => booked.Destination;

    public int Booked => booked.Riders;

    public int FirstNumber => firstNumber;

    /// <summary>Those for whom the plan holds a seat: the first of the group.</summary>
    public List<Rider> Seated { get; } = [];

    /// <summary>Names a rider for random draws. It owes nothing to the plan, so that two plans meet the same riders.</summary>
    public long Identity(int index) =>
        (long)default(RandomKey).With(slot.Seconds).With(Origin).With(Destination).With(index).Bits;

    public void Seat(int riders, Booking booking)
    {
        for (var added = 0; added < riders; added++)
        {
            Seated.Add(new Rider(this, booking, Identity(Seated.Count)) { Number = firstNumber + Seated.Count });
        }
    }
}

/// <summary>The seats that a plan holds for a rider.</summary>
/// <param name="DueSeconds">The timetabled arrival at the destination.</param>
/// <param name="Transfer">The change that is offered in advance, if any, which leads to <paramref name="Onward"/>.</param>
internal sealed record Booking(Ride First, int DueSeconds, Transfer? Transfer = null, Ride Onward = default);
