using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests.Simulation;

/// <summary>What random days of both horizons are made from.</summary>
internal static class RandomParts
{
    public static bool Chance(this Random random, double chance) => random.NextDouble() < chance;

    public static double Maybe(this Random random, double most) => random.Chance(0.6) ? random.NextDouble() * most : 0;

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public static Network Network(this Random random, int size) => new(
        [.. Enumerable.Range(1, size).Select(number => new Station($"{number}", $"{number}"))],
        [
            .. from start in Enumerable.Range(0, size)
               from end in Enumerable.Range(0, size)
               where end == (start + 1) % size || (end != start && random.Chance(0.4))
               select new Link(start, end, 0.2 + (3 * random.NextDouble()), random.Chance(0.05) ? 0 : 5 * random.NextDouble()),
        ]);

    public static OperationSettings Disruptions(this Random random, Scenario scenario) => scenario.Operations with
    {
        MaxConnectionWaitMinutes = random.Maybe(10),
        MaxRiderWaitMinutes = random.Maybe(3),
        MaxModuleWaitMinutes = random.Maybe(40),
        MaxClosureWaitMinutes = random.Maybe(40),
        MaxRebookWaitMinutes = random.Maybe(90),
        StandbyModules = (int)random.Maybe(3),
        DwellSecondsPerRider = random.Maybe(20),
        NoShowShare = random.Maybe(0.3),
        LateRiderShare = random.Maybe(0.3),
        Traffic = new() { Factor = 0.8 + random.Maybe(2), LinkSd = random.Maybe(1), SharedSd = random.Maybe(0.5) },
        Breakdowns = new() { Per1000Km = random.Maybe(50), PerDay = random.Maybe(3), RepairMinutes = random.Maybe(60) },
        ModulesOut = random.Several(
            scenario, () => new ModuleOutage { Modules = [random.Next(1, Math.Min(6, scenario.Fleet.Modules) + 1)] }),
        Incidents = random.Several(scenario, () => random.Pick(scenario.Network.Links) is var link && random.Chance(0.7)
            ? new LinkIncident { From = $"{link.From + 1}", To = $"{link.To + 1}", Closed = true }
            : new LinkIncident { From = $"{link.From + 1}", To = $"{link.To + 1}", Factor = 3, Oneway = true }),
        Surges =
            random.Several(scenario, () => new Surge { Share = random.Maybe(1.5), Origin = random.Chance(0.5) ? "1" : null }),
    };

    private static List<T> Several<T>(this Random random, Scenario scenario, Func<T> make)
        where T : Disruption =>
    [
        .. from _ in Enumerable.Range(0, random.Next(4))
           let start = Relay.SlotSeconds + random.Next(-600, 5000)
           select (T)(make() with
           {
               Start = scenario.Day.Format(start),
               End = random.Chance(0.2) ? null : scenario.Day.Format(start + random.Next(1, 3000))
           }),
    ];
}
