using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Finds stations in the rows of a trip log that give their coordinates.</summary>
internal static class LogStations
{
    // Enough sightings for a median that ignores a stray GPS fix.
    private const int Sightings = 101;
    private const double SamePlaceKm = 0.05;

    public static bool AreIn(Table log) => DemandFields.BothEnds.Any(end => log.Has(end.Latitude) && log.Has(end.Longitude));

    public static bool AreAtBothEnds(Table log) => DemandFields.BothEnds.All(end => log.Has(end.Latitude) && log.Has(end.Longitude));

    /// <param name="spellings">Receives each other spelling of a station, with its id.</param>
    public static List<Station> Read(Table log, List<(string Alias, string Station)> spellings)
    {
        var ends = DemandFields.BothEnds
            .Select(end => (Id: log.ColumnOf(end.Id), Name: log.ColumnOf(end.Name), Place: new PlaceColumns(log, end))).ToList();
        var seen = new Dictionary<string, List<(string Name, Position At)>>();
        var (ids, firstSpellings) = (new Dictionary<string, string>(), new Dictionary<string, string>());

        // Spellings that look alike are one station. So are those at one place that differ only in case and punctuation.
        string IdOf(string cell, Position at)
        {
            var (id, look) = (StationFinder.WithoutPointZero(cell), Spelling.AsSeen(StationFinder.WithoutPointZero(cell)));
            var twin = firstSpellings.GetValueOrDefault(look) ?? seen.Keys.FirstOrDefault(
                other => Measures.Distance(seen[other][0].At, at) < SamePlaceKm
                    && Spelling.Fold(other) == Spelling.Fold(look) && look.Any(char.IsLetter));
            return ids[cell] = firstSpellings[look] = twin ?? id;
        }

        foreach (var row in log.Rows)
        {
            foreach (var (idColumn, name, place) in ends)
            {
                var cell = row[idColumn];
                var id = ids.GetValueOrDefault(cell);
                if (cell.Length > 0 && !Row.IsNull(cell) && (id is null || seen[id].Count < Sightings)
                    && place.Read(row) is { } at)
                {
                    id ??= IdOf(cell, at);
                    (seen.GetValueOrDefault(id) ?? (seen[id] = [])).Add((row[name], at));
                    StationTable.RequireWithinLimit(seen.Count, log.Sheet.Name);
                }
            }
        }

        spellings.AddRange(
            ids.Where(pair => StationFinder.WithoutPointZero(pair.Key) != pair.Value).Select(pair => (pair.Key, pair.Value)));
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
