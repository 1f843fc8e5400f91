namespace ModularBus.Twin.Core;

/// <summary>
/// Seats held for riders of one group along the same buses. With advance offers it has at most two legs, and its riders
/// are those offered. With onboard offers it may have more, and stands for whichever riders of the group volunteer.
/// </summary>
public sealed record Itinerary(int Riders, IReadOnlyList<Leg> Legs)
{
    public int Origin => Legs[0].From;

    public int Destination => Legs[^1].To;

    /// <summary>Each change of bus, as the leg before it and the leg after it.</summary>
    public IEnumerable<(Leg Feeder, Leg Onward)> Changes => Legs.Zip(Legs.Skip(1));
}

/// <summary>A ride on one bus, given by its number, between two of its stations.</summary>
public readonly record struct Leg(int Bus, int From, int To);
