namespace ModularBus.Twin.Core;

/// <summary>A stretch that the same modules run together: as a bus, or one module alone and empty.</summary>
/// <param name="SlotSeconds">The slot in whose figures it counts.</param>
/// <param name="Bus">Its number, which is unique within the slot; null for an empty run.</param>
/// <param name="Modules">Each numbered from 1 to <c>fleet.modules</c>.</param>
/// <param name="Stops">
/// At least two. A station may come any number of times. In a whole-day plan the fastest path leads from each to the next.
/// </param>
public sealed record Run(int SlotSeconds, int? Bus, IReadOnlyList<int> Modules, IReadOnlyList<Stop> Stops);

/// <summary>One stop of one run, each by its position from 0.</summary>
public readonly record struct Visit(int Run, int Stop);
