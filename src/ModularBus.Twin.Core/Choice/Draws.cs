using System.Globalization;

namespace ModularBus.Twin.Core;

/// <summary>How the planner estimates willingness: from a number of draws, or exactly.</summary>
/// <param name="Count">The paper's D, from 1 to <see cref="Most"/>; null for exact willingness.</param>
public readonly record struct Draws(int? Count)
{
    public const int Most = 100_000;

    public static Draws Exact => default;

    /// <summary>The count, or <c>exact</c>, as a scenario file spells it.</summary>
    public override string ToString() => Count?.ToString(CultureInfo.InvariantCulture) ?? "exact";
}
