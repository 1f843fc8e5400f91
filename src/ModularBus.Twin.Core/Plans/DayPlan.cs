namespace ModularBus.Twin.Core;

/// <summary>The plans of a service day's slots, in order of time.</summary>
public sealed record DayPlan(IReadOnlyList<SlotPlan> Slots);
