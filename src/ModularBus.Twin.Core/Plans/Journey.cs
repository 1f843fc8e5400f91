namespace ModularBus.Twin.Core;

/// <summary>
/// The seats held for a booking: one ride, or several with a change between them. A party that no single module holds has one
/// journey for each module that it fills, all between the same visits.
/// </summary>
/// <param name="Booking">The booking's position in <see cref="Scenario.Bookings"/>.</param>
public sealed record Journey(int Booking, int Riders, IReadOnlyList<Ride> Rides)
{
    /// <summary>How many of the riders travel in a wheelchair.</summary>
    public int Wheelchairs { get; init; }

    internal IEnumerable<Connection> Connections => Rides.Zip(Rides.Skip(1), (feeder, onward) => new Connection(feeder, onward));
}

/// <summary>A stay in one module. It lasts over several runs where the module couples or parts on the way.</summary>
/// <param name="Module">Null in a slot's bus, where riders sit in any module.</param>
/// <param name="BoardSeconds">When boarding starts.</param>
/// <param name="AlightSeconds">When alighting starts.</param>
/// <param name="Incentive">What each rider is paid for changing at its end.</param>
public readonly record struct Ride(int? Module, Visit Board, Visit Alight, int BoardSeconds, int AlightSeconds, double Incentive = 0);

/// <summary>A change from one ride to the next.</summary>
internal readonly record struct Connection(Ride Feeder, Ride Onward)
{
    /// <summary>From the start of alighting to the start of boarding. Below 0, the onward bus is timetabled to have left.</summary>
    public int WaitSeconds => Onward.BoardSeconds - Feeder.AlightSeconds;

    /// <summary>The seconds beyond the least that a change needs; below 0 for one that is timetabled to fail.</summary>
    public int SpareSeconds(TransferSettings transfers) => WaitSeconds - RunningTimes.WholeSeconds(transfers.MinTransferMinutes);
}
