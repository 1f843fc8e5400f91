using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A row of <c>stops.txt</c>.</summary>
internal sealed record FeedStop(string Id, string Name, Position? Position, string Parent, string Code);

/// <summary>The stops of a feed, and the stations that they form.</summary>
internal sealed class FeedStops
{
    private const double WidestStationKm = 1;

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
        foreach (var row in table.UniqueBy(Id))
        {
            var id = table.Text(row, Id);
            var name = table[row, Name] is { Length: > 0 } given ? given : id;
            stops.Add(id, new FeedStop(id, name, Place(table, row), table[row, Parent], table[row, Code]));
        }

        CheckFamilies(table, feed.Notes);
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

    private static Position? Place(FeedTable table, Row row)
    {
        var (north, east) = (table.Number(row, Latitude), table.Number(row, Longitude));
        return north is null == east is null
            ? Measures.Place(north, east, (cause, remedy) => table.Error(row, cause, remedy))
            : throw table.Error(row, "The stop has only one of stop_lat and stop_lon.", "Give both, or look for a lost cell.");
    }

    // Some exports write 0 or NULL for no parent, which would make one station of the whole town.
    private void CheckFamilies(FeedTable table, Notes notes)
    {
        var wide = stops.Values.Where(stop => stop.Parent.Length > 0).GroupBy(stop => stop.Parent)
            .Where(family => family.Select(stop => stop.Position).OfType<Position>().ToList() is [var first, ..] places
                && places.Exists(place => Measures.Distance(first, place) > WidestStationKm))
            .ToList();
        foreach (var families in wide.GroupBy(family => stops.ContainsKey(family.Key)))
        {
            notes.Add($"{table.Name}: stops over {WidestStationKm} km apart have the parent_station "
                + Spelling.Some(families.Select(family => Spelling.Quote(family.Key)))
                + (families.Key ? ". They are merged all the same: check them." : ", which is no stop. They are not merged."));
        }

        foreach (var stop in wide.Where(family => !stops.ContainsKey(family.Key)).SelectMany(family => family))
        {
            stops[stop.Id] = stop with { Parent = "" };
        }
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
