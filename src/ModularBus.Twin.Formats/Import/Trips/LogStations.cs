using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Finds stations in the rows of a trip log that give their coordinates.</summary>
internal static class LogStations
{
    // Enough sightings for a median that ignores a stray GPS fix.
    private const int Sightings = 101;

    private static readonly (Field Id, Field Name, Field Latitude, Field Longitude)[] Ends =
    [
        (DemandFields.Origin, DemandFields.OriginName, DemandFields.OriginLatitude, DemandFields.OriginLongitude),
        (DemandFields.Destination, DemandFields.DestinationName, DemandFields.DestinationLatitude, DemandFields.DestinationLongitude),
    ];

    public static bool AreIn(Table log) => Array.Exists(Ends, end => log.Has(end.Latitude) && log.Has(end.Longitude));

    public static List<Station> Read(Table log)
    {
        var ends = Array.ConvertAll(Ends, end => (
            Id: log.ColumnOf(end.Id),
            Name: log.ColumnOf(end.Name),
            North: log.Numbers(end.Latitude, NumberKind.Degrees),
            East: log.Numbers(end.Longitude, NumberKind.Degrees)));
        var seen = new Dictionary<string, List<(string Name, Position At)>>();
        foreach (var row in log.Rows)
        {
            foreach (var (idColumn, name, north, east) in ends)
            {
                var id = StationFinder.WithoutPointZero(row[idColumn]);
                var sightings = seen.GetValueOrDefault(id);
                if (id.Length > 0 && !Row.IsNull(id) && (sightings?.Count ?? 0) < Sightings
                    && Measures.Place(log, row, north.Read(row), east.Read(row)) is { } at)
                {
                    (sightings ?? (seen[id] = [])).Add((row[name], at));
                    StationTable.RequireWithinLimit(seen.Count, log.Sheet.Name);
                }
            }
        }

        return
        [
            .. NetworkReader.InNaturalOrder(seen.Keys).Select(id => new Station(
                id,
                seen[id].Select(sighting => sighting.Name).FirstOrDefault(name => name.Length > 0, id),
                new Position(
                    Measures.Median(seen[id].Select(one => one.At.X))!.Value,
                    Measures.Median(seen[id].Select(one => one.At.Y))!.Value,
                    true))),
        ];
    }
}
