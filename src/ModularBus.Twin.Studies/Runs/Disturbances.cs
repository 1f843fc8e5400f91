using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>What makes a simulated day depart from its timetable.</summary>
internal static class Disturbances
{
    /// <summary>Those that are switched on, in words. What the timetable allows for is none.</summary>
    public static IReadOnlyList<string> In(OperationSettings operations)
    {
        var traffic = operations.Traffic;
        (bool On, string Name)[] kinds =
        [
            (operations.DwellSecondsPerRider > 0, "dwell for each rider"),
            (traffic.Factor != 1, $"running times × {traffic.Factor:0.######}"),
            (traffic.LinkSd + traffic.SharedSd > 0, "random traffic"),
            (operations.NoShowShare > 0, $"{operations.NoShowShare:0.####%} no-shows"),
            (operations.LateRiderShare > 0, $"{operations.LateRiderShare:0.####%} late riders"),
            (operations.Breakdowns.Per1000Km + operations.Breakdowns.PerDay > 0, "breakdowns"),
            (operations.ModulesOut.Count > 0, "modules out of service"),
            (operations.Incidents.Count > 0, "links slowed or closed"),
            (operations.Surges.Count > 0, "late bookings"),
        ];
        return [.. kinds.Where(kind => kind.On).Select(kind => kind.Name)];
    }
}
