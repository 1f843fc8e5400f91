namespace ModularBus.Twin.Core;

/// <summary>One departure time, and the riders booked for it.</summary>
/// <param name="Seconds">The time since the start of the <see cref="ServiceDay"/>.</param>
/// <param name="Groups">At most one for each pair of different stations, ordered by origin and then destination.</param>
public sealed record Slot(int Seconds, IReadOnlyList<RiderGroup> Groups)
{
    public int Riders => Groups.Sum(group => group.Riders);

    /// <summary>Those in <see cref="Groups"/> who booked together, two or more at a time. A slot plan may split them.</summary>
    public IReadOnlyList<RiderGroup> Parties { get; init; } = [];
}

/// <summary>The riders of one slot who book from one station to another. A group may be split over buses.</summary>
public readonly record struct RiderGroup(int Origin, int Destination, int Riders);
