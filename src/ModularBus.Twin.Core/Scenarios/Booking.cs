namespace ModularBus.Twin.Core;

/// <summary>
/// A party that rides whole or not at all, and answers an offer as one. It gives at least one of its five times, each in seconds
/// since the start of the service day; <c>promise</c> supplies the limits that it leaves out.
/// </summary>
/// <param name="Id">The operator's own id, unique in the day.</param>
/// <param name="SlotSeconds">The slot in whose figures it counts. It has no bearing on when the party rides.</param>
public sealed record Booking(string Id, int Origin, int Destination, int Riders, int SlotSeconds)
{
    /// <summary>When the party asks to leave.</summary>
    public int? TimeSeconds { get; init; }

    /// <summary>The earliest start of boarding.</summary>
    public int? EarliestSeconds { get; init; }

    /// <summary>The latest start of boarding.</summary>
    public int? LatestSeconds { get; init; }

    /// <summary>The earliest start of alighting.</summary>
    public int? ArriveAfterSeconds { get; init; }

    /// <summary>The latest start of alighting.</summary>
    public int? ArriveBySeconds { get; init; }

    /// <summary>The longest time from the end of boarding to the start of alighting.</summary>
    public double? MaxRideMinutes { get; init; }

    /// <summary>How long boarding lasts. Nobody else boards or leaves that module meanwhile.</summary>
    public int BoardingSeconds { get; init; }

    /// <summary>How long alighting lasts.</summary>
    public int AlightingSeconds { get; init; }

    /// <summary>How many of its riders travel in a wheelchair.</summary>
    public int Wheelchairs { get; init; }

    /// <summary>When it is made, and answered with no sight of later ones; null for one that is made before the day.</summary>
    public int? BookedSeconds { get; init; }

    /// <summary>The seats that the party takes up.</summary>
    internal int SeatsIn(FleetSettings fleet) => fleet.SeatsFor(Riders, Wheelchairs);

    /// <summary>The fewest coupled modules that hold the party; <see cref="int.MaxValue"/> where none takes its wheelchairs.</summary>
    internal int ModulesIn(FleetSettings fleet)
    {
        var places = Math.Min(fleet.WheelchairPlaces, fleet.SeatsPerModule / Math.Max(fleet.SeatsPerWheelchair, 1e-9));
        return Wheelchairs > 0 && places < 1 ? int.MaxValue : (int)Math.Ceiling(
            Math.Max((double)SeatsIn(fleet) / fleet.SeatsPerModule, Wheelchairs == 0 ? 1 : Wheelchairs / Math.Floor(places)));
    }
}
