using System.Runtime.CompilerServices;

namespace ModularBus.Twin.Planning;

/// <summary>
/// One pick-up or drop-off, one end of a tour, or one end of a pause or of a link run coupled. It holds all that is needed to test
/// a place beside it in constant time.
/// </summary>
internal struct Node
{
    public const int None = -1;

    /// <summary>The part of a load which says that the module runs coupled to the next node, so that nothing may come between.</summary>
    public const int Coupled = 1 << 30;

    /// <summary>Even for the first of a pair, such as a pick-up, and one more for the second; <see cref="None"/> for a depot.</summary>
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

    /// <summary>It costs <c>Fee + CostPerSecond × Early</c> and its risk, beside the km to the next node.</summary>
    public float CostPerSecond;
    public float Fee;

    /// <summary>The price of starting after <see cref="Due"/>, which it pays by the chance that it does.</summary>
    public float Risk;
    public int Due;

    /// <summary>That chance rises from 0 to 1 between these seconds before <see cref="Due"/> and as many after it.</summary>
    public float SpreadSeconds;

    /// <summary>Where a coupled move starts, the id of the next module's node in the ring of those that leave together.</summary>
    public int Partner;

    public readonly bool IsDropoff => Id != None && (Id & 1) == 1;

    public readonly bool LeavesCoupled => Load >= Coupled;

    /// <summary>Whether it leaves coupled at a time that is not fixed, and so must keep in step with its partners.</summary>
    public readonly bool Floats => Change == Coupled && Opens != Closes;

    /// <summary>What it costs beside its fee to start at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double CostAt(int seconds) => ((double)CostPerSecond * seconds) + (Risk == 0 ? 0 : RiskAt(seconds));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double CostOfMovingTo(int seconds) =>
        ((double)CostPerSecond * (seconds - Early)) + (Risk == 0 ? 0 : (double)RiskAt(seconds) - RiskAt(Early));

    // Delays are taken to have a triangular distribution.
    private readonly float RiskAt(int seconds)
    {
        var late = Math.Clamp((seconds - Due - 0.5f) / (SpreadSeconds + 0.5f), -1, 1);
        return Risk * (0.5f + late - (0.5f * late * Math.Abs(late)));
    }
}
