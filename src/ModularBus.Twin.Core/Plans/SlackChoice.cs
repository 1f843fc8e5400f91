namespace ModularBus.Twin.Core;

/// <summary>How simulated days set a plan's slack for <c>promise.reliability</c>.</summary>
/// <param name="Wanted">The share of promises to keep.</param>
/// <param name="Days">The simulated days on which each trial was tried, and the number of fresh ones.</param>
/// <param name="Trials">The plans that were made, the one with no added slack first.</param>
/// <param name="Chosen">The position of the cheapest that surely keeps the share or, failing that, of the one that keeps most.</param>
/// <param name="Fresh">What the chosen plan keeps on days that had no part in choosing it.</param>
public sealed record SlackChoice(double Wanted, int Days, IReadOnlyList<SlackTrial> Trials, int Chosen, ShareKept Fresh);

/// <summary>A plan with some slack.</summary>
/// <param name="Slack">How it was given its slack, as a phrase.</param>
/// <param name="Cost">The planned system cost, with empty running.</param>
/// <param name="Served">The riders that it expects to deliver.</param>
public sealed record SlackTrial(string Slack, double Cost, int Modules, double Served, ShareKept Kept);

/// <summary>The share of promises kept by days that follow the timetable, with its 95% interval.</summary>
public readonly record struct ShareKept(double Mean, double Low, double High);
