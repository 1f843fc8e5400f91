using System.Text.RegularExpressions;

namespace ModularBus.Twin.Formats;

/// <summary>A table with stations down its side and along its top, and perhaps titles above and totals beside.</summary>
internal sealed partial class DemandMatrix(Sheet sheet, Row top, int side, MatrixRows rows)
{
    /// <summary>The matrix whose top row names what its side names, or null.</summary>
    /// <param name="given">What the user says its rows are. Then the two sets of names need not overlap.</param>
    public static DemandMatrix? Find(Sheet sheet, MatrixRows? given)
    {
        var head = sheet.Rows.Take(Header.RowsSearched + Limits.Stations)
            .Select(row => row with { Cells = [.. row.Cells.Take(3)] }).ToList();
        var candidates = sheet.Rows.Take(Header.RowsSearched).ToList();
        foreach (var (top, side) in candidates.SelectMany(row => (int[])[0, 1], (row, side) => (row, side)))
        {
            var across = top.Cells.Skip(side + 1).Where(IsStation).ToList();
            var down = head.Where(row => row.Line > top.Line).Select(row => row[side]).Where(IsStation).ToList();
            var shared = across.Intersect(down).Count();
            if (shared >= 2 && across.Distinct().Count() == across.Count && shared >= 0.6 * Math.Min(across.Count, down.Count)
                && down.Distinct().Count() >= 0.9 * down.Count
                && !(top[side].Length > 0 && top[side].All(char.IsAsciiDigit) && given is null))
            {
                var titles = candidates.Where(row => row.Line < top.Line).SelectMany(row => row.Cells).Append(top[side]);
                return new DemandMatrix(sheet, top, side, given ?? Assume(sheet, top.Line, string.Join(' ', titles)));
            }
        }

        var widest = candidates.Count == 0 ? 0 : candidates.Max(row => row.Filled);
        return given is null ? null
            : widest > 1 ? new DemandMatrix(sheet, candidates.First(row => row.Filled >= widest - 1), 0, given.Value)
            : throw sheet.Error(
                null, "The table is not a matrix.", "Put the stations along the top row and down the first column.");
    }

    public IEnumerable<(int Line, string Origin, string Destination, double Riders)> Cells()
    {
        var columns = Enumerable.Range(side + 1, top.Cells.Count - side - 1).Where(column => IsStation(top[column])).ToList();
        var body = sheet.Rows.Where(
            row => row.Line > top.Line && IsStation(row[side]) && columns.Exists(column => row[column].Length > 0));
        var numbers = new NumberColumn(sheet, body, columns, "riders", NumberKind.Count);
        NoteUnlabelled();
        var seen = new Dictionary<string, int>();
        foreach (var row in body)
        {
            if (!seen.TryAdd(row[side], row.Line))
            {
                throw sheet.Error(
                    row.Line,
                    $"The station {Spelling.Quote(row[side])} already has line {seen[row[side]]}.",
                    "Keep one matrix to a sheet.");
            }

            foreach (var column in columns)
            {
                if (numbers.Read(row, column) is { } riders and not 0)
                {
                    yield return rows == MatrixRows.Origins
                        ? (row.Line, row[side], top[column], riders)
                        : (row.Line, top[column], row[side], riders);
                }
            }
        }
    }

    // These are usually sums, but a lost heading would lose its riders.
    private void NoteUnlabelled()
    {
        foreach (var row in sheet.Rows.Where(row => row.Line > top.Line))
        {
            var unlabelled = Enumerable.Range(side + 1, Math.Max(0, row.Cells.Count - side - 1))
                .Where(column => row[column] is [>= '0' and <= '9', ..] && (row[side].Length == 0 || top[column].Length == 0));
            if (unlabelled.Any())
            {
                sheet.Notes.Add($"{sheet.Name}, line {row.Line}: left out figures in a row or a column that names no station.");
                return;
            }
        }
    }

    private static bool IsStation(string cell) => cell.Length > 0 && !Table.IsTotalLabel(cell) && !Margin().IsMatch(cell);

    // A corner such as "from\to" or "Exit stations, Entry stations->" names the side first.
    private static MatrixRows Assume(Sheet sheet, int line, string titles)
    {
        var label = Axis().Matches(titles) is [var first, var second, ..] && first.Groups[1].Success != second.Groups[1].Success
            ? first
            : null;
        var (rows, other) = label?.Groups[1].Success == true
            && titles.Contains("->", StringComparison.Ordinal) | titles.Contains('\\') | titles.Contains('/')
            ? ("destinations", "origins")
            : ("origins", "destinations");
        sheet.Notes.Add(
            $"{sheet.Name}, line {line}: read a matrix whose rows are {rows}{(rows == "origins" ? "" : ", as its title says")}. "
            + $"If they are {other}, add {sheet.Options.Give("matrixRows", other)}.");
        return rows == "origins" ? MatrixRows.Origins : MatrixRows.Destinations;
    }

    [GeneratedRegex("^(exits|entries|all|boardings|alightings|productions|attractions|(row|column) "
        + "(totals?|sums?))$", RegexOptions.IgnoreCase)]
    private static partial Regex Margin();

    [GeneratedRegex(@"\b(?:(exit|destinations?|to)|entry|origins?|from)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Axis();
}
