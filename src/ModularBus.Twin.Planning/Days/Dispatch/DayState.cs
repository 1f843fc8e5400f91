using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>All that a dispatcher knows beyond its scenario.</summary>
internal sealed class DayState(long seed)
{
    public long Seed => seed;

    public int NowSeconds { get; set; }

    /// <summary>By number.</summary>
    public List<Reservation?> Reservations { get; } = [];

    /// <summary>In the order of their tours.</summary>
    public List<ModuleLog> Modules { get; } = [];

    public int[] ClosedLinks { get; set; } = [];
}

/// <summary>One module's day.</summary>
internal sealed class ModuleLog(int number)
{
    public int Number => number;

    public List<Order> Sent { get; } = [];

    /// <summary>The orders that it can expect. While the day is on a workbench, its tour stands in their place.</summary>
    public List<Order> Ahead { get; set; } = [];

    /// <summary>Where its last order leaves it; null for one that can still start from any depot.</summary>
    public int? Station { get; set; }

    public int OutUntilSeconds { get; set; }

    /// <summary>Since when it has stood where it is, with nobody at its door.</summary>
    public int IdleSeconds { get; set; }

    public DutySoFar SoFar { get; set; }

    public Order? Last => Sent.Count == 0 ? null : Sent[^1];
}
