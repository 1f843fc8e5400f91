namespace ModularBus.Twin.Core;

/// <summary>A road in one direction between two stations, given by their indices.</summary>
/// <param name="Minutes">The running time before any hourly traffic factor.</param>
public sealed record Link(int From, int To, double Km, double Minutes);
