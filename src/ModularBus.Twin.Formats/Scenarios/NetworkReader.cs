using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads the links table, and the stations table where there is one.</summary>
internal static class NetworkReader
{
    private const double LongestLink = 100_000;

    private static readonly Field From = new(
        "from", "origin from_id from_station from_station_id from_stop from_stop_id from_node from_node_id "
        + "init_node source start a_node", Required: true);

    private static readonly Field To = new(
        "to", "destination to_id to_station to_station_id to_stop to_stop_id to_node to_node_id "
        + "term_node target end b_node", Required: true);

    private static readonly Field OneWay = new("oneway", "directed is_oneway");

    private static readonly (Field Field, double Factor)[] Lengths =
    [
        (new("km", "distance_km length_km dist_km kilometres kilometers distance length dist"), 1),
        (new("metres", "meters distance_m length_m dist_m distance_metres distance_meters length_metres length_meters"), 0.001),
        (new("miles", "mi distance_mi length_mi distance_miles length_miles"), 1.609344),
    ];

    private static readonly (Field Field, double Factor)[] Times =
    [
        (new("minutes", "min mins travel_time_min travel_time_minutes travel_minutes time_min time_minutes duration_min "
            + "duration_minutes "
            + "travel_time running_time run_time time duration"), 1),
        (new("seconds", "travel_time_s travel_time_sec travel_time_seconds time_s time_sec time_seconds duration_s "
            + "duration_seconds"), 1 / 60.0),
    ];

    /// <summary>Ids of digits by their value, and then the rest, so that station order does not depend on row order.</summary>
    public static IEnumerable<string> InNaturalOrder(IEnumerable<string> ids) =>
        ids.OrderBy(id => id.All(char.IsAsciiDigit) ? id.Length : int.MaxValue).ThenBy(id => id, StringComparer.Ordinal);

    public static Network Read(NetworkSection section, Notes notes)
    {
        var listed = section.Stations is null
            ? null
            : StationTable.Read(section.Stations, section.StationsFormat, new("network.stationsFormat"), notes);
        var table = Table.Open(
            section.Links, [From, To, .. Lengths.Concat(Times).Select(unit => unit.Field), OneWay], section.LinksFormat,
            new("network.linksFormat"), notes);
        var roads = ReadRoads(table, section.SpeedKmh, listed is null ? null : new StationFinder(listed, []));
        var linked = roads.Keys.SelectMany(ends => new[] { ends.From, ends.To }).ToHashSet();
        StationTable.RequireWithinLimit(linked.Count, section.Links);
        var stations = listed ?? [.. InNaturalOrder(linked).Select(id => new Station(id, id))];
        if (stations.Where(station => !linked.Contains(station.Id)).Select(station => station.Id).ToList() is [_, ..] lone)
        {
            notes.Add($"{section.Stations}: no link reaches {Spelling.Some(lone.Select(Spelling.Quote))}, "
                + "so riders there cannot be served.");
        }

        var index = stations.Index().ToDictionary(station => station.Item.Id, station => station.Index);
        var links = new List<Link>();
        foreach (var ((from, to), road) in roads)
        {
            links.Add(new Link(index[from], index[to], road.Km, road.Minutes));
            if (!road.OneWay && !roads.ContainsKey((to, from)))
            {
                links.Add(new Link(index[to], index[from], road.Km, road.Minutes));
            }
        }

        return new Network(stations, [.. links.OrderBy(link => (link.From, link.To))]);
    }

    private static Dictionary<(string From, string To), Road> ReadRoads(Table table, double speedKmh, StationFinder? listed)
    {
        if (!Lengths.Concat(Times).Any(unit => table.Has(unit.Field)))
        {
            throw table.Sheet.Error(
                table.HeaderLine, "No column is headed km or minutes.",
                $"Add one, or name it with {table.Sheet.Options.Give("columns", "km=HEADING")}.");
        }

        var (readKm, readMinutes) = (Measure(table, Lengths), Measure(table, Times));
        string End(Row row, Field field) => table.Text(row, field) is var id && listed is null ? id
            : listed!.Find(id) is { } station ? listed.Stations[station].Id
            : throw table.Error(
                row,
                $"The station {Spelling.Quote(id)} is not in the stations table.",
                $"{listed.Suggest(id)}Correct it, or add it there.");

        var roads = new Dictionary<(string From, string To), Road>();
        foreach (var row in table.Rows)
        {
            var (from, to, km, minutes) = (End(row, From), End(row, To), readKm(row), readMinutes(row));
            var road = new Road(
                km ?? minutes * speedKmh / 60
                    ?? throw table.Error(row, "The link has neither km nor minutes.", "Give one of them."),
                minutes ?? km!.Value * 60 / speedKmh,
                table.YesOrNo(row, OneWay) ?? false,
                row.Line);
            if (from == to)
            {
                table.Sheet.Notes.Add($"{table.Sheet.Name}: left out links from a station to itself.");
            }
            else if (!roads.TryAdd((from, to), road) && roads[(from, to)] is var earlier
                && earlier != road with { Line = earlier.Line })
            {
                throw table.Error(
                    row,
                    $"The link from {Spelling.Quote(from)} to {Spelling.Quote(to)} differs from that on line {earlier.Line}.",
                    "Keep one of them.");
            }

            if (roads.Count > Limits.Links)
            {
                throw table.Error(
                    row,
                    $"There are more than {Limits.Links:N0} links, which is the limit.",
                    "Link each station to its neighbours only.");
            }
        }

        return roads.Count > 0
            ? roads
            : throw table.Sheet.Error(table.HeaderLine, "The table has no links.", "Add a row for each road.");
    }

    private static Func<Row, double?> Measure(Table table, (Field Field, double Factor)[] units)
    {
        var (field, factor) = units.FirstOrDefault(unit => table.Has(unit.Field), units[0]);
        if (!table.Has(field) && table.UnusedHeadings.Any())
        {
            table.Sheet.Notes.Add(
                $"{table.Sheet.Name}: no column is headed {field.Name}, so {field.Name} follow from network.speedKmh. "
                + $"Not used: {Spelling.Some(table.UnusedHeadings.Select(Spelling.Quote))}.");
        }

        var numbers = table.Numbers(field);
        return row => numbers.Read(row) * factor is var value && value is < 0 or > LongestLink
            ? throw table.Error(
                row,
                $"The link has {row[table.ColumnOf(field)]} {field.Name}.",
                value < 0 ? "A length or a time cannot be negative: correct it." : "Where there is no road, leave the row out.")
            : value;
    }

    private readonly record struct Road(double Km, double Minutes, bool OneWay, int Line);
}
