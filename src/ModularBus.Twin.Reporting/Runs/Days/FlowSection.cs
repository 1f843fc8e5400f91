using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>The roads that the modules of a whole-day plan take, each as wide as its traffic.</summary>
internal static class FlowSection
{
    private const int MostRoads = 3_000;
    private const int NamesOnDenseMap = 14;

    public static Section? Of(RunFacts facts)
    {
        var (plan, network) = (facts.Plan, facts.Scenario.Network);
        var roads = Roads(plan);
        if (roads.Count == 0)
        {
            return null;
        }

        var (map, legend, dense) = (new Map(network, facts.Layout), new Legend(), Map.IsDense(facts.Layout));
        (string Name, string Colour, Func<Road, int> Passes)[] layers =
        [
            ("Mostly empty", Palette.Orange, road => 2 * road.InService < road.Passes ? road.Passes : 0),
            ("Mostly in service", Palette.Blue, road => 2 * road.InService < road.Passes ? 0 : road.Passes),
            ("The part that runs coupled", Palette.Purple, road => road.Coupled),
        ];
        foreach (var (name, colour, passes) in layers)
        {
            foreach (var road in roads.Take(MostRoads).Where(road => passes(road) > 0).OrderBy(passes))
            {
                legend.Add(name, colour, Swatch.Line);
                map.Road(colour, Math.Max(1.5, (dense ? 10.0 : 16) * passes(road) / roads[0].Passes), road.From, road.To);
            }
        }

        var riders = plan.Bookings.SelectMany(
            booking => new[] { booking.Origin, booking.Destination }, (booking, station) => (station, booking.Riders))
            .ToLookup(end => end.station, end => end.Riders);
        var stations = Enumerable.Range(0, network.Stations.Count).OrderByDescending(station => riders[station].Sum()).ToList();
        var depots = facts.ModuleDays.SelectMany(day => new[] { day.Halts[0].Station, day.Halts[^1].Station }).Distinct()
            .ToList();
        map.Stations(Palette.Grey, stations);
        map.Rings(Palette.Ink, map.StationSize / 2, [.. depots.Select(depot => (depot, map.StationSize * 2))]);
        legend.Add("Depot", Palette.Ink, Swatch.Ring);
        return new Section("map", "Where modules run", Html.Join(
            legend.ToHtml(),
            map.ToHtml("The roads that modules take", [.. depots.Union(dense ? stations[..NamesOnDenseMap] : stations)]),
            Blocks.Note(
                "A road is as wide as the modules that are timetabled along it, both ways together. The busiest, between "
                + $"{facts.NameOf(roads[0].From)} and {facts.NameOf(roads[0].To)}, is driven "
                + $"{Show.Count(roads[0].Passes, "time")}. "
                + (roads.Count > MostRoads ? $"The busiest {Show.Number(MostRoads)} roads are coloured. " : "")
                + Map.Caveat(network, facts.Layout))));
    }

    /// <summary>The busiest first.</summary>
    private static List<Road> Roads(GeneralPlan plan) =>
    [
        .. from run in plan.Runs.Index()
           from way in plan.WaysOf(run.Index)
           from link in way.LinksOn(plan.Scenario.Network)
           group run.Item by (From: Math.Min(link.From, link.To), To: Math.Max(link.From, link.To)) into runs
           let road = new Road(
               runs.Key.From,
               runs.Key.To,
               runs.Sum(run => run.Modules.Count),
               runs.Where(run => run.Bus is not null).Sum(run => run.Modules.Count),
               runs.Where(run => run.Modules.Count > 1).Sum(run => run.Modules.Count))
           orderby road.Passes descending
           select road,
    ];

    /// <summary>How often a module drives between two stations. Each count includes those after it.</summary>
    private sealed record Road(int From, int To, int Passes, int InService, int Coupled);
}
