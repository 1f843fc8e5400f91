using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Finds the station that a cell means: by id, by alias, or by an id or a name in another case that fits only one.
/// </summary>
internal sealed class StationFinder
{
    private static readonly Field Alias = new("alias", "raw_code code old_id old old_name other_name from", Required: true);
    private static readonly Field Meaning = new("station", "station_id stop_id id new_id new to", Required: true);

    private readonly Dictionary<string, int?> found = [];
    private readonly Dictionary<string, int> secondMeanings = [];
    private readonly Dictionary<string, int?> byLooseAlias = [];
    private readonly ILookup<string, int> bySeenId;
    private readonly ILookup<string, int> byLooseId;
    private readonly ILookup<string, int> byName;

    public StationFinder(IReadOnlyList<Station> stations, IReadOnlyList<(string Alias, string Station)> aliases)
    {
        Stations = stations;
        bySeenId = stations.Index().ToLookup(station => Spelling.AsSeen(station.Item.Id), station => station.Index);
        byLooseId = stations.Index().ToLookup(station => Loose(station.Item.Id), station => station.Index);
        byName = stations.Index().ToLookup(station => Loose(station.Item.Name), station => station.Index);
        foreach (var (index, station) in stations.Index())
        {
            found[station.Id] = index;
        }

        // Published alias tables lead every code to an id of their own, so any name in the group may be the network's.
        // A second round follows aliases of aliases.
        var ids = stations.Select(station => station.Id).ToHashSet();
        var groups = aliases.GroupBy(pair => pair.Station, pair => pair.Alias).ToList();
        var meant = new Dictionary<string, int>();
        foreach (var group in groups.Concat(groups))
        {
            if (group.Prepend(group.Key).Select(Find).FirstOrDefault(station => station is not null) is { } station)
            {
                meant[group.Key] = station;
                foreach (var name in group.Append(group.Key).Where(name => !ids.Contains(name)))
                {
                    found[name] = station;
                }
            }
        }

        // A stop's public code may well be another stop's id. The id, or else the alias listed first, is the first meaning.
        foreach (var name in aliases.Where(pair => meant.ContainsKey(pair.Station))
            .GroupBy(pair => pair.Alias, pair => meant[pair.Station]))
        {
            var first = (found[name.Key] = ids.Contains(name.Key) ? found[name.Key] : name.First())!.Value;
            byLooseAlias[Loose(name.Key)] = byLooseAlias.GetValueOrDefault(Loose(name.Key), first) == first ? first : null;
            foreach (var second in name.Where(station => station != first).Take(1))
            {
                secondMeanings[name.Key] = second;
            }
        }
    }

    public IReadOnlyList<Station> Stations { get; }

    public bool HasSecondMeanings => secondMeanings.Count > 0;

    /// <param name="listed">From alias tables, which may also name stations that the network lacks.</param>
    /// <param name="given">From <c>demand.aliases</c>, each of which must lead to a station.</param>
    public static StationFinder For(
        IReadOnlyList<Station> stations, IReadOnlyList<(string Alias, string Station)> listed,
        IReadOnlyDictionary<string, string>? given)
    {
        var finder = new StationFinder(stations, listed);
        foreach (var (alias, id) in given ?? new Dictionary<string, string>())
        {
            finder.secondMeanings.Remove(alias);
            finder.found[alias] = finder.Find(id) ?? throw new InputException(
                $"The alias {Spelling.Quote(alias)} stands for {Spelling.Quote(id)}, which is not a station.",
                $"{finder.Suggest(id)}Put the name in the demand first, and the network's id second.",
                "demand.aliases");
        }

        return finder;
    }

    public static List<(string Alias, string Station)> ReadAliases(string? path, Notes notes)
    {
        if (path is null)
        {
            return [];
        }

        var table = Table.Open(path, [Alias, Meaning], new TableFormat(), OptionNames.Fixed, notes);
        table.NoteUnused();
        return [.. table.Rows.Select(row => (table.Text(row, Alias), table.Text(row, Meaning)))];
    }

    /// <summary>An id without the ".0" that data tools add to a column of whole numbers with gaps.</summary>
    public static string WithoutPointZero(string id) =>
        id is [_, .., '.', '0'] && id[..^2].All(char.IsAsciiDigit) ? id[..^2] : id;

    public int? Find(string text)
    {
        if (!found.TryGetValue(text, out var station))
        {
            var loose = Loose(WithoutPointZero(text));
            found[text] = station = Only(bySeenId[Spelling.AsSeen(text)])
                ?? (byLooseId.Contains(loose) ? Only(byLooseId[loose])
                    : byName.Contains(loose) ? Only(byName[loose])
                    : byLooseAlias.GetValueOrDefault(loose));
        }

        return station;
    }

    /// <summary>The station of which a text is an alias, where <see cref="Find"/> gives another; or null.</summary>
    public int? SecondMeaning(string text) =>
        secondMeanings.TryGetValue(WithoutPointZero(text), out var station) ? station : null;

    /// <summary>The one station that has this name, or null.</summary>
    public int? Named(string text) => Only(byName[Loose(text)]);

    /// <summary>A question that names the nearest station, with a space after it; or nothing.</summary>
    public string Suggest(string text) =>
        byName[Loose(text)].Count() > 1 ? "Several stations have that name, so use the id. "
        : (Stations.FirstOrDefault(station => station.Id.TrimStart('0') == text.TrimStart('0'))?.Id
            ?? (text.Length < 3 ? null : Spelling.Nearest(text, Stations.SelectMany(station => new[] { station.Id, station.Name })))) is { } near
            ? $"Did you mean {Spelling.Quote(near)}? "
            : "";

    private static int? Only(IEnumerable<int> stations) => stations.ToList() is [var only] ? only : null;

    private static string Loose(string text) => Spelling.AsSeen(text).ToUpperInvariant();
}
