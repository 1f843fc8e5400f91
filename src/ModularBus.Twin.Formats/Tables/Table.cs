using System.Text.RegularExpressions;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// The one reader behind every table. It takes CSV and workbooks as people save them, finds columns by their usual names,
/// and gives the rows of data without titles, blank rows and totals.
/// </summary>
public sealed partial class Table
{
    private const int SampleRows = 2000;

    private readonly Header header;
    private readonly IReadOnlyList<Field> fields;
    private readonly int[] keyColumns;
    private List<Row>? sample;

    internal Table(Sheet sheet, Header header, IReadOnlyList<Field> fields)
    {
        (Sheet, this.header, this.fields) = (sheet, header, fields);
        keyColumns = [.. fields.Where(field => field.Required).Select(ColumnOf)];
    }

    /// <summary>The rows of data. Each enumeration reads the file again, so that a long log is never held in memory.</summary>
    public IEnumerable<Row> Rows
    {
        get
        {
            // A remark or an unlabelled sum is dropped only at the foot of the table. Higher up, it is a row like any other.
            var foot = new List<Row>();
            foreach (var row in Sheet.Rows.Where(row => row.Line > header.Row.Line && !IsFurniture(row)))
            {
                foot.Add(row);
                if (!CouldBeFoot(row) || foot.Count > Header.RowsSearched)
                {
                    foreach (var held in foot)
                    {
                        yield return WithinHeader(WithoutErrors(held));
                    }

                    foot.Clear();
                }
            }

            foreach (var row in foot)
            {
                Sheet.Notes.Add($"{Sheet.Name}, line {row.Line}: left out {Spelling.Quote(string.Join(' ', row.Cells).Trim())}, "
                    + "below the table.");
            }
        }
    }

    internal Sheet Sheet { get; }

    internal int HeaderLine => Math.Max(1, header.Row.Line);

    /// <summary>The headings of the columns that no field reads.</summary>
    internal IEnumerable<string> UnusedHeadings =>
        header.Row.Cells.Where((heading, column) => heading.Length > 0 && !header.Columns.Values.Contains(column));

    /// <summary>The columns that no field reads, and that have a heading or cells.</summary>
    internal IEnumerable<TableColumn> UnusedColumns =>
        Enumerable.Range(0, Sample.Append(header.Row).Max(row => row.Cells.Count)).Except(header.Columns.Values).Select(Column)
            .Where(column => column.Heading.Length > 0 || column.Cells.Count > 0);

    // Short, since a row may be long.
    private List<Row> Sample => sample ??= [.. Rows.Take(Math.Min(SampleRows, 200_000 / Math.Max(1, header.Row.Cells.Count)))];

    /// <param name="options">How the caller's user gives a <paramref name="format"/>, for the remedies in messages.</param>
    /// <param name="notes">Receives what was assumed or left out.</param>
    /// <exception cref="InputException">The file cannot be read, or lacks a required column.</exception>
    public static Table Open(string path, IReadOnlyList<Field> fields, TableFormat format, OptionNames options, Notes notes) =>
        Open(new Sheet(InputFile.At(path), format, options, notes), fields);

    /// <summary>The index by which a <see cref="Row"/> gives the field's cell, or -1.</summary>
    public int ColumnOf(Field field) => header.Columns.GetValueOrDefault(field.Name, -1);

    public bool Has(Field field) => ColumnOf(field) >= 0;

    /// <summary>The cell, which must not be blank.</summary>
    public string Text(Row row, Field field) =>
        row[ColumnOf(field)] is { Length: > 0 } text
            ? text
            : throw Error(row, $"The {field.Name} is blank.", "Fill it in, or remove the row.");

    /// <summary>Reads yes or no in its usual spellings; null for a blank cell.</summary>
    public bool? YesOrNo(Row row, Field field) => row[ColumnOf(field)] is { Length: > 0 } text
        ? YesOrNo(text) ?? throw Error(
            row, $"{Spelling.Quote(text)} under {field.Name} is neither yes nor no.", "Write 1 or 0, or yes or no.")
        : null;

    public NumberColumn Numbers(Field field, NumberKind kind = NumberKind.Measure) =>
        new(Sheet, Rows, [ColumnOf(field)], field.Name, kind);

    public InputException Error(Row row, string cause, string remedy) => Sheet.Error(row.Line, cause, remedy);

    internal static Table Open(Sheet sheet, IReadOnlyList<Field> fields) =>
        new(sheet, Header.Find(sheet, fields) ?? throw Header.NotFound(sheet, fields), fields);

    internal static bool? YesOrNo(string cell) => cell.ToLowerInvariant() switch
    {
        "1" or "1.0" or "1,0" or "true" or "t" or "yes" or "y" or "x" or "ja" or "oui" or "si" or "sí" or "sim" or "wahr"
            or "vrai"
            or "はい" => true,
        "0" or "0.0" or "0,0" or "false" or "f" or "no" or "n" or "nein" or "nei" or "nej" or "nee" or "non" or "não" or "falsch"
            or "faux" or "いいえ" => false,
        _ => null,
    };

    internal static bool IsTotalLabel(string cell) => TotalLabel().IsMatch(cell);

    internal string HeadingOf(Field field) => header.Row[ColumnOf(field)];

    internal bool IsGiven(Field field) => Header.IsGiven(Sheet, fields, field);

    internal TableColumn Column(int index) =>
        new(index, header.Row[index], [.. Sample.Select(row => row[index]).Where(cell => cell.Length > 0 && !Row.IsNull(cell))]);

    /// <summary>The table with a field read from another column, or from none (-1).</summary>
    internal Table Reading(Field field, int column)
    {
        var columns = header.Columns.Where(pair => pair.Key != field.Name && pair.Value != column).ToDictionary();
        if (column >= 0)
        {
            columns[field.Name] = column;
        }

        return new Table(Sheet, header with { Columns = columns }, fields) { sample = sample };
    }

    /// <summary>Names every column that is not read.</summary>
    internal void NoteUnused()
    {
        var unused = UnusedColumns.Select(column => column.Label).ToList();
        Sheet.Notes.AddIf(unused.Count > 0, $"{Sheet.Name}: not used: {Spelling.Some(unused, 100)}.");
    }

    internal MomentColumn Moments(Field field) => new(Sheet, Rows, ColumnOf(field));

    // A comment, a rule, a total, or the header again where files were joined.
    private bool IsFurniture(Row row)
    {
        var first = row.Cells.First(cell => cell.Length > 0);
        if (IsTotalLabel(first) && IsNoRecord(row, first))
        {
            Sheet.Notes.Add($"{Sheet.Name}: left out the rows of totals, marked {Spelling.Quote(first)}.");
            return true;
        }

        return first is ['#', ' ', ..] || (first[0] == '#' && row.Filled == 1 && keyColumns.Length > 1 && !CellError.Is(first))
            || (first is ['-', '-', '-', ..] && row.Cells.All(cell => cell.Trim('-').Length == 0))
            || (row[0] == header.Row[0] && row.Cells.SequenceEqual(header.Row.Cells));
    }

    // A place may well be called Total Garage, so the label alone does not make a total.
    private bool IsNoRecord(Row row, string label) => keyColumns.Length < 2
        ? header.Columns.Count < 2 || header.Columns.Values.Any(column => row[column] is "" or "-")
        : keyColumns.Any(column => row[column] is "" or "-" || (IsTotalLabel(row[column]) && row[column] != label))
            || (keyColumns.All(column => row[column] == label) && IsBare(label));

    private static bool IsBare(string label) =>
        !label.Contains(' ', StringComparison.Ordinal) || label.EndsWith("total", StringComparison.OrdinalIgnoreCase);

    // A total that also sums the columns of ids looks like a record, and is known only by its place at the foot.
    private bool CouldBeFoot(Row row) =>
        (IsTotalLabel(row[0]) && IsBare(row[0]) && !row.Cells.Skip(1).Any(cell => cell.Any(char.IsLetter))) || IsRemark(row);

    private bool IsRemark(Row row) =>
        Array.Exists(
            keyColumns, column => row[column].Length == 0 || (column == 0 && row[1].Length == 0 && header.Row.Filled > 1))
        && row.Filled == 1
        && (row[0].Contains(' ', StringComparison.Ordinal) || Array.TrueForAll(keyColumns, column => row[column].Length == 0));

    private Row WithoutErrors(Row row)
    {
        foreach (var (name, column) in header.Columns)
        {
            if (CellError.Is(row[column]))
            {
                throw Error(row, CellError.Cause(row[column], name), CellError.Remedy);
            }
        }

        return row;
    }

    private Row WithinHeader(Row row) =>
        header.Row.Cells.Count > 0 && row.Cells.Count > header.Row.Cells.Count && Sheet.Delimiter is not null
            && row.Cells.Skip(header.Row.Cells.Count).Any(cell => cell.Length > 0)
            ? throw Error(
                row,
                $"The row has {row.Cells.Count} cells, and the header has {header.Row.Cells.Count}.",
                $"Put quotes around any cell that contains {Spelling.Quote(Sheet.Delimiter)}.")
            : row;

    [GeneratedRegex(@"^((grand |sub-?)?(totals?|totale|totaal|totalt)|sum|summe|gesamt|somme|suma|合計|総計|小計|計)( ?:| \(.*| [\w ]+:?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();
}
