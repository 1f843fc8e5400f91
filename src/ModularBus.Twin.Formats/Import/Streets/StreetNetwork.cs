using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Links stations by the fastest ways that a bus may drive on a map.</summary>
internal static class StreetNetwork
{
    private const double NearMetres = 50;
    private const int Named = 20;

    // Each search holds about 30 bytes for each junction.
    private const int MostThreads = 8;

    /// <exception cref="InputException">The map cannot be read, or joins no two stations.</exception>
    public static Network Of(IReadOnlyList<Station> stations, StreetOptions options, Notes notes, int mostLinks = Limits.Links)
    {
        var places = stations.Select(station => station.Position is { IsGeographic: true } ? station.Position : null).ToList();
        if (places.TrueForAll(place => place is null))
        {
            throw new InputException(
                "No station has a latitude and a longitude, so none can be put on the map.", "Give them in degrees.", options.Map);
        }

        var (times, streets) = Route(stations, places, options, notes);
        var links = SparseLinks.Of(times, options.Map, notes, mostLinks);
        return links.Count > 0 ? new Network(stations, links) { Streets = streets } : throw new InputException(
            "No street leads from one station to another.", "Give a map that covers the roads between them.", options.Map);
    }

    private static (TravelTimes, StreetMap) Route(
        IReadOnlyList<Station> stations, List<Position?> places, StreetOptions options, Notes notes)
    {
        var roads = new OsmRoads(options.Map);
        var stops = new StreetStops(roads, places, options);
        var placed = Enumerable.Range(0, stations.Count).Where(station => stops.Nodes[station] is not null).ToList();
        if (placed.Count < 2)
        {
            throw Elsewhere(roads, places, options);
        }

        var graph = new StreetGraph(roads, stops.Nodes.OfType<int>(), options);
        var bans = new TurnBans(graph, roads.Restrictions);
        var moves = new MoveGraph(graph, bans, [.. stops.Nodes.Select(node => node is null ? null : (int?)graph.VertexOf(node.Value))]);
        var (times, uses, next) = (new TravelTimes(stations.Count), new int[moves.Moves.Length], -1);
        Parallel.For(0, Math.Min(Environment.ProcessorCount, MostThreads), _ =>
        {
            var search = new StreetSearch(graph, moves);
            for (int origin; (origin = Interlocked.Increment(ref next)) < placed.Count;)
            {
                search.From(placed[origin], times);
            }

            lock (uses)
            {
                for (var move = 0; move < uses.Length; move++)
                {
                    uses[move] += search.Uses[move];
                }
            }
        });

        Describe(roads, bans.Applied, moves.SlowStations, options, notes);
        void Name(IEnumerable<int> some, string what, string consequence) => notes.AddIf(
            some.Any(),
            $"{Spelling.Count(some.Count(), "station")} {what}: " + Spelling.Some(
                some.Select(station => LinkSense.Label(stations[station])
                    + (stops.Metres[station] is > NearMetres and var metres ? $" at {metres:N0} m" : "")),
                Named) + $". {consequence}");
        Name(Enumerable.Range(0, stations.Count).Except(placed), $"with no road for buses within {options.MaxSnapMetres:N0} m",
            "The map gives no links there. Check the coordinates, give a larger map, or raise --max-snap-metres.");
        Name(placed.Intersect(times.CutOff()), "cut off, so that no bus can drive both there and back from the others",
            "Look for a one-way street, a barrier or the map's edge.");
        Name(stops.Moved, "whose nearest street is cut off", "Buses call at the nearest street that is not.");
        Name(placed.Where(station => stops.Metres[station] > NearMetres).Except(stops.Moved).OrderByDescending(station => stops.Metres[station]),
            $"more than {NearMetres} m from a road for buses", "Buses call at the nearest point, and the walk is not counted.");
        return (times, DrivenStreets.Of(graph, moves, uses));
    }

    private static void Describe(OsmRoads roads, int restrictions, int slowStations, StreetOptions options, Notes notes)
    {
        notes.Add($"Links are the fastest ways for a bus on {Spelling.Count(roads.Roads.Count, "street")} of "
            + $"{Path.GetFileName(options.Map)} ({DrivenStreets.Credit}), with {Spelling.Count(restrictions, "turn restriction")}. "
            + (options.SpeedKmh is { } kmh
                ? $"All are driven at {kmh * options.SpeedFactor:0.#} km/h, so each way is also the shortest."
                : "Speeds are assumed from each street's limit or class, in light traffic"
                    + (options.SpeedFactor == 1 ? "; --speed-factor scales them." : $", times {options.SpeedFactor}.")));
        notes.AddIf(
            restrictions < roads.Restrictions.Count,
            $"Left out: {Spelling.Count(roads.Restrictions.Count - restrictions, "turn restriction")} whose ways do not meet, "
            + "are closed to buses, or are not in the map.");
        notes.AddIf(
            slowStations > 0,
            $"At {Spelling.Count(slowStations, "station")}, turning round would get a bus past a turn restriction, so the links "
            + "from there include up to 2 minutes for it.");
        notes.AddIf(roads.CutWays > 0, $"The map lacks nodes of {Spelling.Count(roads.CutWays, "street")}, which end where it does.");
    }

    private static InputException Elsewhere(OsmRoads roads, List<Position?> places, StreetOptions options)
    {
        static string Span(IEnumerable<Position> all) =>
            $"latitudes {all.Min(at => at.Y):0.###} to {all.Max(at => at.Y):0.###} and longitudes {all.Min(at => at.X):0.###} to "
            + $"{all.Max(at => at.X):0.###}";
        return new InputException(
            $"Fewer than two stations are within {options.MaxSnapMetres:N0} m of a road for buses. The roads span "
            + $"{Span(roads.Places.Where(at => at.IsGeographic))}, and the stations {Span(places.OfType<Position>())}.",
            "Give a map of the stations' area, and check that latitude and longitude are not swapped.",
            options.Map);
    }
}
