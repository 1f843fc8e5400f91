using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Recognizes a demand list with no header, so that its refusal can spell out the likely columns.</summary>
internal static class HeaderlessDemand
{
    /// <summary>The refusal; null where the first row is not one of data.</summary>
    public static InputException? Explain(Sheet sheet, StationFinder stations)
    {
        var rows = sheet.Rows.Take(Header.RowsSearched).ToList();
        if (rows.Count == 0 || sheet.Format.Columns is not null)
        {
            return null;
        }

        var names = new List<string>();
        for (var column = 0; column < rows[0].Cells.Count; column++)
        {
            var cells = rows.ConvertAll(row => row[column]);
            names.Add(Candidates(cells, stations, isLast: column == rows[0].Cells.Count - 1).Except(names).FirstOrDefault("-"));
        }

        return !names.Contains(DemandFields.Destination.Name) ? null : sheet.Error(
            rows[0].Line,
            "The table has no header.",
            $"Name its columns in order. By the look of them: {sheet.Options.Give("columns", string.Join(',', names))}");
    }

    private static string[] Candidates(List<string> cells, StationFinder stations, bool isLast)
    {
        var moment = Moment.Parse(cells[0], DateOrder.DayFirst) ?? Moment.Parse(cells[0], DateOrder.MonthFirst);
        var isNumber = cells[0] is [>= '0' and <= '9', ..]
            && cells[0].All(character => char.IsAsciiDigit(character) || character is '.' or ',');
        var areStations = stations.Find(cells[0]) is not null
            && 2 * cells.Count(cell => stations.Find(cell) is not null) > cells.Count;
        string[] ends = areStations ? [DemandFields.Origin.Name, DemandFields.Destination.Name] : [];
        return moment is { Seconds: null } ? [.. ends, DemandFields.Date.Name]
            : moment is not null && !isNumber ? [.. ends, DemandFields.Time.Name]
            : !isNumber ? ends
            : !isLast && cells.TrueForAll(cell => byte.TryParse(cell, out var hour) && hour < 48)
                ? [.. ends, DemandFields.Hour.Name]
            : [.. ends, DemandFields.Riders.Name];
    }
}
