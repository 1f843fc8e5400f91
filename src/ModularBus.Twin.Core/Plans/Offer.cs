namespace ModularBus.Twin.Core;

/// <summary>What each rider is paid for leaving one bus, given by its number, for another at one station.</summary>
public readonly record struct Offer(int Bus, int Station, double Incentive);
