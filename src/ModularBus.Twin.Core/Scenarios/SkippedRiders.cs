namespace ModularBus.Twin.Core;

/// <summary>Riders in the demand file who are in no slot, and why.</summary>
public sealed record SkippedRiders(string Reason, int Riders);
