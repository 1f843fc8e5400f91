namespace ModularBus.Twin.Planning;

/// <summary>
/// One pick-up or drop-off, or one end of a tour. It fills one cache line, and holds all that is needed to test a place beside
/// it in constant time.
/// </summary>
internal struct Node
{
    public const int None = -1;

    /// <summary>Even for a pick-up, and one more for its drop-off; <see cref="None"/> for a depot or a pause.</summary>
    public int Id;

    public int Next;
    public int Previous;

    /// <summary><see cref="None"/> while it is in no tour.</summary>
    public int Tour;

    public int Place;

    /// <summary>The window for the start of its service.</summary>
    public int Opens;
    public int Closes;

    public int ServiceSeconds;

    /// <summary>The earliest and the latest start of its service that the windows of its whole tour allow.</summary>
    public int Early;
    public int Late;

    /// <summary>What it adds to the load, and the load on leaving, as packed by <see cref="DayProblem.Pack"/>.</summary>
    public int Change;
    public int Load;

    /// <summary>The way to the next node.</summary>
    public Gap Gap;

    /// <summary>It costs <c>Fee + CostPerSecond × Early</c>, beside the km to the next node.</summary>
    public float CostPerSecond;
    public float Fee;

    public readonly bool IsDropoff => Id != None && (Id & 1) == 1;
}
