using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A row of <c>stops.txt</c>.</summary>
internal sealed record FeedStop(string Id, string Name, Position? Position, string Parent, string Code);

/// <summary>The stops of a feed, and the stations that they form.</summary>
internal sealed class FeedStops
{
    private static readonly Field Id = new("stop_id", Required: true);
    private static readonly Field Name = new("stop_name");
    private static readonly Field Latitude = new("stop_lat");
    private static readonly Field Longitude = new("stop_lon");
    private static readonly Field Parent = new("parent_station");
    private static readonly Field Code = new("stop_code");

    private readonly OrderedDictionary<string, FeedStop> stops = [];

    public FeedStops(Feed feed)
    {
        var table = feed.Required("stops", Id, Name, Latitude, Longitude, Parent, Code);
        var (north, east) = (table.Numbers(Latitude, NumberKind.Degrees), table.Numbers(Longitude, NumberKind.Degrees));
        foreach (var row in table.Rows)
        {
            var id = table.Text(row, Id);
            var stop = new FeedStop(
                id,
                row[table.ColumnOf(Name)] is { Length: > 0 } name ? name : id,
                Measures.Place(table, row, north.Read(row), east.Read(row)),
                row[table.ColumnOf(Parent)],
                row[table.ColumnOf(Code)]);
            if (!stops.TryAdd(id, stop) && stops[id] != stop)
            {
                feed.Notes.Add($"{table.Sheet.Name}, line {row.Line}: left out a second stop with the id {Spelling.Quote(id)}.");
            }
        }
    }

    public FeedStop this[int index] => stops.GetAt(index).Value;

    public int Count => stops.Count;

    /// <summary>The index of the stop, or -1.</summary>
    public int IndexOf(string id) => stops.IndexOf(id);

    /// <summary>The station of each stop: its parent, or else the group of nearby stops that share its name.</summary>
    /// <param name="consecutive">Pairs of stops that a trip calls at in turn, which are therefore not one place.</param>
    public Station[] Stations(double mergeMetres, IReadOnlySet<(int, int)> consecutive)
    {
        var stations = new Station[Count];
        foreach (var family in Enumerable.Range(0, Count).GroupBy(stop => TopOf(this[stop])))
        {
            var head = stops.GetValueOrDefault(family.Key) ?? this[family.First()];
            var station = new Station(
                family.Key, head.Name, head.Id == family.Key && head.Position is not null ? head.Position : Middle(family));
            family.ToList().ForEach(stop => stations[stop] = station);
        }

        var parents = stops.Values.Select(stop => stop.Parent).ToHashSet();
        var loose = Enumerable.Range(0, Count)
            .Where(stop => this[stop] is { Parent: "", Position: not null } && !parents.Contains(this[stop].Id));
        foreach (var group in loose.GroupBy(stop => this[stop].Name)
            .SelectMany(namesakes => Nearby(namesakes, mergeMetres / 1000, consecutive)))
        {
            var id = group.Select(stop => this[stop].Id).OrderBy(id => id.Length).ThenBy(id => id, StringComparer.Ordinal)
                .First();
            var station = new Station(id, this[group[0]].Name, Middle(group));
            group.ForEach(stop => stations[stop] = station);
        }

        return stations;
    }

    // Going north, a stop need only be tried against the latest groups.
    private List<List<int>> Nearby(IEnumerable<int> namesakes, double km, IReadOnlySet<(int, int)> consecutive)
    {
        Position At(int stop) => this[stop].Position!.Value;
        var groups = new List<List<int>>();
        foreach (var stop in namesakes.OrderBy(stop => At(stop).Y).ThenBy(stop => this[stop].Id, StringComparer.Ordinal))
        {
            var group = Enumerable.Range(1, groups.Count).Select(back => groups[^back])
                .TakeWhile(other => (At(stop).Y - At(other[0]).Y) * Measures.KmPerDegree < km)
                .FirstOrDefault(other => other.TrueForAll(member => Measures.Distance(At(member), At(stop)) < km
                    && !consecutive.Contains((member, stop)) && !consecutive.Contains((stop, member))));
            if (group is null)
            {
                groups.Add(group = []);
            }

            group.Add(stop);
        }

        return groups;
    }

    // A boarding area's parent is a platform, whose parent is a station. That may be named and yet be absent.
    private string TopOf(FeedStop stop) =>
        stop.Parent.Length == 0 ? stop.Id : stops.GetValueOrDefault(stop.Parent) is { Parent.Length: > 0 } platform ? platform.Parent : stop.Parent;

    private Position? Middle(IEnumerable<int> members) =>
        members.Select(stop => this[stop].Position).OfType<Position>().ToList() is [var first, ..] places
            ? new Position(
                Math.IEEERemainder(first.X + places.Average(place => Math.IEEERemainder(place.X - first.X, 360)), 360),
                places.Average(place => place.Y),
                IsGeographic: true)
            : null;
}
