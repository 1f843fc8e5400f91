namespace ModularBus.Twin.Planning;

/// <summary>One stay of one module at one station.</summary>
internal sealed class Halt(int station)
{
    public int Station => station;

    /// <summary>Its pick-ups and drop-offs in order, each with the start of its service as <see cref="Node.Early"/>.</summary>
    public List<Node> Doors { get; } = [];

    public int ArriveSeconds { get; set; }

    public int DepartSeconds { get; set; }

    /// <summary>Whether the module takes a break or recharges here.</summary>
    public bool Pauses { get; set; }

    /// <summary>Whether anybody is aboard on leaving.</summary>
    public bool LeavesLoaded { get; set; }

    /// <summary>The halts, this one among them, of the modules that leave here as one bus; null for a module alone.</summary>
    public IReadOnlyList<Halt>? LeavesWith { get; set; }

    /// <summary>The module's number, from 1.</summary>
    public required int Module { get; init; }

    public Halt? Next { get; set; }
}
