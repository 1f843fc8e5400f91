using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

/// <summary>Seeded changes that make a whole day need its dispatcher.</summary>
internal static class RandomTrouble
{
    /// <summary>Has all, most or a few of the bookings come during the day, with notice from none to an hour.</summary>
    public static Scenario BookedLive(this Scenario scenario, int seed)
    {
        var random = new Random(seed);
        var (share, clock) = (((double[])[1, 0.7, 0.2])[seed % 3], new TrafficClock(scenario));
        return scenario with
        {
            Transfers = scenario.Transfers with { OnDecline = random.Next(2) == 0 ? OnDecline.Direct : OnDecline.Unserved },
            Operations = scenario.Operations with { Replan = random.Next(5) > 0 },
            Bookings =
            [
                .. scenario.Bookings.Select(booking => random.NextDouble() < share
                    ? booking with { BookedSeconds = Promise.Of(scenario, clock, booking).BoardFrom - random.Next(3600) }
                    : booking),
            ],
        };
    }

    /// <summary>Any mix of all that can go wrong.</summary>
    public static Scenario Troubled(this Scenario scenario, int seed)
    {
        var random = new Random(~seed);
        bool Maybe() => random.Next(2) == 0;
        string Clock(int hour) => $"{hour + random.Next(2):00}:{random.Next(60):00}";
        LinkIncident Incident()
        {
            var link = scenario.Network.Links[random.Next(scenario.Network.Links.Count)];
            var (closed, stations) = (Maybe(), scenario.Network.Stations);
            return new()
            {
                From = stations[link.From].Id,
                To = stations[link.To].Id,
                Oneway = Maybe(),
                Closed = closed,
                Factor = closed ? null : 3,
                Start = Clock(8),
                End = random.Next(4) == 0 ? null : Clock(10),
            };
        }

        return scenario with
        {
            Operations = scenario.Operations with
            {
                Traffic = scenario.Operations.Traffic with { LinkSd = Maybe() ? 0.3 : 0, Factor = Maybe() ? 1 : 1.3 },
                DwellSecondsPerRider = Maybe() ? 0 : 10,
                NoShowShare = Maybe() ? 0 : 0.2,
                CancelShare = 0.5,
                LateRiderShare = Maybe() ? 0 : 0.2,
                MaxRiderWaitMinutes = random.Next(3),
                Breakdowns = new() { PerDay = random.Next(4) },
                StandbyModules = random.Next(2),
                ModulesOut = Maybe() ? [] : [new() { Modules = [1, 2], Start = Clock(8), End = Maybe() ? null : Clock(10) }],
                Incidents = [.. Enumerable.Range(0, random.Next(3)).Select(_ => Incident())],
                Surges = [new() { Share = Maybe() ? 0 : 0.2 }],
            },
        };
    }
}
