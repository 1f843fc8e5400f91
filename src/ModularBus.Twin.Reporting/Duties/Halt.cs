using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>One stay of a module at a station. Where one run ends and the next begins, the two stops are one halt.</summary>
/// <param name="Before">The run that brings the module; null where its duty starts.</param>
/// <param name="After">The run that takes it on; null where its duty ends.</param>
/// <param name="Doors">In order of time.</param>
internal sealed record Halt(
    int Station, int ArriveSeconds, int DepartSeconds, Run? Before, Run? After, IReadOnlyList<DoorUse> Doors)
{
    /// <summary>Aboard on leaving: in the module or, in a slot plan, in its whole bus.</summary>
    public int Riders { get; init; }

    public int Wheelchairs { get; init; }

    /// <summary>The way to the next halt.</summary>
    public Way? Onward { get; init; }

    public Pause? Pause { get; init; }

    public bool LeavesEmpty => After is { Bus: null };

    public bool LeavesInService => After is { Bus: not null };

    /// <summary>The others that leave with this module.</summary>
    public IEnumerable<int> Partners(int module) => After?.Modules.Where(other => other != module).Order().AsEnumerable() ?? [];

    /// <summary>Those of them that did not come with it.</summary>
    public IEnumerable<int> Joining(int module) => Partners(module).Except(Before?.Modules ?? []);

    /// <summary>The others that came with it, and do not leave with it.</summary>
    public IEnumerable<int> Parting(int module) => (Before?.Modules ?? []).Except(After?.Modules ?? [module]).Order();
}

/// <summary>A party's boarding or alighting.</summary>
/// <param name="Leg">Which of the journey's rides begins or ends, from 0.</param>
internal sealed record DoorUse(Journey Journey, int Leg, bool Boards)
{
    public Ride Ride => Journey.Rides[Leg];

    public int Seconds => Boards ? Ride.BoardSeconds : Ride.AlightSeconds;
}
