namespace ModularBus.Twin.Core;

/// <summary>The modules that run together in a whole-day plan.</summary>
internal static class Formation
{
    /// <summary>
    /// The seconds from a module's arrival with some modules until it can leave with others: uncoupling if any stays behind,
    /// and coupling if any joins. Riders board and alight meanwhile.
    /// </summary>
    public static int SecondsToChange(FleetSettings fleet, IReadOnlyList<int> before, IReadOnlyList<int> after) =>
        (before.All(after.Contains) ? 0 : RunningTimes.WholeSeconds(fleet.UncoupleMinutes))
        + (after.All(before.Contains) ? 0 : RunningTimes.WholeSeconds(fleet.CoupleMinutes));
}
