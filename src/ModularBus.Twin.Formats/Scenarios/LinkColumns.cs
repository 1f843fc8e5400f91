namespace ModularBus.Twin.Formats;

/// <summary>Reads the cells of the links table, in whichever units it has them.</summary>
internal sealed class LinkColumns
{
    public const double LongestLink = 100_000;
    private const double UsualKmh = 30;

    private static readonly Field OneWay = new("oneway", "directed is_oneway");
    private static readonly Field Km = new("km", "distance_km length_km dist_km kilometres kilometers distance length dist");
    private static readonly Field Metres = new(
        "metres", "meters distance_m length_m dist_m distance_metres distance_meters length_metres length_meters");

    private static readonly Field Minutes = new(
        "minutes",
        "min mins travel_time_min travel_time_minutes travel_minutes time_min time_minutes duration_min duration_minutes "
            + "travel_time_p50 travel_time_p050 travel_time running_time run_time time duration");

    private static readonly Field Seconds = new(
        "seconds",
        "travel_time_s travel_time_sec travel_time_seconds time_s time_sec time_seconds duration_s duration_sec "
            + "duration_seconds");

    private static readonly (Field Field, double Factor)[] Lengths =
        [(Km, 1), (Metres, 0.001), (new("miles", "mi distance_mi length_mi distance_miles length_miles"), 1.609344)];

    private static readonly (Field Field, double Factor)[] Times =
        [(Minutes, 1), (Seconds, 1 / 60.0), (new("hours", "travel_time_h travel_time_hours duration_h duration_hours"), 60)];

    private readonly (Field Field, double Factor) length;
    private readonly (Field Field, double Factor) time;
    private readonly NumberColumn lengths;
    private readonly NumberColumn times;
    private bool? pairIsHours;

    /// <param name="stations">Null where there is no table of them.</param>
    public LinkColumns(NetworkSection section, StationFinder? stations, Notes notes)
    {
        var units = Lengths.Concat(Times).Select(unit => unit.Field).ToList();
        var table = InOpenStreetMapUnits(
            Table.Open(section.Links, [From, To, .. units, OneWay], section.LinksFormat, new("network.linksFormat"), notes));
        table = InRouterUnits(table, stations, section.TimeUnit);
        if (!units.Exists(table.Has))
        {
            throw table.Sheet.Error(
                table.HeaderLine, "No column is headed km or minutes.",
                $"Add one, or name it with {table.Sheet.Options.Give("columns", "km=HEADING")}.");
        }

        (Field, double) Best((Field Field, double Factor)[] among) =>
            among.OrderBy(unit => !table.Has(unit.Field)).ThenBy(unit => !table.IsGiven(unit.Field)).First();
        (length, time) = (Best(Lengths), Best(Times));
        time.Factor = section.TimeUnit?.InMinutes() ?? time.Factor;
        Table = units.Except([length.Field, time.Field]).Aggregate(table, (rest, spare) => rest.Reading(spare, -1));
        (lengths, times) = (Table.Numbers(length.Field), Table.Numbers(time.Field));
        foreach (var absent in ((Field[])[length.Field, time.Field])
            .Where(field => !Table.Has(field) && Table.UnusedColumns.Any() && !IsFromRouter))
        {
            notes.Add($"{section.Links}: no column is headed {absent.Name}, so {absent.Name} follow from network.speedKmh.");
        }

        Table.NoteUnused();
    }

    public static Field From { get; } = new(
        "from", "origin from_id from_station from_station_id from_stop from_stop_id from_node from_node_id "
        + "init_node source start a_node u origin_id source_id from_index", Required: true);

    public static Field To { get; } = new(
        "to", "destination to_id to_station to_station_id to_stop to_stop_id to_node to_node_id "
        + "term_node target end b_node v destination_id target_id to_index", Required: true);

    public Table Table { get; }

    public bool HasTimes => Table.Has(time.Field);

    public bool HasBoth => Table.Has(length.Field) && HasTimes;

    /// <summary>Whether the table is r5's or Valhalla's, and so has the times between all stations.</summary>
    public bool IsFromRouter => Spelling.Fold(Table.HeadingOf(time.Field)) is "traveltimep50" or "traveltimep050"
        || Spelling.Fold(Table.HeadingOf(From)) == "fromindex";

    public static bool IsBlank(string cell) => Row.IsNull(cell) || cell is "" or "-" or "<NA>" or "NaT";

    public static bool IsInfinite(string cell) =>
        cell is not [>= '0' and <= '9', ..] && cell.ToLowerInvariant() is "inf" or "+inf" or "infinity" or "∞";

    /// <summary>Null for a blank, and infinite where a router says that there is no way.</summary>
    public double? KmIn(Row row) => Measure(row, length.Field, _ => lengths.Read(row) * length.Factor);

    /// <inheritdoc cref="KmIn"/>
    public double? MinutesIn(Row row) => Measure(
        row,
        time.Field,
        cell => DurationText.Minutes(cell, DurationText.IsPair(cell) && (pairIsHours ??= PairIsHours(cell)))
            ?? times.Read(row) * time.Factor);

    /// <summary>1 for one way, 0 for both, and -1 for one way against the order of the row, as OpenStreetMap writes it.</summary>
    public int DirectionIn(Row row) => row[Table.ColumnOf(OneWay)].ToLowerInvariant() switch
    {
        "-1" or "-1.0" or "reverse" or "backward" => -1,
        "forward" => 1,
        "both" or "reversible" or "alternating" => 0,
        _ => !Row.IsNull(row[Table.ColumnOf(OneWay)]) && Table.YesOrNo(row, OneWay) == true ? 1 : 0,
    };

    // OSMnx writes metres under length, and seconds under travel_time.
    private static Table InOpenStreetMapUnits(Table table)
    {
        bool IsBare(Field field, string heading) => !table.IsGiven(field) && Spelling.Fold(table.HeadingOf(field)) == heading;
        var isTagged = table.UnusedColumns.Any(column => column.Words is "osmid" or "osm id" or "highway");
        var isOsm = IsBare(Km, "length")
            ? (isTagged || table.HeadingOf(From) is "u" or "U")
                && table.Column(table.ColumnOf(Km)).Mostly(cell => TableColumn.Number(cell) > (isTagged ? 5 : 30))
            : isTagged && table.HeadingOf(From) is "u" or "U" && !table.Has(Km);
        foreach (var (field, heading, unit) in ((Field, string, Field)[])[(Km, "length", Metres),
            (Minutes, "traveltime", Seconds)])
        {
            if (isOsm && IsBare(field, heading) && !table.Has(unit))
            {
                table = ReadingAs(table, field, unit, "as OSMnx writes it");
            }
        }

        return table;
    }

    private static Table InRouterUnits(Table table, StationFinder? stations, TimeUnit? given)
    {
        // The factor is null where the only such column has a heading that names no unit.
        (Field Field, double? Factor) Found((Field Field, double Factor)[] among, params string[] bare) =>
            among.Skip(1).FirstOrDefault(unit => table.Has(unit.Field)) is { Field: not null } other ? other
            : !table.IsGiven(among[0].Field) && bare.Contains(Spelling.Fold(table.HeadingOf(among[0].Field))) ? (among[0].Field, null)
            : among[0];
        var (length, time) = (Found(Lengths, "distance", "length", "dist"), Found(Times, "duration", "time", "traveltime"));
        double? Straight(Row row) => stations?.Find(row[table.ColumnOf(From)]) is { } from && stations.Find(row[table.ColumnOf(To)]) is { } to
            ? Measures.Straight(stations.Stations[from], stations.Stations[to])
            : null;
        var (metres, seconds) = RouterUnits.Of(
            [.. table.Rows.Take(2_000).Select(row =>
                (TableColumn.Number(row[table.ColumnOf(length.Field)]), TableColumn.Number(row[table.ColumnOf(time.Field)]), Straight(row)))],
            length.Factor,
            given?.InMinutes() ?? time.Factor);
        foreach (var (field, unit, _) in new[] { (Km, Metres, metres), (Minutes, Seconds, seconds) }.Where(change => change.Item3))
        {
            table = ReadingAs(table, field, unit, "as routers write it");
        }

        return table;
    }

    private static Table ReadingAs(Table table, Field field, Field unit, string why)
    {
        var column = table.Column(table.ColumnOf(field));
        table.Sheet.Notes.Add($"{table.Sheet.Name}: read {column.Label} as {unit.Name}, {why}. "
            + $"If it is {field.Name}, add {table.Sheet.Options.Give("columns", $"{field.Name}={column.Choice}")}.");
        return table.Reading(unit, column.Index);
    }

    private double? Measure(Row row, Field field, Func<string, double?> read)
    {
        var cell = row[Table.ColumnOf(field)];
        return IsBlank(cell) ? null
            : IsInfinite(cell) ? double.PositiveInfinity
            : read(cell) is var value && value is < 0 or > LongestLink ? throw Table.Error(
                row,
                $"The link has {cell} {field.Name}.",
                value < 0
                    ? "A length or a time cannot be negative: correct it."
                    : "Where there is no road, leave the cell blank.")
            : value;
    }

    // The two readings are a factor of 60 apart, so the speeds tell them apart. With no lengths, a link takes under an hour.
    private bool PairIsHours(string cell)
    {
        var column = Table.ColumnOf(time.Field);
        var pairs = Table.Rows.Where(row => DurationText.IsPair(row[column]))
            .Select(row => (Km: KmIn(row), Minutes: DurationText.Minutes(row[column])!.Value)).Where(pair => pair.Minutes > 0)
            .ToList();
        var isHours = Measures.Median(pairs.Select(pair => pair.Km * 60 / pair.Minutes).OfType<double>()) is { } kmh
            ? kmh > UsualKmh * Math.Sqrt(60)
            : Measures.Median(pairs.Select(pair => pair.Minutes)) < 1;
        Table.Sheet.Notes.Add($"{Table.Sheet.Name}: read times such as {Spelling.Quote(cell)} as "
            + $"{(isHours ? "hours and minutes" : "minutes and seconds")}. If that is wrong, write them as 00:04:30.");
        return isHours;
    }
}
