using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Finds the station at one end of each trip: by its id, code or name, or else as the nearest to its coordinates.
/// </summary>
internal sealed class EndColumns
{
    // Further than a walk, or the error of a GPS fix.
    private const double ElsewhereKm = 1;

    private readonly Table table;
    private readonly StationFinder stations;
    private readonly DemandSection section;
    private readonly (int Id, int Name) columns;
    private readonly PlaceColumns? places;
    private readonly NearestStation nearest;
    private readonly bool hasCodes;
    private readonly bool hasNames;
    private readonly Dictionary<string, int?> found = [];
    private readonly List<string> doubtful = [];
    private readonly OrderedDictionary<int, (int Line, double Km)> elsewhere = [];
    private readonly (string Latitude, string Longitude)?[] agreed;
    private (int Rows, double Metres) walked;

    public EndColumns(Table table, TripEnd end, StationFinder stations, DemandSection section)
    {
        (this.table, this.stations, this.section, End) = (table, stations, section, end);
        (columns, nearest) = ((table.ColumnOf(end.Id), table.ColumnOf(end.Name)), new NearestStation(section.MaxWalkMetres));
        agreed = new (string, string)?[stations.Stations.Count];
        var placed = stations.Stations.Index().Where(station => station.Item.Position is { IsGeographic: true }).ToList();
        places = placed.Count > 0 && table.Has(end.Latitude) && table.Has(end.Longitude) ? new PlaceColumns(table, end) : null;
        if (places is null && !table.Has(end.Id))
        {
            throw table.Sheet.Error(
                table.HeaderLine,
                $"The table gives each {end.Id.Name} by its coordinates, and no station has any.",
                "Give network.stations a table of id, lat and lon.");
        }

        foreach (var (index, station) in placed.Where(
            station => end.Id == DemandFields.Origin ? station.Item.AllowsBoarding : station.Item.AllowsAlighting))
        {
            nearest.Add(index, station.Position!.Value);
        }

        var heading = Spelling.Fold(table.HeadingOf(end.Id));
        hasNames = heading.EndsWith("name", StringComparison.Ordinal);
        hasCodes = stations.HasSecondMeanings && (heading.Contains("code", StringComparison.Ordinal)
            || (!heading.EndsWith("id", StringComparison.Ordinal) && OnlyCodesFit()));
    }

    private TripEnd End { get; }

    /// <summary>What the row calls the station.</summary>
    public string Text(Row row) => row[columns.Id].Length > 0 ? row[columns.Id] : row[columns.Name];

    /// <param name="isFar">Whether the row has coordinates, and no station is within a walk of them.</param>
    public int? Read(Row row, out bool isFar)
    {
        var text = Text(row);
        var station = text.Length == 0 ? null : found.TryGetValue(text, out var known) ? known : found[text] = Find(text);
        isFar = false;
        if (station is { } named)
        {
            Compare(row, named);
        }
        else if ((row[columns.Id].Length == 0 || Row.IsNull(text)) && places?.Read(row) is { } at)
        {
            var near = nearest.To(at);
            walked = (walked.Rows + 1, Math.Max(walked.Metres, near?.Metres ?? 0));
            (station, isFar) = (near?.Station, near is null);
        }

        return station;
    }

    /// <summary>Says what was assumed at either end, and what does not add up.</summary>
    public static void Note(EndColumns origins, EndColumns destinations)
    {
        var (sheet, stations) = (origins.table.Sheet, origins.stations.Stations);
        sheet.Notes.AddIf(
            origins.walked.Rows + destinations.walked.Rows > 0,
            $"{sheet.Name}: riders with coordinates in place of a station go to the nearest one, at most "
                + $"{Math.Max(origins.walked.Metres, destinations.walked.Metres):N0} m away. Those with none within "
                + $"{origins.section.MaxWalkMetres:N0} m are skipped; change that with "
                + $"{sheet.Options.Give("maxWalkMetres", "N")}.");
        foreach (var end in ((EndColumns[])[origins, destinations]).Where(end => end.doubtful.Count > 0))
        {
            sheet.Notes.Add($"{sheet.Name}: under {end.table.Column(end.columns.Id).Label}, some values are one station's id and "
                + $"another's code or name. Took {Spelling.Some(end.doubtful, 5)}. If that is wrong, end the heading with "
                + "id, code or name, as fits.");
        }

        var apart = origins.elsewhere.Concat(destinations.elsewhere).OrderBy(one => one.Value.Line).DistinctBy(one => one.Key)
            .Select(one => $"{Spelling.Quote(stations[one.Key].Id)} on line {one.Value.Line} ({one.Value.Km:#,0.#} km away)")
            .ToList();
        sheet.Notes.AddIf(
            apart.Count > 0,
            $"{sheet.Name}: one station is at two places: {Spelling.Some(apart, 5)}. Its riders all use the station's own place. "
                + "Check the coordinates, or give each place its own id.");
    }

    private int? Find(string text)
    {
        var (first, code) = (stations.Find(text), stations.SecondMeaning(text));
        var name = hasNames ? stations.Named(text) : null;
        var station = name ?? (hasCodes ? code : null) ?? first;
        if (code is not null || station != first)
        {
            var taken = stations.Stations[station!.Value];
            doubtful.Add($"{Spelling.Quote(text)} as the {(station == first ? "id" : name is null ? "code" : "name")} of "
                + Spelling.Quote(taken.Name));
        }

        return station;
    }

    // Where the heading does not say, the values that have only one meaning do.
    private bool OnlyCodesFit()
    {
        var plain = table.Rows.SelectMany(row => DemandFields.BothEnds.Select(end => row[table.ColumnOf(end.Id)])).Distinct()
            .Where(text => stations.SecondMeaning(text) is null && stations.Find(text) is not null).ToList();
        return plain.Count > 0 && plain.TrueForAll(
            text => stations.Stations[stations.Find(text)!.Value].Id != StationFinder.WithoutPointZero(text)
                && stations.Named(text) is null);
    }

    // A log repeats a station's coordinates on every row, so those that agreed last time are not read again.
    private void Compare(Row row, int station)
    {
        if (places is null || stations.Stations[station].Position is not { } own)
        {
            return;
        }

        var cells = (Latitude: row[table.ColumnOf(End.Latitude)], Longitude: row[table.ColumnOf(End.Longitude)]);
        if (agreed[station] != cells
            && (Degrees(cells.Longitude), Degrees(cells.Latitude)) is ({ } east, { } north) and not (0, 0)
            && Measures.Distance(own, new Position(east, north, IsGeographic: true)) is var km
            && km > Math.Max(ElsewhereKm, section.MaxWalkMetres / 1000))
        {
            elsewhere.TryAdd(station, (row.Line, km));
        }

        agreed[station] = cells;
    }

    private static double? Degrees(string cell) =>
        cell is ['-', .. var rest] ? -TableColumn.Number(rest) : TableColumn.Number(cell);
}
