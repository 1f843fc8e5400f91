using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>The roads that the modules of a whole-day plan take, each as wide as its traffic.</summary>
internal static class FlowSection
{
    private const int MostRoads = 12_000;
    private const int NamesOnDenseMap = 14;

    public static Section? Of(RunFacts facts)
    {
        var (plan, network) = (facts.Plan, facts.Scenario.Network);
        var roads = Roads(plan, facts.Layout);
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
                map.Line(
                    colour,
                    Math.Max(1.5, (dense ? 10.0 : 16) * passes(road) / roads[0].Passes),
                    road.Piece is { Street: { } street }
                        ? facts.Layout.LineOf([street])
                        : [facts.Layout.Stations[road.Piece.From], facts.Layout.Stations[road.Piece.To]]);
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
                "A road is as wide as the modules that are timetabled along it, "
                + (roads[0].Piece is { Street: null, From: var from, To: var to }
                    ? $"both ways together. The busiest, between {facts.NameOf(from)} and {facts.NameOf(to)}, is driven "
                    : "in its busier direction. The busiest is driven ")
                + $"{Show.Count(roads[0].Passes, "time")}. "
                + (roads.Count > MostRoads ? $"The busiest {Show.Number(MostRoads)} roads are coloured. " : "")
                + Map.Caveat(network, facts.Layout))));
    }

    /// <summary>The busiest first.</summary>
    private static List<Road> Roads(GeneralPlan plan, MapLayout layout)
    {
        var drives = (
            from run in plan.Runs.Index()
            from way in plan.WaysOf(run.Index)
            from link in way.LinksOn(plan.Scenario.Network)
            select (Run: run.Item, Ends: (link.From, link.To))).ToList();
        var streets = layout.Streets?.Between(drives.Select(drive => drive.Ends)) ?? [];
        IEnumerable<Piece> Pieces((int From, int To) ends) => streets.GetValueOrDefault(ends)?.Select(street => new Piece(street))
            ?? [new Piece(null, Math.Min(ends.From, ends.To), Math.Max(ends.From, ends.To))];
        return
        [
            .. from drive in drives
               from piece in Pieces(drive.Ends)
               group drive.Run by piece into runs
               let road = new Road(
                   runs.Key,
                   runs.Sum(run => run.Modules.Count),
                   runs.Where(run => run.Bus is not null).Sum(run => run.Modules.Count),
                   runs.Where(run => run.Modules.Count > 1).Sum(run => run.Modules.Count))
               orderby road.Passes descending
               select road,
        ];
    }

    /// <summary>A street, or else the straight line between two stations.</summary>
    private readonly record struct Piece(int? Street, int From = 0, int To = 0);

    /// <summary>How often a module drives a piece of road. Each count includes those after it.</summary>
    private sealed record Road(Piece Piece, int Passes, int InService, int Coupled);
}
