using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A group's fastest way, with the scheduled dwell in its minutes.</summary>
internal sealed record FastestRide(RiderGroup Group, double Km, double Minutes)
{
    public int Riders => Group.Riders;

    /// <summary>Null where no links lead there.</summary>
    public static FastestRide? Of(Scenario scenario, RiderGroup group)
    {
        var (paths, dwell) = (scenario.Network.FastestFrom(group.Origin), scenario.Operations.DwellSecondsPerStop / 60.0);
        return paths.MinutesTo(group.Destination) is { } minutes
            ? new FastestRide(
                group,
                paths.KmTo(group.Destination)!.Value,
                minutes + (dwell == 0 ? 0 : dwell * (paths.LinksTo(group.Destination).Count - 1)))
            : null;
    }
}

/// <summary>A quick estimate of the fleet for one slot, made without planning it.</summary>
internal readonly record struct FleetNeed(int Buses, double ModulesPerBus)
{
    // Routes that chain several rides spend part of their time between them.
    private const double Slack = 1.6;

    /// <summary>
    /// The longest rides open runs along their fastest paths, shorter ones join where they fit, and runs are chained into routes.
    /// </summary>
    public static FleetNeed Of(Scenario scenario, Slot slot, int seatsPerModule)
    {
        var (seats, longest) = (seatsPerModule * scenario.Fleet.CostPerKm.Count, scenario.Fleet.MaxRouteMinutes);
        var runs = new List<Corridor>();
        var runsAt = scenario.Network.Stations.Select(_ => new List<Corridor>()).ToArray();
        foreach (var ride in slot.Groups.Select(group => FastestRide.Of(scenario, group)).OfType<FastestRide>()
            .OrderByDescending(ride => ride.Minutes))
        {
            var (origin, destination, left) = ride.Group;
            for (var next = 0; left > 0; next++)
            {
                if (next == runsAt[origin].Count)
                {
                    runs.Add(
                        new Corridor(
                            [origin, .. scenario.Network.FastestFrom(origin).LinksTo(destination).Select(link => link.To)],
                            ride.Minutes));
                    Array.ForEach(runs[^1].Stations, station => runsAt[station].Add(runs[^1]));
                }

                left -= runsAt[origin][next].Seat(origin, destination, left, seats);
            }
        }

        return runs.Count == 0 ? new FleetNeed(0, 1) : new FleetNeed(
            Math.Min(runs.Count, (int)Math.Ceiling(Slack * runs.Sum(run => Math.Min(run.Minutes, longest)) / longest)),
            Math.Min(
                scenario.Fleet.CostPerKm.Count,
                0.25 + runs.Average(run => Math.Ceiling(run.Load.Max() / (double)seatsPerModule))));
    }

    private sealed record Corridor(int[] Stations, double Minutes)
    {
        public int[] Load { get; } = new int[Stations.Length];

        /// <summary>Seats as many of the riders as fit, and says how many.</summary>
        public int Seat(int origin, int destination, int riders, int seats)
        {
            var (board, alight) = (Array.IndexOf(Stations, origin), Array.IndexOf(Stations, destination));
            var seated = alight < board ? 0 : Math.Min(riders, seats - Load[board..alight].Max());
            for (var link = board; link < alight; link++)
            {
                Load[link] += seated;
            }

            return seated;
        }
    }
}
