using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Gives a module to the riders of a slot's bus, for whom the plan holds seats in the bus as a whole.</summary>
internal static class ModuleSeating
{
    /// <summary>The journeys with a module for every ride. A group is split only where no module holds all of it.</summary>
    public static IReadOnlyList<Journey> Journeys(GeneralPlan plan)
    {
        var seated = new Dictionary<(int Journey, int Ride), Queue<(int Module, int Riders)>>();
        var buses =
            from journey in plan.Journeys.Index()
            from ride in journey.Item.Rides.Index()
            where ride.Item.Module is null
            orderby ride.Item.Board.Stop, journey.Item.Riders descending
            group (Key: (journey.Index, ride.Index), journey.Item.Riders, Leaves: ride.Item.Alight.Stop, ride.Item.Board.Stop)
                by ride.Item.Board.Run;
        foreach (var bus in buses)
        {
            // In order of boarding, a seat that is free stays free, so nobody has to move.
            var free = plan.Runs[bus.Key].Modules.ToDictionary(module => module, _ => plan.Scenario.Fleet.SeatsPerModule);
            var aboard = new PriorityQueue<(int Module, int Riders), int>();
            foreach (var (key, riders, leaves, boards) in bus)
            {
                while (aboard.TryPeek(out var leaving, out var stop) && stop <= boards)
                {
                    free[aboard.Dequeue().Module] += leaving.Riders;
                }

                seated[key] = new(Take(free, riders));
                aboard.EnqueueRange(seated[key], leaves);
            }
        }

        return
        [
            .. plan.Journeys.SelectMany((journey, index) => journey.Rides[0].Module is null
                ? Split(journey, [.. journey.Rides.Select((_, ride) => seated[(index, ride)])])
                : [journey]),
        ];
    }

    private static List<(int Module, int Riders)> Take(Dictionary<int, int> free, int riders)
    {
        var taken = new List<(int, int)>();
        while (riders > 0)
        {
            var (module, room) = free.Where(module => module.Value > 0)
                .OrderBy(module => Math.Max(0, riders - module.Value)).ThenBy(module => module.Value).First();
            var part = Math.Min(room, riders);
            taken.Add((module, part));
            (free[module], riders) = (room - part, riders - part);
        }

        return taken;
    }

    // Each part keeps together on all its rides.
    private static List<Journey> Split(Journey journey, Queue<(int Module, int Riders)>[] seats)
    {
        var parts = new List<Journey>();
        var filling = new (int Module, int Riders)[seats.Length];
        for (var left = journey.Riders; left > 0; left -= parts[^1].Riders)
        {
            filling = [.. filling.Select((place, ride) => place.Riders > 0 ? place : seats[ride].Dequeue())];
            var riders = filling.Min(place => place.Riders);
            parts.Add(new Journey(
                journey.Booking, riders, [.. journey.Rides.Zip(filling, (ride, place) => ride with { Module = place.Module })]));
            filling = [.. filling.Select(place => (place.Module, place.Riders - riders))];
        }

        return parts;
    }
}
