using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A table of times with the same stations down its side and along its top. Its rows are where a way starts.</summary>
/// <param name="Labels">The stations along the top, after any corner.</param>
internal sealed record SquareTable(Sheet Sheet, Row Top, IReadOnlyList<string> Labels)
{
    private const int Sampled = 2_000;

    // R writes no cell for the corner.
    private string Corner => Top.Cells.Count > Labels.Count ? Top[0] : "";

    private IEnumerable<Row> Body => Sheet.Rows.Where(row => row.Line > Top.Line && !row.Cells.SequenceEqual(Top.Cells));

    /// <summary>Null where no row names along the top what the next rows name at the side.</summary>
    public static SquareTable? Find(Sheet sheet)
    {
        var head = sheet.Rows.Take(Header.RowsSearched).ToList();
        return (
            from index in Enumerable.Range(0, Math.Max(0, head.Count - 2))
            let cells = head[index].Cells.Reverse().SkipWhile(cell => cell.Length == 0).Reverse().ToList()
            let labels = cells.Count < head[index + 1].Cells.Count && cells.Count == head[index].Cells.Count ? cells : cells[1..]
            where labels.Contains(head[index + 1][0]) && labels.Contains(head[index + 2][0]) && head[index + 1][0] != head[index + 2][0]
                && labels.Distinct().Count() == labels.Count && !labels.Contains("")
                && sheet.Rows.Where(row => row.Line > head[index].Line).Take(labels.Count).Select(row => row[0]).ToHashSet()
                    .SetEquals(labels)
            select new SquareTable(sheet, head[index] with { Cells = cells }, labels)).FirstOrDefault();
    }

    /// <param name="stationOf">The station that a label on a line means.</param>
    /// <returns>Times whose lengths are NaN.</returns>
    public TravelTimes Read(IReadOnlyList<Station> stations, Func<int, string, int> stationOf, TimeUnit? unit, string howToGiveUnit)
    {
        var columns = Labels.Select(label => stationOf(Top.Line, label)).ToArray();
        var numbers = new NumberColumn(Sheet, Body, [.. Enumerable.Range(1, columns.Length)], "time", NumberKind.Measure);
        var (times, seen) = (new TravelTimes(stations.Count), new Dictionary<int, int>());
        foreach (var row in Body.Where(row => row.Filled > 1 || Labels.Contains(row[0])))
        {
            var from = stationOf(row.Line, row[0]);
            if (!seen.TryAdd(from, row.Line) || row.Cells.Skip(columns.Length + 1).Any(cell => cell.Length > 0))
            {
                throw Sheet.Error(
                    row.Line,
                    seen[from] < row.Line
                        ? $"The station {Spelling.Quote(row[0])} already has line {seen[from]}."
                        : "The row has more times than there are stations along the top.",
                    "Give one row and one column for each station.");
            }

            for (var column = 1; column <= columns.Length; column++)
            {
                if (columns[column - 1] != from && !LinkColumns.IsBlank(row[column]) && !LinkColumns.IsInfinite(row[column]))
                {
                    times[from, columns[column - 1]] = numbers.Read(row, column) is >= 0 and <= LinkColumns.LongestLink and { } time
                        ? (time, double.NaN)
                        : throw Sheet.Error(row.Line, $"A way cannot take {row[column]}.", "Where there is none, leave the cell blank.");
                }
            }
        }

        var factor = (unit ?? Unit(stations, times, howToGiveUnit)).InMinutes();
        foreach (var (from, to) in times.Pairs())
        {
            times[from, to] = (times[from, to].Minutes * factor, double.NaN);
        }

        return times;
    }

    private TimeUnit Unit(IReadOnlyList<Station> stations, TravelTimes times, string howToGive)
    {
        var words = Spelling.Words(Corner).Split(' ');
        var sample = times.Pairs().Where((_, index) => index % (1 + (Labels.Count * Labels.Count / Sampled)) == 0).Select(pair =>
            ((double?)null, (double?)times[pair.From, pair.To].Minutes, Measures.Straight(stations[pair.From], stations[pair.To])));
        var unit = words.Any(word => word is "s" or "sec" or "seconds") ? TimeUnit.Seconds
            : words.Any(word => word is "min" or "mins" or "minutes") ? TimeUnit.Minutes
            : words.Contains("hours") ? TimeUnit.Hours
            : RouterUnits.Of([.. sample], 1, null).Seconds ? TimeUnit.Seconds : TimeUnit.Minutes;
        Sheet.Notes.Add($"{Sheet.Name}, line {Top.Line}: read a square table of {SettingKey.Spell($"{unit}")}, from each row's station "
            + $"to each column's. For another unit, add {howToGive}.");
        return unit;
    }
}
