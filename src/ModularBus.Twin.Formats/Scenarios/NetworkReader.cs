using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads the links table, and the stations table where there is one.</summary>
internal sealed class NetworkReader(LinkColumns columns, double speedKmh, StationFinder? listed)
{
    // Stations closer than this may be the platforms of one stop, with no way to go between them.
    private const double SamePlaceKm = 0.25;

    private readonly Table table = columns.Table;
    private readonly int[] unused =
        [.. columns.Table.UnusedColumns.Where(column => column.Heading.Length > 0).Select(c => c.Index)];
    private readonly Dictionary<string, string> spellings = [];
    private readonly Dictionary<(string From, string To), Road> roads = [];
    private readonly Dictionary<(string From, string To), Road> reverses = [];
    private readonly Dictionary<(string From, string To), int> noRoads = [];
    private readonly List<int> parallel = [];
    private readonly List<int> zeros = [];
    private readonly List<int> halfBlank = [];

    /// <summary>Ids of digits by their value, and then the rest, so that station order does not depend on row order.</summary>
    public static IEnumerable<string> InNaturalOrder(IEnumerable<string> ids) =>
        ids.OrderBy(id => id.All(char.IsAsciiDigit) ? id.Length : int.MaxValue).ThenBy(id => id, StringComparer.Ordinal);

    /// <param name="codes">The public codes in the stations table, each with its station's id.</param>
    public static Network Read(NetworkSection section, Horizon horizon, Notes notes, out List<(string Alias, string Station)> codes)
    {
        codes = [];
        var listed = section.Stations is null
            ? null
            : StationTable.Read(section.Stations, section.StationsFormat, new("network.stationsFormat"), notes, out codes);
        var tables = new TimeTables(section, listed, new("network"), notes);
        var (network, rowOf) = tables.ReadWide() is { } wide ? (wide, null)
            : new LinkColumns(section, listed is null ? null : new StationFinder(listed, []), notes) is { IsFromRouter: false } columns
                ? ReadRows(section, columns, listed, notes)
                : (tables.ReadLong(), null);

        // A slot's bus calls at every station that it passes, so it is free to take a chain.
        network = new Network(network.Stations, network.Links)
        {
            IsDirect = horizon == Horizon.Day && (section.Direct ?? network.IsDirect),
            Streets = section.Streets is null ? null : StreetsFile.Read(section.Streets, network),
        };
        LinkSense.Check(network, section.Links, notes, rowOf);
        return network;
    }

    private static (Network, Func<Link, (int Line, bool HasKm)>?) ReadRows(
        NetworkSection section, LinkColumns columns, List<Station>? listed, Notes notes)
    {
        var finder = listed is null ? null : new StationFinder(listed, []);
        var roads = new NetworkReader(columns, section.SpeedKmh, finder).ReadRoads();
        var linked = roads.Keys.SelectMany(ends => new[] { ends.From, ends.To }).ToHashSet();
        var stations = listed ?? [.. InNaturalOrder(linked).Select(id => new Station(id, id))];
        StationTable.RequireWithinLimit(stations.Count, section.Links);
        var index = stations.Index().ToDictionary(station => station.Item.Id, station => station.Index);
        var network = new Network(
            stations,
            [
                .. roads.Where(road => road.Value is not null)
                    .Select(road => new Link(index[road.Key.From], index[road.Key.To], road.Value!.Km, road.Value.Minutes))
                    .OrderBy(link => (link.From, link.To)),
            ]);
        var reached = network.Links.SelectMany(link => new[] { link.From, link.To }).ToHashSet();
        var lone = stations.Where((_, station) => !reached.Contains(station)).Select(station => Spelling.Quote(station.Id))
            .ToList();
        notes.AddIf(
            lone.Count > 0,
            $"{section.Stations ?? section.Links}: no link reaches {Spelling.Some(lone)}, so riders there cannot be served.");
        foreach (var twins in stations.GroupBy(station => station.Id.ToUpperInvariant())
            .Where(ids => listed is null && ids.Count() > 1)
            .Take(1))
        {
            notes.Add(
                $"{section.Links}: {Spelling.Some(twins.Select(station => Spelling.Quote(station.Id)))} differ only in case, "
                + "and are different stations. If they are one, spell them alike.");
        }

        return (network, link => roads[(stations[link.From].Id, stations[link.To].Id)] is { } road ? (road.Line, road.HasKm) : default);
    }

    private static void KeepFaster(Dictionary<(string From, string To), Road> kept, (string, string) ends, Road road) =>
        kept[ends] = kept.TryGetValue(ends, out var other) && (other.Minutes, other.Km).CompareTo((road.Minutes, road.Km)) <= 0
            ? other
            : road;

    /// <summary>Each direction that the table gives or implies, with null where it says that there is no road.</summary>
    private Dictionary<(string From, string To), Road?> ReadRoads()
    {
        foreach (var row in table.Rows)
        {
            Add(row);
            if (roads.Count + noRoads.Count > Limits.Links)
            {
                throw table.Error(
                    row,
                    $"There are more than {Limits.Links:N0} links, which is the limit.",
                    "Link each station to its neighbours only, or give the table to: bustwin import trips FILE --times TABLE");
            }
        }

        Note([.. noRoads.Values.Except(zeros)], "pair", "with neither km nor minutes, taken to have no road in that direction");
        Note(zeros, "link", "of 0 km and 0 minutes between stations that lie apart, left out as a router's sign for no road");
        Note(parallel, "link", "beside another between the same stations. The faster was kept");
        Note(halfBlank, "link", $"with km or minutes blank, which follow from network.speedKmh, {speedKmh} km/h");
        var all = new Dictionary<(string From, string To), Road?>();
        foreach (var (ends, road) in roads.Select(pair => (pair.Key, (Road?)pair.Value))
            .Concat(noRoads.Keys.Select(ends => (ends, (Road?)null)))
            .Concat(reverses.Select(pair => (pair.Key, (Road?)pair.Value))))
        {
            all.TryAdd(ends, road);
        }

        return roads.Count > 0 ? all : throw table.Sheet.Error(
            table.HeaderLine, "The table has no links.", "Add a row for each road, with its km or minutes.");
    }

    private void Add(Row row)
    {
        var (from, to) = (End(row, LinkColumns.From), End(row, LinkColumns.To));
        var (km, minutes, direction) = (columns.KmIn(row), columns.MinutesIn(row), columns.DirectionIn(row));
        var ends = direction < 0 ? (From: to, To: from) : (From: from, To: to);
        if (from == to)
        {
            table.Sheet.Notes.Add($"{table.Sheet.Name}: left out links from a station to itself.");
            return;
        }

        var isZero = (km ?? minutes) == 0 && (minutes ?? 0) == 0 && LieApart(from, to);
        if (isZero || (km ?? minutes) is null || km is double.PositiveInfinity || minutes is double.PositiveInfinity)
        {
            noRoads.TryAdd(ends, row.Line);
            zeros.AddRange(isZero ? [row.Line] : []);
            return;
        }

        var road = new Road(
            km ?? minutes!.Value * speedKmh / 60, minutes ?? km!.Value * 60 / speedKmh, direction != 0, km is not null, row.Line,
            string.Join('\n', unused.Select(column => row[column])));
        halfBlank.AddRange(columns.HasBoth && (km is null || minutes is null) ? [row.Line] : []);
        if (roads.TryGetValue(ends, out var other)
            && (other.Km, other.Minutes, other.OneWay) != (road.Km, road.Minutes, road.OneWay))
        {
            // Two roads differ in a key, a name or a direction. With nothing else to tell them apart, one row is a mistake.
            parallel.Add(other.Rest != road.Rest || other.OneWay != road.OneWay ? row.Line : throw table.Error(
                row,
                $"The link from {Spelling.Quote(from)} to {Spelling.Quote(to)} differs from that on line {other.Line}.",
                "Keep one of them. If they are two roads, tell them apart in a column such as key, and the faster is kept."));
        }

        KeepFaster(roads, ends, road);
        if (!road.OneWay)
        {
            KeepFaster(reverses, (ends.To, ends.From), road);
        }
    }

    private string End(Row row, Field field)
    {
        var id = table.Text(row, field);
        if (listed is null)
        {
            var look = Spelling.AsSeen(id);
            return spellings.TryAdd(look, id) ? id : spellings[look];
        }

        return listed.Find(id) is { } station ? listed.Stations[station].Id : throw table.Error(
            row, $"The station {Spelling.Quote(id)} is not in the stations table.",
            $"{listed.Suggest(id)}Correct it, or add it there.");
    }

    private bool LieApart(string from, string to) =>
        listed?.Stations[listed.Find(from)!.Value].Position is { IsGeographic: true } one
        && listed.Stations[listed.Find(to)!.Value].Position is { } other
        && Measures.Distance(one, other) > SamePlaceKm;

    private void Note(List<int> lines, string noun, string what) => table.Sheet.Notes.AddIf(
        lines.Count > 0,
        $"{table.Sheet.Name}, line {Spelling.Some(lines.Select(line => $"{line}"), 5)}: "
            + $"{Spelling.Count(lines.Count, noun)} {what}.");

    /// <param name="Rest">The cells of the columns that are not read.</param>
    private sealed record Road(double Km, double Minutes, bool OneWay, bool HasKm, int Line, string Rest);
}
