namespace ModularBus.Twin.Planning;

/// <summary>A part of a roster that can be searched with no regard to the rest.</summary>
/// <param name="Tours">Whole tours, or pieces whose first and last nodes stay as they are.</param>
/// <param name="Requests">Those that may be moved, in order: the ones wholly inside the pieces, and some of the unserved.</param>
internal sealed record Zone(List<Node[]> Tours, List<int> Requests)
{
    /// <summary>The ids that its coupled links have, or may be given.</summary>
    public List<int> SpareIds { get; } = [];

    /// <summary>Makes zones of the pieces, and shares out the unserved requests and the spare modules.</summary>
    /// <param name="zoneOfUnserved">Null for a request that stays out of the search.</param>
    public static Zone[] Of(DayProblem problem, Roster roster, List<Node[]>[] pieces, Func<int, int?> zoneOfUnserved, int spareModules, Dice dice)
    {
        const int Astride = -1;
        var zoneOf = new int?[problem.Requests.Length];
        foreach (var (zone, tours) in pieces.Index())
        {
            foreach (var tour in tours)
            {
                for (var position = 0; position < tour.Length; position++)
                {
                    if (problem.IsDoor(tour[position].Id))
                    {
                        ref var known = ref zoneOf[problem.RequestOfLeg[tour[position].Id / 2]];
                        known = position == 0 || position == tour.Length - 1 || (known ?? zone) != zone ? Astride : zone;
                    }
                }
            }
        }

        foreach (var request in roster.Unserved)
        {
            zoneOf[request] = zoneOfUnserved(request);
        }

        Zone[] zones = [.. pieces.Select(tours => new Zone(tours, []))];
        for (var request = 0; request < zoneOf.Length; request++)
        {
            if (zoneOf[request] is { } zone and not Astride)
            {
                zones[zone].Requests.Add(request);
            }
        }

        for (var (spare, first) = (0, dice.Below(zones.Length)); spare < Math.Min(spareModules, problem.MostLegs * zones.Length); spare++)
        {
            var (zone, tour) = (zones[(first + spare) % zones.Length], problem.UnusedTour());
            if (problem.Couples && problem.Limits.MaxDutySeconds is { } most && zone.Requests.Count > 0)
            {
                // Only its windows will keep its duty short, so it is given hours at random.
                var start = problem.Requests[dice.Pick(zone.Requests)].MidSeconds - dice.Below(most);
                tour[0].Opens = Math.Clamp(start, tour[0].Opens, Math.Max(tour[0].Opens, tour[1].Closes - most));
                tour[1].Closes = Math.Min(tour[1].Closes, tour[0].Opens + most);
            }

            zone.Tours.Add(tour);
        }

        if (problem.Couples)
        {
            CoupledZones.Separate(problem, zones);
        }

        return zones;
    }
}
