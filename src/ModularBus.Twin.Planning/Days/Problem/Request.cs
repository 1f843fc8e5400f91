namespace ModularBus.Twin.Planning;

/// <summary>A booking as the search sees it.</summary>
/// <param name="Booking">Its position in the scenario.</param>
/// <param name="Pickup">With the first of its ids, and a window narrowed to what the drop-off allows.</param>
/// <param name="Legs">The pairs of ids kept for it: one for each module that it may need.</param>
/// <param name="MaxRideSeconds">From the start of boarding to the start of alighting.</param>
/// <param name="Penalty">The cost of leaving it unserved.</param>
internal sealed record Request(int Booking, Node Pickup, Node Dropoff, int Legs, int MaxRideSeconds, double Penalty)
{
    public required bool NamesOnlyArrival { get; init; }

    /// <summary>The middle of the time in which it may ride.</summary>
    public int MidSeconds { get; } = (Pickup.Opens + Dropoff.Closes) / 2;
}
