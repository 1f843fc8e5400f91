using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads a table of stations.</summary>
internal static class StationTable
{
    private static readonly Field Id = new(
        "id", "station_id stop_id node_id zone_id station_code stop_code code station stop node zone number");
    private static readonly Field Code = new("publicCode", "stop_code station_code code");
    private static readonly Field Name = new("name", "station_name stop_name node_name label title 名称 駅名 停留所名");
    private static readonly Field Latitude = new("lat", "latitude stop_lat station_lat station_latitude 緯度");
    private static readonly Field Longitude = new(
        "lon", "longitude lng long stop_lon station_lon station_lng station_longitude 経度");
    private static readonly Field X = new("x", "x_coord easting");
    private static readonly Field Y = new("y", "y_coord northing");
    private static readonly Field Boarding = new("boarding", "allows_boarding can_board");
    private static readonly Field Alighting = new("alighting", "allows_alighting can_alight");
    private static readonly Field Transfers = new("transfers", "allows_transfers can_transfer");

    public static List<Station> Read(string path, TableFormat format, OptionNames options, Notes notes) =>
        Read(path, format, options, notes, out _);

    /// <param name="codes">What riders know the stations by, where the table has that beside the id.</param>
    public static List<Station> Read(
        string path, TableFormat format, OptionNames options, Notes notes, out List<(string Alias, string Station)> codes)
    {
        var sheet = new Sheet(InputFile.At(path), format, options, notes);
        Field[] fields = [Id with { Required = true }, Name, Latitude, Longitude, X, Y, Boarding, Alighting, Transfers, Code];
        Field[] byName = [Name with { Required = true }, Id, Latitude, Longitude, X, Y, Boarding, Alighting, Transfers];
        var table = Header.Find(sheet, fields) is null && Header.Find(sheet, byName) is not null
            ? Table.Open(sheet, byName)
            : Table.Open(sheet, fields);
        var inDegrees = table.Has(Latitude) || table.Has(Longitude);
        var (east, north) = inDegrees ? (Longitude, Latitude) : (X, Y);
        table = inDegrees ? table.Reading(X, -1).Reading(Y, -1) : table;
        table.NoteUnused();
        codes = [];
        var kind = inDegrees ? NumberKind.Degrees : NumberKind.Measure;
        var (xs, ys) = (table.Numbers(east, kind), table.Numbers(north, kind));
        var stations = new OrderedDictionary<string, (Station Station, int Line)>();
        foreach (var row in table.Rows)
        {
            var id = table.Text(row, table.Has(Id) ? Id : Name);
            var position = (xs.Read(row), ys.Read(row)) switch
            {
                ({ } x, { } y) => new Position(x, y, inDegrees),
                (null, null) => (Position?)null,
                _ => throw table.Error(
                    row,
                    $"The station {Spelling.Quote(id)} has only one of {north.Name} and {east.Name}.",
                    "Give both or neither."),
            };
            var station = new Station(id, row[table.ColumnOf(Name)] is { Length: > 0 } name ? name : id, position)
            {
                AllowsBoarding = table.YesOrNo(row, Boarding) ?? true,
                AllowsAlighting = table.YesOrNo(row, Alighting) ?? true,
                ForbidsTransfers = table.YesOrNo(row, Transfers) == false,
            };
            var key = Spelling.AsSeen(id);
            if (!stations.TryAdd(key, (station, row.Line)) && stations[key].Station != station)
            {
                throw table.Error(
                    row,
                    $"The station {Spelling.Quote(id)} is already on line {stations[key].Line}.",
                    "Give each station its own id.");
            }

            codes.AddRange(row[table.ColumnOf(Code)] is { Length: > 0 } code && !Row.IsNull(code) ? [(code, id)] : []);
            RequireWithinLimit(stations.Count, sheet.Name);
        }

        return WithoutZeros(OnPlaneUnlessDegrees([.. stations.Values.Select(entry => entry.Station)], sheet), sheet);
    }

    public static void RequireWithinLimit(int stations, string file)
    {
        if (stations > Limits.Stations)
        {
            throw new InputException(
                $"There are more than {Limits.Stations:N0} stations, which is the limit.",
                "Keep to the area that you study.",
                file);
        }
    }

    // Latitude 0 and longitude 0 is open sea, and what many programs write for a place that they do not know.
    private static List<Station> WithoutZeros(List<Station> stations, Sheet sheet)
    {
        static bool IsAtZero(Station station) => station.Position is { X: 0, Y: 0, IsGeographic: true };
        var lost = stations.Where(IsAtZero).Select(station => Spelling.Quote(station.Id)).ToList();
        sheet.Notes.AddIf(
            lost.Count > 0, $"{sheet.Name}: lat and lon are 0, 0 for {Spelling.Some(lost)}, and were taken as blank.");
        return stations.ConvertAll(station => IsAtZero(station) ? station with { Position = null } : station);
    }

    // Published test networks put grid coordinates under lat and lon.
    private static List<Station> OnPlaneUnlessDegrees(List<Station> stations, Sheet sheet)
    {
        var positions = stations.Select(station => station.Position).OfType<Position>().Where(position => position.IsGeographic)
            .ToList();
        if (positions.TrueForAll(at => at is { X: 0, Y: 0 })
            || !(positions.Exists(at => Math.Abs(at.Y) > 90 || Math.Abs(at.X) > 180)
            || positions.TrueForAll(at => double.IsInteger(at.X) && double.IsInteger(at.Y))))
        {
            return stations;
        }

        sheet.Notes.Add($"{sheet.Name}: lat and lon are whole numbers or beyond the globe, so they were taken as a plane grid, "
            + "not as degrees.");
        return stations.ConvertAll(
            station => station with { Position = station.Position is { } at ? at with { IsGeographic = false } : null });
    }
}
