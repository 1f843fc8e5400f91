using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Makes zones independent of each other although their modules are coupled.</summary>
internal static class CoupledZones
{
    /// <summary>Fixes the time of each coupled link that is not wholly inside one zone, and shares out the ids.</summary>
    public static void Separate(DayProblem problem, Zone[] zones)
    {
        const int Astride = -1;
        var (zoneOf, partnerOf) = (new int?[problem.SparePairs], new int[problem.SparePairs]);
        int PairOf(int id) => (id - problem.FirstSpareId) / 2;
        foreach (var (zone, tour, position) in SpareNodes(problem, zones))
        {
            var (node, isEnd) = (tour[position], position == 0 || position == tour.Length - 1);
            ref var known = ref zoneOf[PairOf(node.Id)];
            known = isEnd || node.Change == 0 || (known ?? zone) != zone ? Astride : zone;
            partnerOf[PairOf(node.Id)] = node.Floats ? PairOf(node.Partner) : partnerOf[PairOf(node.Id)];
        }

        foreach (var (zone, tour, position) in SpareNodes(problem, zones).Where(place => place.Tour[place.Position].Floats))
        {
            ref var node = ref tour[position];
            var pair = PairOf(node.Id);
            while (zoneOf[pair] == zone && (pair = partnerOf[pair]) != PairOf(node.Id))
            {
            }

            if (zoneOf[pair] != zone)
            {
                node.Opens = node.Closes = Zoning.Middle(node);
            }
        }

        for (var (pair, free) = (0, 0); pair < zoneOf.Length; pair++)
        {
            if ((zoneOf[pair] ?? (free++ % zones.Length)) is var zone and not Astride)
            {
                zones[zone].SpareIds.Add(problem.FirstSpareId + (2 * pair));
            }
        }
    }

    /// <summary>The node with its time free again, if it starts a coupled link.</summary>
    public static Node Released(Node node) => node.Change == Node.Coupled ? node with { Opens = 0, Closes = DutyLimits.Never } : node;

    private static IEnumerable<(int Zone, Node[] Tour, int Position)> SpareNodes(DayProblem problem, Zone[] zones) =>
        from zone in zones.Index()
        from tour in zone.Item.Tours
        from position in Enumerable.Range(0, tour.Length)
        where tour[position].Id >= problem.FirstSpareId
        select (zone.Index, tour, position);
}
